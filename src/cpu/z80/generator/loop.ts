// The Z80's loop in WebAssembly. Each prefix has a routine of its own, which V8 compiles only if a program needs it.
import {
  atMost,
  bytesAt,
  type Cell,
  equal,
  GIVE_UP,
  less,
  pairsAt,
  Routine,
  wordsAt,
} from '../../generator/routine.ts';
import type { Value } from '../../value.ts';
import type { Register } from '../datapath.ts';
import { formOf } from '../instructions/decode.ts';
import type { Slot } from '../slots.ts';
import { CONDITIONS_OFFSET, HEAT_OFFSET, slotOffset, TAKEN_OFFSET, tableOffset } from '../workspace.ts';
import { moveOn } from './block-move.ts';
import { type Frame, LoopDatapath, type QuickBus, RAM, STOPS } from './loop-datapath.ts';

const [BITS, IX, EXTENDED, IY] = [0xcb, 0xdd, 0xed, 0xfd];
const OPCODES = Array.from({ length: 0x100 }, (_, opcode) => opcode);
/** The others stay in their slots. */
const LOCAL_REGISTERS: readonly Register[] = ['a', 'f', 'hl'];

export const slot = (name: keyof typeof Slot): Cell => ({ offset: slotOffset(name) });

/** Undefined for an instruction that is left to its handler. */
function caseOf(frame: Frame, opcodes: readonly number[]): (() => void) | undefined {
  const trial = new LoopDatapath({ ...frame, routine: new Routine(0), leave: () => {} });
  trial.execute(opcodes);
  return trial.needsHandler ? undefined : () => new LoopDatapath(frame).execute(opcodes);
}

/** A routine that runs the instruction at the place in the slot `code`, and says whether it did. */
function pageRoutine(parameterCount: number, write: (frame: Frame) => void): Routine {
  const routine = new Routine(parameterCount, tableOffset);
  const frame = { routine, code: slot('code'), counter: slot('counter'), cellOf: slot, leave: () => routine.return(1) };
  routine.block(GIVE_UP, () => write(frame));
  routine.return(0);
  return routine;
}

function byteAfter({ routine, code }: Frame, skip: number): Value {
  return routine.load({ ...RAM, skip }, routine.get(code));
}

function bitsRoutine(): Routine {
  return pageRoutine(0, (frame) => {
    const cases = OPCODES.map((opcode) => caseOf(frame, [BITS, opcode]));
    frame.routine.select(byteAfter(frame, 1), cases);
  });
}

/** A block instruction goes round here, for as long as it has time and has not overwritten itself. */
function repeatingCase(frame: Frame, opcode: number): () => void {
  const { routine } = frame;
  const { bulk } = formOf('extended', opcode);
  const leave: Frame['leave'] = (kind) => {
    if (kind === 'repeat') {
      const overwritten = routine.load(pairsAt(0), routine.get(frame.code)).xor((opcode << 8) | EXTENDED);
      routine.when(overwritten.isZero, () => {
        if (bulk?.work === 'move') moveOn(frame, bulk.step);
        routine.goTo('round', less(-1, routine.get(frame.counter)));
      });
    }
    frame.leave(kind);
  };
  return () => routine.loop('round', () => new LoopDatapath({ ...frame, leave }).execute([EXTENDED, opcode]));
}

function extendedRoutine(): Routine {
  return pageRoutine(0, (frame) => {
    const cases = OPCODES.map((opcode) => {
      const { template, bulk } = formOf('extended', opcode);
      if (template === '') return undefined;
      return bulk ? repeatingCase(frame, opcode) : caseOf(frame, [EXTENDED, opcode]);
    });
    frame.routine.select(byteAfter(frame, 1), cases);
  });
}

/** Serves IY too: the parameter is how far the register's slot lies beyond IX's. */
function indexedRoutine(): Routine {
  return pageRoutine(1, (plain) => {
    const { routine } = plain;
    const index = { offset: slotOffset('ix'), index: routine.parameters[0] };
    const frame = { ...plain, cellOf: (register: Register) => (register === 'ix' ? index : slot(register)) };
    const bitCases = OPCODES.map((opcode) => ((opcode & 7) === 6 ? caseOf(frame, [IX, BITS, opcode]) : undefined));
    const cases = OPCODES.map((opcode) => {
      if (opcode !== BITS)
        return formOf('ix', opcode).template.includes('IX') ? caseOf(frame, [IX, opcode]) : undefined;
      return () => {
        routine.select(byteAfter(frame, 3), bitCases);
        routine.goTo(GIVE_UP);
      };
    });
    routine.select(byteAfter(frame, 1), cases);
  });
}

