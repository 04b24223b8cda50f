import { loopsOf } from '../../loops.ts';
import type { Core, Engine, Handler } from '../core.ts';
import type { InstructionCounts } from '../coverage.ts';
import { OPCODE_FETCH_T_STATES } from '../datapath.ts';
import { FLAG_BYTES, mainHandlers } from '../generated/handlers.ts';
import { COUNT_ALL, NO_COUNTING, Slot } from '../slots.ts';
import { TABLE_BYTES, TABLES_OFFSET } from '../workspace.ts';

const PC = Slot.pc;
const T_STATES_LEFT = Slot.tStatesLeft;

export interface Interpreter extends Engine {
  /** By the first byte of an instruction. */
  readonly handlers: readonly Handler[];
  /**
   * Runs until no T-states are left or an instruction needs its handler. Given a count, it adds to each address's
   * heat, and stops before one that would reach that count.
   */
  readonly runCommon: (hotCount: number) => void;
  /** As `run`, but counts each instruction. */
  runCounting(counts: InstructionCounts): void;
}

/** The loop does all that it can. Each opcode also has a handler, which V8 compiles only when it is first needed. */
export function createInterpreter(core: Core): Interpreter {
  const { slots, watches, read, ram } = core;
  const handlers = mainHandlers(core);
  const loop = loopsOf(ram)?.z80 ?? (() => 0);
  for (const [index, table] of FLAG_BYTES.entries()) {
    new Uint8Array(ram.buffer, TABLES_OFFSET + index * TABLE_BYTES).set(table);
  }

  function runCommon(hotCount: number): void {
    for (loop(hotCount); slots[Slot.awaitsBus] !== 0; loop(hotCount)) core.bus.serve?.();
  }

  function run(): void {
    for (runCommon(NO_COUNTING); slots[T_STATES_LEFT] > 0; runCommon(NO_COUNTING)) {
      const pc = slots[PC];
      if (watches[pc] !== 0 && !core.passWatch(pc)) continue;
      slots[PC] = handlers[read(pc, OPCODE_FETCH_T_STATES)]((pc + 1) & 0xffff);
      if (slots[T_STATES_LEFT] <= 0) return;
    }
  }

  function runCounting(counts: InstructionCounts): void {
    for (runCommon(COUNT_ALL); slots[T_STATES_LEFT] > 0; runCommon(COUNT_ALL)) {
      const pc = slots[PC];
      if (watches[pc] !== 0 && !core.passWatch(pc)) continue;
      const opcode = read(pc, OPCODE_FETCH_T_STATES);
      counts.count(pc, opcode, slots[Slot.f], slots[Slot.bc] >> 8);
      slots[PC] = handlers[opcode]((pc + 1) & 0xffff);
    }
  }

  return { handlers, run, runCommon, runCounting };
}
