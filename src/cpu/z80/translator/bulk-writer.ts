import { CODE_MARKS_OFFSET } from '../../shared-ram.ts';
import { type Code, Op } from '../../wasm.ts';
import type { Bulk } from '../instructions/form.ts';
import { slotOffset } from '../workspace.ts';
import { ROUND_T_STATES } from './bulk.ts';
import { FIRST_TEMPORARY, LOCAL_REGISTERS, Local } from './locals.ts';
import { IMPORTED_FUNCTIONS } from './module.ts';
import type { RamView, Trace } from './trace.ts';

/** Up to this count, calling the host costs more than the rounds. */
const SHORT_COUNT = 64;

const [A, BC, DE, HL] = (['a', 'bc', 'de', 'hl'] as const).map(
  (name) => Local.firstRegister + LOCAL_REGISTERS.indexOf(name),
);
const [ROUNDS, SOURCE, TARGET] = [FIRST_TEMPORARY, FIRST_TEMPORARY + 1, FIRST_TEMPORARY + 2];
export const BULK_LOCALS = TARGET + 1;

/** A loop that only moves bytes. It looks one place ahead for translated code, so that the round after it is safe too. */
function writeShortMove(
  code: Code,
  { leadingTStates }: Trace,
  step: number,
  { ramOffset, directPlaces }: RamView,
): void {
  code.get(Local.tStatesLeft).constant(leadingTStates + SHORT_COUNT * ROUND_T_STATES);
  code.op(Op.atMost).branch('counted', Op.brIf);
  for (const [pointer, place] of [
    [HL, SOURCE],
    [DE, TARGET],
  ]) {
    code.get(pointer).constant(ramOffset).op(Op.add).constant(0xffff).op(Op.and).op(Op.localTee, place);
    code
      .constant(SHORT_COUNT)
      .op(Op.sub)
      .constant(Math.max(0, directPlaces - 2 * SHORT_COUNT));
    code.op(Op.atLeastUnsigned).branch('counted', Op.brIf);
  }
  code.open(Op.loop, 'byte');
  code.get(ROUNDS).constant(1).op(Op.add).get(BC).op(Op.atLeastUnsigned).branch('counted', Op.brIf);
  code
    .get(TARGET)
    .access(Op.loadWord, CODE_MARKS_OFFSET + Math.min(step, 0))
    .branch('counted', Op.brIf);
  code.get(TARGET).get(SOURCE).access(Op.loadByte, 0).access(Op.storeByte, 0);
  for (const local of [ROUNDS, SOURCE, TARGET])
    code
      .get(local)
      .constant(local === ROUNDS ? 1 : step)
      .op(Op.add)
      .set(local);
  code.branch('byte').close();
}

/** Does all rounds of a block instruction but one without their flags. The trace does that one, which sets them. */
export function writeBulkRounds(code: Code, trace: Trace, { work, step }: Bulk, view: RamView): void {
  code.constant(0).set(ROUNDS).open(Op.block, 'counted');
  code.get(BC).constant(1).op(Op.sub).constant(SHORT_COUNT).op(Op.lessUnsigned).open(Op.if);
  if (work === 'move') writeShortMove(code, trace, step, view);
  code.branch('counted').close();
  code
    .constant(step)
    .get(HL)
    .get(work === 'move' ? DE : A)
    .get(BC);
  code.get(Local.tStatesLeft).constant(trace.leadingTStates).op(Op.sub);
  code.op(Op.call, IMPORTED_FUNCTIONS[work]).set(ROUNDS).close();

  const advanced = (local: number, perRound: number): Code =>
    code.get(local).get(ROUNDS).constant(perRound).op(Op.mul).op(Op.add);
  code.get(ROUNDS).open(Op.if);
  for (const pair of work === 'move' ? [BC, HL, DE] : [BC, HL]) {
    advanced(pair, pair === BC ? -1 : step)
      .constant(0xffff)
      .op(Op.and)
      .set(pair);
  }
  advanced(Local.tStatesLeft, -ROUND_T_STATES).set(Local.tStatesLeft);
  advanced(Local.refreshes, 2).set(Local.refreshes);
  code.constant(0).constant((trace.address + 1) & 0xffff);
  code.access(Op.store, slotOffset('memptr')).close();
}
