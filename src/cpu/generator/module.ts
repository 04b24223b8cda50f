import { Code, FUNCTION_REFERENCE, functionType, HEADER, I32, Kind, name, Op, Section, section } from '../wasm.ts';
import type { Routine, Statement } from './routine.ts';
import { RoutineWriter } from './routine-writer.ts';

const MOST_PARAMETERS = 3;

function calleesOf(statements: readonly Statement[]): Routine[] {
  return statements.flatMap((statement) => {
    if ('body' in statement) return calleesOf(statement.body);
    if ('cases' in statement) return statement.cases.flatMap((body) => calleesOf(body ?? []));
    return 'callee' in statement && !('tableSlot' in statement.callee) ? [statement.callee] : [];
  });
}

function functionBody(routine: Routine, routines: readonly Routine[]): number[] {
  const { code, localCount } = new RoutineWriter(routine, (callee) => routines.indexOf(callee));
  const locals = new Code().number(localCount - routine.parameters.length).bytes;
  const body = [1, ...locals, I32, ...code.bytes, Op.end];
  return new Code().number(body.length).bytes.concat(body);
}

/** A module of these routines and all that they call. It imports `host.memory`, and exports a `table` of one slot. */
export function moduleOf(exported: Readonly<Record<string, Routine>>): Uint8Array<ArrayBuffer> {
  const found = new Set(Object.values(exported));
  for (const routine of found) for (const callee of calleesOf(routine.statements)) found.add(callee);
  const routines = [...found];
  const types = Array.from({ length: MOST_PARAMETERS + 1 }, (_, parameters) => ({ parameters, hasResult: true }));
  const exports = Object.entries(exported).map(([key, each]) => [...name(key), Kind.function, routines.indexOf(each)]);
  return new Uint8Array([
    ...HEADER,
    ...section(Section.types, types.map(functionType)),
    ...section(Section.imports, [[...name('host'), ...name('memory'), Kind.memory, 0, 1]]),
    ...section(
      Section.functions,
      routines.map(({ parameters }) => [parameters.length]),
    ),
    ...section(Section.tables, [[FUNCTION_REFERENCE, 1, 1, 1]]),
    ...section(Section.exports, [...exports, [...name('table'), Kind.table, 0]]),
    ...section(
      Section.code,
      routines.map((routine) => functionBody(routine, routines)),
    ),
  ]);
}

/** The source of a file that exports the bytes. V8's code cache holds such words ready, and a text would need decoding. */
export function bytesSource(constant: string, bytes: Uint8Array): string {
  const words = new Int32Array(Math.ceil(bytes.length / 4));
  new Uint8Array(words.buffer).set(bytes);
  return `const WORDS: number[] = [${words.join(',')}];
export const ${constant}: Uint8Array<ArrayBuffer> = new Uint8Array(new Int32Array(WORDS).buffer, 0, ${bytes.length});\n`;
}
