import { CODE_MARKS_OFFSET } from '../../shared-ram.ts';
import { type Code, Op } from '../../wasm.ts';
import type { Bulk } from '../instructions/form.ts';
import { slotOffset } from '../workspace.ts';
import { ROUND_T_STATES } from './bulk.ts';
import { clockStep, FIRST_TEMPORARY, LOCAL_REGISTERS, Local, TIME_LEFT_BIT } from './locals.ts';
import { IMPORTED_FUNCTIONS } from './module.ts';
import { type RamView, writeRangeTest } from './plain-ram.ts';
import { writeIsLate } from './trace-writer.ts';

/** Up to this count, calling the host costs more than the rounds. */
const SHORT_COUNT = 64;
const ROUND_REFRESHES = 2;

const [A, BC, DE, HL] = (['a', 'bc', 'de', 'hl'] as const).map(
  (name) => Local.firstRegister + LOCAL_REGISTERS.indexOf(name),
);
const [ROUNDS, SOURCE, TARGET] = [FIRST_TEMPORARY, FIRST_TEMPORARY + 1, FIRST_TEMPORARY + 2];
export const BULK_LOCALS = TARGET + 1;

function writeAdd(code: Code, local: number, step: number): void {
  code.get(local).constant(step).op(Op.add).set(local);
}

/** A loop that only moves bytes. It looks one place ahead for translated code, so that the round after it is safe too. */
function writeShortMove(code: Code, step: number, view: RamView): void {
  const below = step > 0 ? 0 : SHORT_COUNT - 1;
  writeIsLate(code, SHORT_COUNT * ROUND_T_STATES).branch('counted', Op.brIf);
  for (const [pointer, place] of [
    [HL, SOURCE],
    [DE, TARGET],
  ]) {
    code.get(pointer).constant(view.ramOffset - below);
    code.op(Op.add).constant(0xffff).op(Op.and).set(place);
    writeRangeTest(code, view, place, SHORT_COUNT, 'counted');
    writeAdd(code, place, below);
  }
  const marks = CODE_MARKS_OFFSET + Math.min(step, 0);
  code.open(Op.loop, 'byte');
  code.get(ROUNDS).constant(1).op(Op.add).get(BC).op(Op.atLeastUnsigned).branch('counted', Op.brIf);
  code.get(TARGET).access(Op.loadWord, marks).branch('counted', Op.brIf);
  code.get(TARGET).get(SOURCE).access(Op.loadByte, 0).access(Op.storeByte, 0);
  for (const local of [ROUNDS, SOURCE, TARGET]) writeAdd(code, local, local === ROUNDS ? 1 : step);
  code.branch('byte').close();
}

/** Does all rounds of a block instruction but one without their flags. The trace does that one, which sets them. */
export function writeBulkRounds(code: Code, address: number, { work, step }: Bulk, view: RamView): void {
  const second = work === 'move' ? DE : A;
  code.constant(0).set(ROUNDS).open(Op.block, 'counted');
  code.get(BC).constant(1).op(Op.sub).constant(SHORT_COUNT).op(Op.lessUnsigned).open(Op.if);
  if (work === 'move') writeShortMove(code, step, view);
  code.branch('counted').close();
  code.constant(step).get(HL).get(second).get(BC);
  code.get(Local.clock).constant(TIME_LEFT_BIT - 1);
  code.op(Op.and).op(Op.call, IMPORTED_FUNCTIONS[work]).set(ROUNDS).close();

  const advanced = (local: number, perRound: number): Code =>
    code.get(local).get(ROUNDS).constant(perRound).op(Op.mul).op(Op.add);
  code.get(ROUNDS).open(Op.if);
  for (const pair of work === 'move' ? [BC, HL, DE] : [BC, HL]) {
    advanced(pair, pair === BC ? -1 : step).constant(0xffff);
    code.op(Op.and).set(pair);
  }
  advanced(Local.clock, clockStep(ROUND_T_STATES, ROUND_REFRESHES)).set(Local.clock);
  code.constant(0).constant((address + 1) & 0xffff);
  code.access(Op.store, slotOffset('memptr')).close();
}
