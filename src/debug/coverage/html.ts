import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import libCoverage, { type FileCoverageData, type Range } from 'istanbul-lib-coverage';
import libReport, { type Node, type ReportNode } from 'istanbul-lib-report';
import reports from 'istanbul-reports';
import { printableLines } from '../../common/text.ts';
import { statusOf } from '../../host/files.ts';
import { readLines } from '../symbols/project-files.ts';
import type { FileTally, Tally } from './tally.ts';

/** Istanbul words its marks for an "if" of JavaScript. */
const BRANCH_MARKS = [
  ['title="if path not taken" >I<', 'title="the condition never held" >never taken<'],
  ['title="else path not taken" >E<', 'title="the condition always held" >always taken<'],
];
/** Its highlighter knows only JavaScript, too. */
const NO_HIGHLIGHTER = 'function prettyPrint() {}\n';
/** Assembly language is laid out with tabs. */
const STYLE = 'pre.prettyprint { tab-size: 8 }\n.missing-if-branch { margin-left: 1em }\n';

/** Istanbul turns the characters 01 and 02 into "<" and ">", so no control character may reach it. */
function sourceOf(path: string): string[] {
  return statusOf(path)?.isFile() ? readLines(path).map(printableLines) : ['(the source was not found)'];
}

function istanbulData(path: string, file: FileTally, source: string[]): FileCoverageData {
  const rangeOf = (line: number): Range => ({
    start: { line, column: 0 },
    end: { line, column: source[line - 1]?.length ?? 0 },
  });
  const endOf = (line: number): Range => ({ ...rangeOf(line), start: rangeOf(line).end });
  const [lines, functions] = [[...file.lines], [...file.functions]];
  const branches = [...file.branches].flatMap(([line, all]) => all.map((counts) => ({ line, counts })));
  return {
    path,
    statementMap: Object.fromEntries(lines.map(([line]) => rangeOf(line)).entries()),
    s: Object.fromEntries(lines.map(([, count]) => count).entries()),
    fnMap: Object.fromEntries(
      functions.map(([name, { line }]) => ({ name, line, decl: rangeOf(line), loc: rangeOf(line) })).entries(),
    ),
    f: Object.fromEntries(functions.map(([, { count }]) => count).entries()),
    branchMap: Object.fromEntries(
      branches
        .map(({ line }) => ({ type: 'if', line, loc: rangeOf(line), locations: [endOf(line), endOf(line)] }))
        .entries(),
    ),
    b: Object.fromEntries(branches.map(({ counts }) => counts).entries()),
  };
}

const pageOf = (node: Node | string): string =>
  typeof node === 'string'
    ? node
    : (node as ReportNode).isSummary()
      ? 'index.html'
      : `${(node as ReportNode).getQualifiedName()}.html`;

function linkTo(from: Node | string, to: Node | string): string {
  const parts = posix.relative(posix.dirname(pageOf(from)), pageOf(to)).split('/');
  return parts.map(encodeURIComponent).join('/');
}

/** Istanbul's own heading and links take a file's name for HTML. */
function heading(node: ReportNode): string {
  const name = printableLines(node.getQualifiedName()).replace(
    /[&<>]/g,
    (character) => `&#${character.charCodeAt(0)};`,
  );
  return node.isSummary() ? 'All files' : `<a href="${linkTo(node, 'index.html')}">All files</a> / ${name}`;
}

/** The files of Istanbul's HTML report, by their paths within its folder. */
export function htmlFiles(tally: Tally): Map<string, string | Uint8Array> {
  const sources = new Map(Array.from(tally.keys(), (path) => [path, sourceOf(path)]));
  const coverageMap = libCoverage.createCoverageMap();
  for (const [path, file] of tally) coverageMap.addFileCoverage(istanbulData(path, file, sources.get(path) ?? []));
  const files = new Map<string, string | Uint8Array>();
  const writer = {
    copyFile: (source: string, name: string) => files.set(posix.normalize(name), readFileSync(source)),
    writeFile: (name: string) => {
      let page = '';
      return {
        write: (text: string) => {
          page += BRANCH_MARKS.reduce((marked, [mark, better]) => marked.replaceAll(mark, better), text);
        },
        close: () => files.set(name, page),
      };
    },
  };
  const sourceFinder = (path: string): string => sources.get(path)?.join('\n') ?? '';
  const context = libReport.createContext({ coverageMap, sourceFinder, defaultSummarizer: 'flat' });
  const linkMapper = { getPath: pageOf, relativePath: linkTo, assetPath: linkTo };
  const report = Object.assign(reports.create('html', { linkMapper }), { getBreadcrumbHtml: heading });
  report.execute(Object.create(context, { writer: { value: writer } }));
  return files.set('prettify.js', NO_HIGHLIGHTER).set('prettify.css', STYLE);
}
