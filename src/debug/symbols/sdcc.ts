import { isData, parseAssemblyLine } from './assembly-line.ts';
import { type Module, moduleOf, type Name, type Routine, type Statement, withLengths } from './module.ts';
import { looseName, Sources } from './project-files.ts';

/** Each record's address is hexadecimal, after the last colon. */
const C_LINE = /^L:C\$(.+)\$(\d+)\$[\d_]+\$\d+:([\dA-F]+)$/i;
const ASSEMBLY_LINE = /^L:A\$(.+)\$(\d+):([\dA-F]+)$/i;
/** The scope is G for a global, F and the file for a static, or L and the function for a static within it. */
const PLACE = /^L:(X?)([GFL][^$]*\$([^$]+))\$[^:]*:([\dA-F]+)$/i;
const DECLARATION = /^[SF]:([GFL][^$]*\$[^$]+)\$[^(]*\(\{(\d+)\}([^)]*)\)/;
const SCALAR = /^(?:S[CILS]:([SU])$|D[GCXDIP])/;
const LONGEST_INSTRUCTION = 4;

export function isCdb(lines: string[]): boolean {
  return lines.some((line) => C_LINE.test(line) || ASSEMBLY_LINE.test(line) || PLACE.test(line));
}

const addressOf = (digits: string): number => Number.parseInt(digits.slice(-4), 16);

function matches(lines: string[], pattern: RegExp): RegExpExecArray[] {
  return lines.map((line) => pattern.exec(line)).filter((match) => match !== null);
}

function variable(name: string, value: number, [, , bytes, type]: RegExpExecArray): Name {
  const scalar = SCALAR.exec(type);
  return {
    name,
    value,
    kind: 'data',
    bytes: Number(bytes),
    ...(scalar && { scalar: scalar[1] === 'S' ? 'signed' : 'unsigned' }),
  };
}

/** The lines of modules that were written in assembly language. Those of the library have no source here. */
function assemblyStatements(lines: string[], sources: Sources): Statement[] {
  const compiled = new Set(matches(lines, /^M:(.+)/).map(([, name]) => looseName(name)));
  const records = matches(lines, ASSEMBLY_LINE);
  const starts = records.flatMap(([, module, number, digits]) => {
    const file = compiled.has(looseName(module))
      ? undefined
      : (sources.find(`${module}.s`) ?? sources.find(`${module}.asm`));
    if (file === undefined) return [];
    const { operation } = parseAssemblyLine(sources.lines(file)[Number(number) - 1] ?? '');
    return isData(operation) ? [] : { file, line: Number(number), address: addressOf(digits) };
  });
  return withLengths(
    starts,
    records.map((record) => addressOf(record[3])),
    LONGEST_INSTRUCTION,
  );
}

/** The .cdb file that SDCC's linker writes with --debug. */
export function readCdb(path: string, lines: string[]): Module {
  const sources = new Sources(path);
  const declarations = new Map(matches(lines, DECLARATION).map((match) => [match[1], match]));
  const places = matches(lines, PLACE).map(([, end, key, name, digits]) => ({
    isEnd: end !== '',
    key,
    name,
    address: addressOf(digits),
  }));
  const starts = matches(lines, C_LINE).map(([, file, line, digits]) => ({
    file: sources.pathOf(file),
    line: Number(line),
    address: addressOf(digits),
  }));
  // A function's end is given as the address of its last instruction.
  const compiled = withLengths(
    starts,
    places.map(({ address, isEnd }) => address + Number(isEnd)),
  );
  const firstLines = new Map(compiled.toReversed().map((statement) => [statement.address, statement]));

  const names: Name[] = [];
  const routines: Routine[] = [];
  for (const { key, name, address } of places.filter(({ isEnd }) => !isEnd)) {
    const [declaration, start] = [declarations.get(key), firstLines.get(address)];
    const isFunction = !declaration || declaration[3].startsWith('DF');
    names.push(isFunction ? { name, value: address, kind: 'label' } : variable(name, address, declaration));
    if (isFunction && start) routines.push({ name, address, file: start.file, line: start.line });
  }
  return moduleOf(path, { names, routines, statements: [...compiled, ...assemblyStatements(lines, sources)] });
}
