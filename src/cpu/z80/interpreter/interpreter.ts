import type { SharedRam } from '../../shared-ram.ts';
import type { Core, Engine, Handler } from '../core.ts';
import { OPCODE_FETCH_T_STATES } from '../datapath.ts';
import { FLAG_BYTES, mainHandlers } from '../generated/handlers.ts';
import { LOOP_MODULE } from '../generated/loop-module.ts';
import { FLAG_TABLES } from '../instructions/flags.ts';
import { Slot } from '../slots.ts';
import { tableOffset } from '../workspace.ts';

const PC = Slot.pc;
const T_STATES_LEFT = Slot.tStatesLeft;
const NO_COUNTING = -1;

export interface Interpreter extends Engine {
  /** By the first byte of an instruction. */
  readonly handlers: readonly Handler[];
  /**
   * Runs until no T-states are left or an instruction needs its handler, and says how many opcodes it fetched. Given a
   * count, it adds to each address's heat, and stops before one that is translated or would reach that count.
   */
  readonly runCommon: (hotCount: number) => number;
}

let loopModule: WebAssembly.Module | undefined;

function createCommonLoop({ wasmMemory: memory }: SharedRam): Interpreter['runCommon'] {
  if (!memory) return () => 0;
  for (const [index, table] of FLAG_TABLES.entries())
    new Uint8Array(memory.buffer, tableOffset(table)).set(FLAG_BYTES[index]);
  loopModule ??= new WebAssembly.Module(LOOP_MODULE);
  return new WebAssembly.Instance(loopModule, { host: { memory } }).exports.run as Interpreter['runCommon'];
}

/** Each opcode has a small function of its own, which V8 compiles only when it is first needed. */
export function createInterpreter(core: Core): Interpreter {
  const { slots, watches, read } = core;
  const handlers = mainHandlers(core);
  const runCommon = createCommonLoop(core.ram);

  function run(): void {
    for (runCommon(NO_COUNTING); slots[T_STATES_LEFT] > 0; runCommon(NO_COUNTING)) {
      const pc = slots[PC];
      if (watches[pc] !== 0 && !core.passWatch(pc)) continue;
      slots[PC] = handlers[read(pc, OPCODE_FETCH_T_STATES)]((pc + 1) & 0xffff);
    }
  }

  return { handlers, run, runCommon };
}
