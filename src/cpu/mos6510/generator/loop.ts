// The 6510's loop in WebAssembly, for the documented instructions.

import { atLeastUnsigned, atMost, bytesAt, type Cell, GIVE_UP, Routine, wordsAt } from '../../generator/routine.ts';
import type { Value } from '../../value.ts';
import { MAP_READS, PORT_BYTES } from '../address-map.ts';
import { LENGTHS, OPCODES, type Opcode } from '../opcodes.ts';
import { OFFSETS, Slot } from '../workspace.ts';
import { blockOf, type Frame, LoopDatapath, type QuickBus } from './loop-datapath.ts';

/** The others stay in their slots. */
const LOCAL_SLOTS: readonly (keyof typeof Slot)[] = ['pc', 'budget', 'a', 'x', 'y', 'nz'];
/** A loop looks this far beyond an opcode. */
const CODE_BYTES = 6;
const LONGEST_CYCLES = 7;

/** How programs reach the chips and the port. These get a second try, on the quick bus. */
const BUS_MNEMONICS: Partial<Record<Opcode['mode'], readonly string[]>> = {
  absolute: ['LDA', 'LDX', 'LDY', 'BIT', 'STA', 'STX', 'STY'],
  zeroPage: ['LDA', 'LDX', 'LDY', 'STA', 'STX', 'STY', 'INC', 'DEC'],
};

/** Pairs that unrolled loops repeat to copy and to compare. Each is run as one, and again with no dispatch. */
const FOLLOWERS = new Map([
  [0xb9, 0x9d], // LDA abs,Y and STA abs,X
  [0xdd, 0xd0], // CMP abs,X and BNE
]);

export const slot = (name: keyof typeof Slot): Cell => ({ offset: OFFSETS.slots + 4 * Slot[name] });

/** Writes the instruction so that giving up leads to whatever follows. */
function attempt(frame: Frame, opcodes: readonly Opcode[]): void {
  frame.routine.block(GIVE_UP, () => new LoopDatapath(frame).execute(opcodes));
}

/** Giving up leads to whatever follows, with the first instruction of a pair still to be run. */
function attemptPairs(frame: Frame, numbers: readonly number[]): void {
  const { routine, cellOf, code, scratch } = frame;
  const opcodes = numbers.map((number) => OPCODES[number]);
  const shift = 8 * LENGTHS[opcodes[0].mode];
  const isNoPair = (): Value =>
    routine
      .load(wordsAt(0), routine.get(code))
      .and(0xff | (0xff << shift))
      .xor(numbers[0] | (numbers[1] << shift));
  const leave = (): void => {
    const [pc, block] = [routine.get(cellOf('pc')), routine.get(scratch).and(~0xffff)];
    // The pairs must all lie in the page in which the first began.
    routine.goTo('instruction', atLeastUnsigned(block.add(pc).sub(routine.get(scratch)), 0x100 - CODE_BYTES));
    routine.goTo('instruction', atMost(routine.get(cellOf('budget')), LONGEST_CYCLES));
    routine.set(code, block.add(pc));
    routine.goTo('pair', isNoPair().isZero);
    routine.goTo('instruction');
  };
  routine.block(GIVE_UP, () => {
    routine.goTo(GIVE_UP, isNoPair());
    routine.goTo(GIVE_UP, atMost(routine.get(cellOf('budget')), LONGEST_CYCLES));
    routine.set(scratch, routine.get(code).and(~0xff));
    routine.loop('pair', () => new LoopDatapath({ ...frame, leave }).execute(opcodes));
  });
}

function caseOf(frame: Frame, number: number, quickBus: QuickBus): (() => void) | undefined {
  const opcode = OPCODES[number];
  const trial = new LoopDatapath({ ...frame, routine: new Routine(0), leave: () => {} });
  trial.execute([opcode]);
  if (trial.needsHandler || !opcode.documented) return undefined;
  const follower = FOLLOWERS.get(number);
  const reachesBus = BUS_MNEMONICS[opcode.mode]?.includes(opcode.mnemonic);
  return () => {
    if (follower !== undefined) attemptPairs(frame, [number, follower]);
    if (reachesBus) attempt(frame, [opcode]);
    new LoopDatapath(frame, reachesBus ? quickBus : undefined).execute([opcode]);
  };
}

/** Runs until the budget is spent or an instruction needs its handler. */
export function mos6510Routine(quickBus: QuickBus): Routine {
  const routine = new Routine(0);
  const held = new Map(LOCAL_SLOTS.map((name) => [name, routine.local()]));
  const cellOf = (name: keyof typeof Slot): Cell => held.get(name) ?? slot(name);
  const frame: Frame = {
    routine,
    code: routine.local(),
    scratch: routine.local(),
    cellOf,
    leave: () => routine.goTo('instruction'),
  };
  routine.setAll([...held].map(([name, cell]) => [cell, routine.get(slot(name))]));
  routine.block(GIVE_UP, () =>
    routine.loop('instruction', () => {
      routine.goTo(GIVE_UP, atMost(routine.get(cellOf('budget')), 0));
      // The map has an entry for the bus at either end, which keeps the loop from the port and from wrapping round.
      const pc = routine.get(cellOf('pc'), 0xffff);
      const block = blockOf(frame, MAP_READS - 1, pc.add(0x100 - PORT_BYTES).shr(8));
      const lastBlock = blockOf(frame, MAP_READS, pc.add(CODE_BYTES).shr(8));
      routine.goTo(GIVE_UP, block.xor(lastBlock).or(block.shr(31)));
      routine.set(frame.code, block.add(pc));
      const cases = OPCODES.map((_, number) => caseOf(frame, number, quickBus));
      routine.select(routine.load(bytesAt(0), routine.get(frame.code)), cases);
    }),
  );
  routine.setAll([...held].map(([name, cell]) => [slot(name), routine.get(cell)]));
  routine.return(0);
  return routine;
}
