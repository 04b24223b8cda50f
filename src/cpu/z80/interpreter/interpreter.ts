import type { Core, Engine, Handler } from '../core.ts';
import { OPCODE_FETCH_T_STATES } from '../datapath.ts';
import { mainHandlers, runCommonOpcodes } from '../generated/handlers.ts';
import { Slot } from '../slots.ts';

const PC = Slot.pc;
const T_STATES_LEFT = Slot.tStatesLeft;

export interface Interpreter extends Engine {
  /** By the first byte of an instruction. */
  readonly handlers: readonly Handler[];
  /** The same as `run`, and quicker once V8 has optimised it, which takes a while. */
  runLong(): void;
}

/** Each opcode has a small function of its own, which V8 compiles only when it is first needed. */
export function createInterpreter(core: Core): Interpreter {
  const { slots, watches, read } = core;
  const handlers = mainHandlers(core);

  function run(): void {
    while (slots[T_STATES_LEFT] > 0) {
      const pc = slots[PC];
      if (watches[pc] !== 0 && !core.passWatch(pc)) continue;
      slots[PC] = handlers[read(pc, OPCODE_FETCH_T_STATES)]((pc + 1) & 0xffff);
    }
  }

  const runCommon = runCommonOpcodes(core);
  function runLong(): void {
    for (runCommon(); slots[T_STATES_LEFT] > 0; runCommon()) {
      const pc = slots[PC];
      if (watches[pc] !== 0 && !core.passWatch(pc)) continue;
      slots[PC] = handlers[read(pc, OPCODE_FETCH_T_STATES)]((pc + 1) & 0xffff);
    }
  }

  return { handlers, run, runLong };
}
