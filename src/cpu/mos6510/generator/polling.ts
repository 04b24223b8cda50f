// `Mos6510.run` in WebAssembly, but for the NMI. Between its calls, the time is the budget that has been overspent.
import { atMost, bytesAt, equal, GIVE_UP, less, type MemoryArray, Routine, unequal } from '../../generator/routine.ts';
import { Value } from '../../value.ts';
import { MAP_READS } from '../address-map.ts';
import { BRANCH_BITS, IRQ_MASK, SHORT_BRANCH_CYCLES } from '../constants.ts';
import { enterIrqHandler } from '../instructions/control.ts';
import { blockOf, type Frame, frameOf, slot } from './frame.ts';
import { WasmDatapath } from './wasm-datapath.ts';

export const timeOf6510 = (routine: Routine): Value => Value.of(0).sub(routine.get(slot('budget')));

/** Writes an interrupt's entry, which has no bytes of its own. */
class EntryDatapath extends WasmDatapath<Frame> {
  protected addressAt(): Value {
    return this.routine.get(slot('pc'), 0xffff);
  }

  protected codeAt(_offset: number, _array: MemoryArray): Value {
    throw new Error('an interrupt fetches nothing');
  }

  protected goOn(): void {
    throw new Error('an interrupt ends with a jump');
  }

  jump(target: Value): void {
    this.end([[slot('pc'), target]]);
  }
}

function opcodeAtPc(frame: Frame): Value {
  const { routine } = frame;
  const pc = routine.get(slot('pc'), 0xffff);
  const block = blockOf(frame, MAP_READS, pc.high);
  routine.goTo(GIVE_UP, less(block, 0));
  return routine.load(bytesAt(0), block.add(pc));
}

/**
 * Takes the time to run until, and the time at which the IRQ is due. It returns sooner if an instruction needs its
 * handler, or has put budget aside as `unspent`.
 */
export function pollingRoutine(execute: Routine): Routine {
  const routine = new Routine(2);
  const frame = frameOf(routine, []);
  const [until, irqDue] = routine.parameters.map((cell) => () => routine.get(cell));
  const [start, end, shortBranchEnd] = [routine.local(), routine.local(), routine.local()];
  const now = (): Value => routine.get(start);
  const endBy = (time: Value): void => routine.when(less(time, routine.get(end)), () => routine.set(end, time));

  /** As `Mos6510.approach`. */
  function approachIrq(): void {
    const branchCycle = irqDue().sub(SHORT_BRANCH_CYCLES);
    endBy(irqDue());
    routine.when(less(now(), branchCycle), () => endBy(branchCycle));
    routine.goTo('planned', unequal(now(), branchCycle));
    endBy(now().add(1));
    routine.when(equal(opcodeAtPc(frame).and(0x1f), BRANCH_BITS), () => routine.set(shortBranchEnd, irqDue()));
    routine.goTo('planned');
  }

  function poll(): void {
    const isMasked = routine.get(slot('irqMask')).isZero.isZero;
    const lags = now().xor(routine.get(slot('maskLagTime'))).isZero;
    routine.goTo('planned', isMasked.and(lags.isZero));
    routine.when(isMasked.xor(lags).or(now().xor(routine.get(slot('noPollTime'))).isZero), () => {
      endBy(now().add(1));
      routine.goTo('planned');
    });
    // The entry reads at PC too, so it gives up if that is on the bus.
    opcodeAtPc(frame);
    enterIrqHandler(new EntryDatapath(frame));
    routine.set(slot('noPollTime'), timeOf6510(routine));
    routine.goTo('next');
  }

  function executeUntilEnd(): void {
    const allowed = routine.get(end).sub(now());
    routine.setAll([
      [slot('budget'), allowed],
      [slot('unspent'), 0],
      [slot('maskLags'), 0],
      [slot('irqWaits'), 0],
    ]);
    // The loop gives up a change of the mask while an IRQ waits, which a single instruction has no need to.
    routine.when(atMost(irqDue(), now()), () =>
      routine.when(less(1, allowed), () => routine.set(slot('irqWaits'), IRQ_MASK)),
    );
    routine.call(execute);
    const [left, unspent] = [routine.get(slot('budget')), routine.get(slot('unspent'))];
    const time = routine.get(end).sub(left).sub(unspent);
    routine.set(slot('budget'), Value.of(0).sub(time));
    routine.when(routine.get(slot('maskLags')), () =>
      routine.when(equal(routine.get(slot('maskLagBudget')), left), () => routine.set(slot('maskLagTime'), time)),
    );
    routine.when(equal(time, routine.get(shortBranchEnd)), () => routine.set(slot('noPollTime'), time));
    routine.goTo(GIVE_UP, unspent);
    routine.goTo('next', atMost(left, 0));
  }

  routine.block(GIVE_UP, () =>
    routine.loop('next', () => {
      routine.setAll([
        [start, timeOf6510(routine)],
        [end, until()],
        [shortBranchEnd, -1],
      ]);
      routine.goTo(GIVE_UP, atMost(until(), now()));
      routine.block('planned', () => {
        routine.when(less(now(), irqDue()), approachIrq);
        poll();
      });
      executeUntilEnd();
    }),
  );
  routine.return(0);
  return routine;
}
