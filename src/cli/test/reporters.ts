import { counted, printable } from '../../common/text.ts';
import type { Gap } from '../../debug/coverage/table.ts';
import { details, type Failure, headline, inert } from '../../script/failure.ts';
import { colours } from '../colours.ts';
import type { TestResult } from './run-script.ts';

export interface CoverageSummary {
  table: string[];
  gaps: (Gap & { path: string })[];
  /** Why the suite fails for it. */
  shortfall: string | undefined;
}

/** GitHub shows no more of a step's warnings. */
const MOST_ANNOTATED_GAPS = 10;

/** Each function gives the lines to print. Results arrive in the order of the scripts. */
export interface Reporter {
  begin(count: number): string[];
  result(result: TestResult, number: number): string[];
  coverage(summary: CoverageSummary): string[];
  end(results: TestResult[], seconds: number): string[];
}

export function hasFailed({ failures }: TestResult): boolean {
  return failures.length > 0;
}

export function titleOf({ path }: TestResult): string {
  return inert(printable(path));
}

/** The headline, led by the script's name even where no line is to blame. */
export function headlineIn(result: TestResult, failure: Failure): string {
  return failure.scriptLine ? headline(failure) : `${titleOf(result)}: ${headline(failure)}`;
}

function paintDiff(line: string): string {
  const paint = { '+': colours.green, '-': colours.red, '@': colours.cyan }[line[0]];
  return paint?.(line) ?? line;
}

function summary(results: TestResult[]): string {
  const failed = results.filter(hasFailed).length;
  const updated = results.filter((result) => result.updated).length;
  const written = updated > 0 ? `, ${counted(updated, 'golden file')} written` : '';
  return `${results.length - failed} passed, ${failed} failed${written}`;
}

const pretty: Reporter = {
  begin: () => [],
  result: (result) => [
    `${hasFailed(result) ? colours.red('FAIL') : colours.green('pass')} ${titleOf(result)}${result.updated ? ' (updated)' : ''}`,
    ...result.warnings.map((warning) => `  warning: ${inert(warning)}`),
    ...result.failures.flatMap((failure) => [
      `  at ${colours.bold(headlineIn(result, failure))}`,
      ...details(failure, paintDiff),
    ]),
  ],
  coverage: ({ table }) => ['', ...table.map(inert)],
  end: (results, seconds) => {
    const paint = results.some(hasFailed) ? colours.red : colours.green;
    return ['', `${paint(summary(results))} ${colours.dim(`(${seconds.toFixed(1)} s)`)}`];
  },
};

/** A JSON string is a YAML string too, and stays on one line. */
function tapDiagnostics(result: TestResult): string[] {
  const [first] = result.failures;
  const fields = { message: headlineIn(result, first), status: first.status, line: first.scriptLine?.line };
  const lines = result.failures.flatMap((failure) => [
    ...(failure === first ? [] : [headline(failure)]),
    ...details(failure),
  ]);
  return [
    '  ---',
    ...Object.entries(fields).flatMap(([name, value]) =>
      value === undefined ? [] : `  ${name}: ${JSON.stringify(value)}`,
    ),
    ...(lines.length > 0 ? ['  details:', ...lines.map((line) => `    - ${JSON.stringify(line.trim())}`)] : []),
    '  ...',
  ];
}

const tap: Reporter = {
  begin: (count) => ['TAP version 13', `1..${count}`],
  result: (result, number) => [
    `${hasFailed(result) ? 'not ok' : 'ok'} ${number} - ${titleOf(result).replace(/[\\#]/g, '\\$&')}`,
    ...(hasFailed(result) ? tapDiagnostics(result) : []),
    ...result.warnings.map((warning) => `# warning: ${inert(warning)}`),
  ],
  coverage: ({ table }) => table.map((line) => `# ${inert(line)}`),
  end: (results) => [`# ${summary(results)}`],
};

const encoded = (text: string, special: RegExp): string => text.replace(special, encodeURIComponent);

function gapAnnotation({ path, line, lastLine, what }: CoverageSummary['gaps'][number]): string {
  return `::warning file=${encoded(inert(path), /[%:,]/g)},line=${line},endLine=${lastLine}::${what} in the tests`;
}

function annotation(result: TestResult, failure: Failure): string {
  const scriptLine = `file=${encoded(titleOf(result), /[%:,]/g)},line=${failure.scriptLine?.line ?? 1}`;
  return `::error ${scriptLine}::${encoded([inert(failure.message), ...details(failure)].join('\n'), /[%\r\n]/g)}`;
}

const github: Reporter = {
  ...pretty,
  result: (result, number) => [
    ...pretty.result(result, number),
    ...result.failures.map((failure) => annotation(result, failure)),
  ],
  coverage: (summary) => [
    ...pretty.coverage(summary),
    ...summary.gaps.slice(0, MOST_ANNOTATED_GAPS).map(gapAnnotation),
  ],
};

export const REPORTERS = { pretty, tap, github };
