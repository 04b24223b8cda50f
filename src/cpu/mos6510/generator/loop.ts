// The 6510's loop in WebAssembly, for the documented instructions.

import { atMost, bytesAt, type Cell, type Condition, GIVE_UP, Routine, wordsAt } from '../../generator/routine.ts';
import type { Value } from '../../value.ts';
import { LENGTHS, OPCODES, type Opcode } from '../opcodes.ts';
import { OFFSETS, Slot } from '../workspace.ts';
import { type Frame, goingTo, LoopDatapath, type QuickBus } from './loop-datapath.ts';

/** The others stay in their slots. */
const LOCAL_SLOTS: readonly (keyof typeof Slot)[] = ['budget', 'map', 'nz'];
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
  const { routine, cellOf, code, codeLimit } = frame;
  const opcodes = numbers.map((number) => OPCODES[number]);
  const shift = 8 * LENGTHS[opcodes[0].mode];
  const isNoPair = (): Value =>
    routine
      .load(wordsAt(0), routine.get(code))
      .and(0xff | (0xff << shift))
      .xor(numbers[0] | (numbers[1] << shift));
  const hasNoTime = (): Condition => atMost(routine.get(cellOf('budget')), LONGEST_CYCLES);
  const leave = (): void => {
    routine.goTo('instruction', atMost(routine.get(codeLimit), routine.get(code)));
    routine.goTo('instruction', hasNoTime());
    routine.goTo('pair', isNoPair().isZero);
    routine.goTo('instruction');
  };
  routine.block(GIVE_UP, () => {
    routine.goTo(GIVE_UP, isNoPair());
    routine.goTo(GIVE_UP, hasNoTime());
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
  const [code, codeLimit, scratch] = [routine.local(), routine.local(), routine.local()];
  const frame: Frame = { routine, code, codeLimit, scratch, cellOf, leave: () => routine.goTo('instruction') };
  routine.setAll([...held].map(([name, cell]) => [cell, routine.get(slot(name))]));
  routine.setAll(goingTo(frame, routine.get(slot('pc'), 0xffff)));
  routine.block(GIVE_UP, () =>
    routine.loop('instruction', () => {
      routine.goTo(GIVE_UP, atMost(routine.get(cellOf('budget')), 0));
      routine.goTo(GIVE_UP, atMost(routine.get(codeLimit), routine.get(code)));
      const cases = OPCODES.map((_, number) => caseOf(frame, number, quickBus));
      routine.select(routine.load(bytesAt(0), routine.get(code)), cases);
    }),
  );
  routine.setAll([...held].map(([name, cell]) => [slot(name), routine.get(cell)]));
  routine.set(slot('pc'), routine.get(code).word);
  routine.return(0);
  return routine;
}
