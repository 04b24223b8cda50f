import { type Flow, flowOf } from '../engine/flow.ts';
import { type Module, type Routine, type Statement, TPA } from '../symbols/module.ts';
import { stemOf } from '../symbols/project-files.ts';
import { fileIn, type Tally } from './tally.ts';

/** By Z80 address. */
export interface Counts {
  executed: ArrayLike<number>;
  taken: ArrayLike<number>;
}

interface Instruction extends Flow {
  address: number;
  statement: Statement;
}

function instructionsOf(statements: Statement[], read: (address: number) => number): Instruction[] {
  const instructions: Instruction[] = [];
  for (const statement of statements) {
    for (let address = statement.address; address < statement.address + statement.length; ) {
      const flow = flowOf(read, address);
      instructions.push({ ...flow, address, statement });
      address += flow.length;
    }
  }
  return instructions.sort((a, b) => a.address - b.address);
}

/**
 * In assembly language a function is the program's start, a label that is called, or one that no jump names and no code
 * runs into: that is unused, or reached from a table or from another module.
 */
function routinesOf({ path, names, routines }: Module, instructions: Instruction[]): Routine[] {
  const compiled = new Set(routines.map(({ file }) => file));
  const labels = new Map(
    names.toReversed().flatMap(({ name, value, kind }) => (kind === 'label' ? [[value, name]] : [])),
  );
  const targetsOf = (wanted: Flow['kind']): Set<number | undefined> =>
    new Set(instructions.filter(({ kind }) => kind === wanted).map(({ target }) => target));
  const [called, jumpedTo] = [targetsOf('call'), targetsOf('jump')];
  const runInto = new Set(
    instructions.flatMap(({ kind, isConditional, address, length }) =>
      kind === 'plain' || kind === 'call' || isConditional ? address + length : [],
    ),
  );
  const found = instructions.flatMap(({ address, statement: { file, line } }) => {
    const name = labels.get(address) ?? (address === TPA ? stemOf(path).toLowerCase() : undefined);
    const begins = address === TPA || called.has(address) || !(jumpedTo.has(address) || runInto.has(address));
    return name !== undefined && begins && !compiled.has(file) ? { name, address, file, line } : [];
  });
  return [...routines, ...found].sort((a, b) => a.address - b.address);
}

/** Turns counts of instructions into those of lines, functions and branches. `read` gives the program's code. */
export function countModule(module: Module, read: (address: number) => number, { executed, taken }: Counts): Tally {
  const tally: Tally = new Map();
  for (const { file, line, address } of module.statements) {
    const { lines } = fileIn(tally, file);
    lines.set(line, Math.max(lines.get(line) ?? 0, executed[address]));
  }
  const instructions = instructionsOf(module.statements, read);
  for (const { address, statement } of instructions.filter(({ isConditional }) => isConditional)) {
    const { branches } = fileIn(tally, statement.file);
    const all = branches.get(statement.line) ?? [];
    all.push([taken[address], executed[address] - taken[address]]);
    branches.set(statement.line, all);
  }
  // A loop that goes back to a function's first instruction is no call.
  const routines = routinesOf(module, instructions);
  const repeats = new Map<number, number>();
  let next = 0;
  for (const { address, kind, target, isConditional } of instructions) {
    while (routines[next]?.address <= address) next++;
    if (kind === 'jump' && target !== undefined && target === routines[next - 1]?.address)
      repeats.set(target, (repeats.get(target) ?? 0) + (isConditional ? taken : executed)[address]);
  }
  for (const { file, name, line, address } of routines) {
    const count = Math.max(executed[address] - (repeats.get(address) ?? 0), Math.sign(executed[address]));
    fileIn(tally, file).functions.set(name, { line, count });
  }
  return tally;
}
