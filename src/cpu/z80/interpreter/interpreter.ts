import type { Core, Engine, Handler } from '../core.ts';
import { OPCODE_FETCH_T_STATES } from '../datapath.ts';
import { mainHandlers } from '../generated/handlers.ts';
import { Slot } from '../slots.ts';

const PC = Slot.pc;
const T_STATES_LEFT = Slot.tStatesLeft;

export interface Interpreter extends Engine {
  /** By the first byte of an instruction. */
  readonly handlers: readonly Handler[];
}

/**
 * Each opcode has a small function of its own. One large switch would be thrown out by V8's optimiser whenever a
 * program reached an opcode for the first time.
 */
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

  return { handlers, run };
}
