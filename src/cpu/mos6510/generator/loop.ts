// The 6510's loop in WebAssembly, for the documented instructions.
import { atMost, bytesAt, type Cell, GIVE_UP, type MemoryArray, Routine, wordsAt } from '../../generator/routine.ts';
import { Value } from '../../value.ts';
import { MAP_CODE_LIMITS, PORT_BYTES } from '../address-map.ts';
import { OPCODES, type Opcode } from '../opcodes.ts';
import { OFFSETS } from '../workspace.ts';
import { type Frame, frameOf, type QuickBus, reachesBus, slot } from './frame.ts';
import { WasmDatapath } from './wasm-datapath.ts';

interface LoopFrame extends Frame {
  /** The instruction's place in the buffer, whose low 16 bits are PC. */
  readonly code: Cell;
  /** The loop runs on while `code` is below this. */
  readonly codeLimit: Cell;
}

/** The changes that put the loop at this address. It runs nothing in the port, nor where `stop` has its top bit set. */
function goingTo({ routine, cellOf, code, codeLimit }: LoopFrame, pc: Value, stop: Value | 0): [Cell, Value][] {
  const limit = routine.load(wordsAt(OFFSETS.maps + MAP_CODE_LIMITS), routine.get(cellOf('map')).add(pc.high.shl(2)));
  return [
    [code, limit.and(~0xffff).or(pc)],
    [
      codeLimit,
      limit.or(
        pc
          .sub(PORT_BYTES)
          .or(stop)
          .and(1 << 31),
      ),
    ],
  ];
}

/** One case of the loop, which finds its operands when it runs. */
class LoopDatapath extends WasmDatapath<LoopFrame> {
  private readonly code = this.routine.get(this.frame.code);

  protected addressAt(offset: number): Value {
    return this.code.add(offset).word;
  }

  protected codeAt(offset: number, array: MemoryArray): Value {
    return this.routine.load({ ...array, skip: offset }, this.code);
  }

  protected goOn(length: number): void {
    // The instruction may have changed the map.
    if (this.quickBus) this.jump(this.addressAt(length));
    else this.leave([[this.frame.code, this.code.add(length)]]);
  }

  jump(target: Value): void {
    this.leave(goingTo(this.frame, target, Value.of(0).sub(this.routine.load(bytesAt(OFFSETS.entries), target))));
  }

  private leave(moves: [Cell, Value][]): void {
    this.end(moves);
    this.routine.goTo('instruction');
  }
}

function caseOf(frame: LoopFrame, opcode: Opcode, quickBus: QuickBus): (() => void) | undefined {
  const trial = new LoopDatapath({ ...frame, routine: new Routine(0) });
  trial.execute(opcode);
  if (trial.needsHandler || !opcode.documented) return undefined;
  if (!reachesBus(opcode)) return () => new LoopDatapath(frame).execute(opcode);
  return () => {
    frame.routine.block(GIVE_UP, () => new LoopDatapath(frame).execute(opcode));
    new LoopDatapath(frame, quickBus).execute(opcode);
  };
}

/** Runs until the budget is spent, an instruction needs its handler, or one jumps to known code. */
function loopRoutine(quickBus: QuickBus): Routine {
  const routine = new Routine(0);
  const { save, ...common } = frameOf(routine, ['budget', 'map', 'nz']);
  const [code, codeLimit] = [routine.local(), routine.local()];
  const frame = { ...common, code, codeLimit };
  routine.setAll(goingTo(frame, routine.get(slot('pc'), 0xffff), 0));
  routine.block(GIVE_UP, () =>
    routine.loop('instruction', () => {
      routine.goTo(GIVE_UP, atMost(routine.get(frame.cellOf('budget')), 0));
      routine.goTo(GIVE_UP, atMost(routine.get(codeLimit), routine.get(code)));
      const cases = OPCODES.map((opcode) => caseOf(frame, opcode, quickBus));
      routine.select(routine.load(bytesAt(0), routine.get(code)), cases);
    }),
  );
  save();
  routine.set(slot('pc'), routine.get(code).word);
  routine.return(0);
  return routine;
}

/** Runs the loop and the `known` code by turns, until the budget is spent or an instruction needs its handler. */
export function mos6510Routine(quickBus: QuickBus, known: Routine): Routine {
  const routine = new Routine(0);
  const loop = loopRoutine(quickBus);
  const budget = (): Value => routine.get(slot('budget'));
  routine.block('done', () =>
    routine.loop('again', () => {
      const before = budget();
      routine.call(loop);
      routine.goTo('done', atMost(budget(), 0));
      routine.goTo('done', routine.load(bytesAt(OFFSETS.entries), routine.get(slot('pc'))).isZero);
      routine.call(known);
      routine.goTo('done', atMost(budget(), 0));
      routine.goTo('again', budget().sub(before));
    }),
  );
  routine.return(0);
  return routine;
}