/** The instructions with which a BIOS reaches the chips: LD to or from (nn), IN r,(C) and OUT (C),r. */
export function busRoutine(quickBus: QuickBus): Routine {
  return pageRoutine(0, (frame) => {
    const { routine } = frame;
    const whenIs = (skip: number, opcode: number, write: () => void): void =>
      routine.when(equal(byteAfter(frame, skip), opcode), write);
    const execute = (...opcodes: number[]): void => new LoopDatapath(frame, quickBus).execute(opcodes);
    whenIs(0, EXTENDED, () => {
      const cases = OPCODES.map((opcode) => ((opcode & 0xc6) === 0x40 ? () => execute(EXTENDED, opcode) : undefined));
      routine.select(byteAfter(frame, 1), cases);
    });
    for (const opcode of [0x2a, 0x32, 0x3a]) whenIs(0, opcode, () => execute(opcode));
  });
}

/** Adds `step` to the instruction's heat and, if it is a branch that will be taken, to that count. See coverage.ts. */
function count({ routine, code, cellOf }: Frame, wordIndex: Value, step: number): void {
  const addTo = (offset: number): void =>
    routine.store(wordsAt(offset), wordIndex, routine.load(wordsAt(offset), wordIndex).add(step));
  addTo(HEAT_OFFSET);
  const condition = routine.load(wordsAt(CONDITIONS_OFFSET), routine.load(bytesAt(0), routine.get(code)).shl(2));
  routine.when(condition, () => {
    const facts = routine.get(cellOf('f')).or(routine.get(cellOf('bc'), 0xffff).high.xor(1).isZero.shl(8));
    routine.when(facts.xor(condition.shr(16)).and(condition), () => addTo(TAKEN_OFFSET));
  });
}

/** Runs from the slot `code` until the slot `counter` is negative, or an instruction needs more than the loop. */
export function mainRoutine(): Routine {
  const routine = new Routine(0, tableOffset);
  const held = new Map<keyof typeof Slot, Cell>(
    (['code', 'counter', ...LOCAL_REGISTERS] as const).map((name) => [name, routine.local()]),
  );
  const cellOf = (name: keyof typeof Slot): Cell => held.get(name) ?? slot(name);
  const [code, counter] = [cellOf('code'), cellOf('counter')];
  const frame: Frame = { routine, code, counter, cellOf, leave: () => routine.goTo('instruction') };
  /** The quick path lasts while the counter is at least this. Raising it is how each instruction comes to be counted. */
  const floor = routine.local();
  const save = (): void => routine.setAll([...held].map(([name, cell]) => [slot(name), routine.get(cell)]));
  const restore = (): void => routine.setAll([...held].map(([name, cell]) => [cell, routine.get(slot(name))]));
  const whenCounting = (write: (wordIndex: Value) => void): void =>
    routine.when(less(-1, routine.get(slot('hotCount'))), () =>
      write(
        routine
          .get(code)
          .sub(routine.get(slot('ramOffset')))
          .word.shl(2),
      ),
    );

  const prefixCase =
    (page: Routine, ...values: number[]) =>
    (): void => {
      save();
      const isDone = routine.call(page, ...values);
      restore();
      routine.goTo(GIVE_UP, isDone.isZero);
      routine.goTo('look');
    };
  const indexed = indexedRoutine();
  const prefixCases: Record<number, () => void> = {
    [BITS]: prefixCase(bitsRoutine()),
    [EXTENDED]: prefixCase(extendedRoutine()),
    [IX]: prefixCase(indexed, 0),
    [IY]: prefixCase(indexed, slotOffset('iy') - slotOffset('ix')),
  };

  restore();
  routine.block('stop', () => {
    routine.block(GIVE_UP, () =>
      routine.loop('look', () => {
        routine.goTo('stop', less(routine.get(counter), 0));
        routine.goTo('stop', routine.load(STOPS, routine.get(code)));
        routine.set(floor, 0);
        whenCounting((wordIndex) => {
          const heat = routine.load(wordsAt(HEAT_OFFSET), wordIndex);
          routine.goTo('stop', atMost(routine.get(slot('hotCount')), heat.add(1)));
          count(frame, wordIndex, 1);
          routine.set(floor, routine.get(counter));
        });
        routine.loop('instruction', () => {
          routine.goTo('look', less(routine.get(counter), routine.get(floor)));
          routine.goTo('look', routine.load(STOPS, routine.get(code)));
          const cases = OPCODES.map((opcode) => prefixCases[opcode] ?? caseOf(frame, [opcode]));
          routine.select(byteAfter(frame, 0), cases);
        });
      }),
    );
    whenCounting((wordIndex) => count(frame, wordIndex, -1));
  });
  save();
  routine.return(0);
  return routine;
}
