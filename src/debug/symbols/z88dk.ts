import { dirname, resolve, sep } from 'node:path';
import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import { isData, parseAssemblyLine } from './assembly-line.ts';
import { type Module, moduleOf, type Name, type Routine, type SourceLine, TPA, withLengths } from './module.ts';
import { Sources, stemOf } from './project-files.ts';

/** NAME = $VALUE ; TYPE, SCOPE, DEF, MODULE, SECTION, FILE:LINE. A file of C has "::" and the function behind it. */
const RECORD = /^([A-Za-z_?@.][\w?@.$]*)\s*= \$([\dA-F]+)\b\s*(?:; (.*))?/i;
/** With -debug there is one for each line. */
const LINE_MARK = /^__(C|ASM)_LINE_/;
const COMPILERS_LABEL = /^(i_\d+|l_\w+_\d+)$/;
const DATA_SECTION = /^(bss|data|rodata|smc)/i;
const LONGEST_INSTRUCTION = 4;

interface Entry {
  name: string;
  address: number;
  isConstant: boolean;
  section: string;
  /** Undefined outside the project. */
  source: SourceLine | undefined;
}

export function isZ88dk(lines: string[]): boolean {
  return lines.some((line) => RECORD.test(line));
}

function entriesOf(path: string, lines: string[], sources: Sources): Entry[] {
  const records = lines.flatMap((text) => {
    const [, name, digits, comment = ''] = RECORD.exec(text) ?? [];
    if (!name || name.startsWith('__CDBINFO__')) return [];
    const [type, , , , section = '', ...rest] = comment.split(',').map((field) => field.trim());
    const [, place = '', line = '0'] = /^(.*):(\d+)$/.exec(rest.join(',')) ?? [];
    const address = Number.parseInt(digits.slice(-4), 16);
    return { name, address, type, section, written: place.split('::')[0], line: Number(line) };
  });
  if (/\.sym$/i.test(path) && records.some(({ type }) => type === 'addr')) {
    const map = `${printable(stemOf(path))}.map`;
    throw new InputError(
      `${printable(path)} has addresses from before linking: give ${map}, which z88dk writes with -m`,
    );
  }
  // The library's sources are named too, whether this machine has them or not.
  const roots = [resolve('.'), resolve(dirname(path))];
  const isRelative = (written: string): boolean => !/^([A-Z]:)?[\\/]/i.test(written);
  const isHere = (written: string): boolean => {
    const found = sources.find(written);
    return found !== undefined && (isRelative(written) || roots.some((root) => found.startsWith(root + sep)));
  };
  const isOwn = records.some(({ written }) => isHere(written)) ? isHere : isRelative;
  return records.map(({ name, address, type, section, written, line }) => ({
    name,
    address,
    isConstant: type === 'const',
    section,
    source: line > 0 && address >= TPA && isOwn(written) ? { file: sources.pathOf(written), line } : undefined,
  }));
}

/** The .map file of z88dk's linker. Without -debug it has only the lines of labels. */
export function readZ88dkMap(path: string, lines: string[]): Module {
  const sources = new Sources(path);
  const all = entriesOf(path, lines, sources);
  // The compilers mark declarations too, before they have chosen a section.
  const hasSections = all.some(({ name, section }) => name.startsWith('__C_LINE_') && section !== '');
  const entries = all.filter(({ name, section }) => !(hasSections && name.startsWith('__C_LINE_') && section === ''));
  const isC = ({ file }: SourceLine): boolean => /\.[ch]$/i.test(file);
  const operationAt = ({ file, line }: SourceLine): string | undefined => {
    const text = sources.lines(file)[line - 1];
    return text === undefined ? undefined : parseAssemblyLine(text.replace(/^\s*\.(\w+)/, '$1:')).operation;
  };
  const holdsData = ({ section, source }: Entry): boolean =>
    DATA_SECTION.test(section) || (source !== undefined && !isC(source) && isData(operationAt(source) ?? ''));

  const placed = entries.filter(({ isConstant, name }) => !isConstant && !COMPILERS_LABEL.test(name));
  const marked = new Set(placed.filter(({ name }) => LINE_MARK.test(name)).map(({ source }) => source?.file));
  const starts = placed.flatMap((entry) => {
    const { name, source, address } = entry;
    return source && LINE_MARK.test(name) === marked.has(source.file) && !holdsData(entry)
      ? { ...source, address }
      : [];
  });
  const boundaries = placed.map(({ address }) => address);
  const statements = [
    ...withLengths(starts.filter(isC), boundaries),
    ...withLengths(
      starts.filter((start) => !isC(start) && !(marked.has(start.file) && operationAt(start) === '')),
      boundaries,
      LONGEST_INSTRUCTION,
    ),
  ];
  const named = entries.filter(({ name }) => !LINE_MARK.test(name) && !COMPILERS_LABEL.test(name));
  const names = named.map((entry): Name => {
    const kind = entry.isConstant ? 'constant' : holdsData(entry) ? 'data' : 'label';
    return { name: entry.name, value: entry.address, kind };
  });
  const routines = named.flatMap(({ name, address, source }, index): Routine[] =>
    source && isC(source) && names[index].kind === 'label'
      ? [{ name: name.replace(/^_/, ''), address, ...source }]
      : [],
  );
  return moduleOf(path, { names, statements, routines });
}
