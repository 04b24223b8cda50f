import {
  bytesAt,
  type Cell,
  equal,
  GIVE_UP,
  less,
  type MemoryArray,
  pairsAt,
  type Routine,
  wordsAt,
} from '../../generator/routine.ts';
import { CODE_MARKS_OFFSET } from '../../shared-ram.ts';
import { type Operand, Value } from '../../value.ts';
import { Op } from '../../wasm.ts';
import { MAP_CODE_LIMITS, MAP_MASKS, MAP_READS, MAP_WRITES, PORT_BYTES } from '../address-map.ts';
import { type Datapath, REGISTER_BITS, type Register, type Signal } from '../datapath.ts';
import { execute } from '../instructions/execute.ts';
import type { Opcode } from '../opcodes.ts';
import { OFFSETS, type Slot } from '../workspace.ts';

const RAM = bytesAt(0);

/** The routine that an instruction is written into. */
export interface Frame {
  readonly routine: Routine;
  /** The instruction's place in the buffer, whose low 16 bits are PC. */
  readonly code: Cell;
  /** The loop may run on while `code` is below this. */
  readonly codeLimit: Cell;
  /** Holds nothing from one instruction to the next. */
  readonly scratch: Cell;
  cellOf(name: keyof typeof Slot): Cell;
  /** Goes on, once the cells have been changed. */
  leave(): void;
}

/** The machine's code for those accesses to the bus that need no call. For any other it goes to GIVE_UP. */
export interface QuickBus {
  /** `isPort` says that the address is the port's, and not a chip's. */
  read(frame: Frame, address: Value, isPort: boolean): Value;
  write(frame: Frame, address: Value, isPort: boolean, byte: Value): void;
}

/** The entry of a table in the current map. A block's number comes as its offset, which is negative for the bus. */
export function blockOf({ routine, cellOf }: Pick<Frame, 'routine' | 'cellOf'>, table: number, page: Value): Value {
  const entries: MemoryArray = { ...bytesAt(OFFSETS.maps + table), load: Op.loadSignedByte };
  return routine.load(entries, routine.get(cellOf('map')).add(page)).shl(16);
}

/** The changes that put the loop at this address. It runs nothing in the port. */
export function goingTo({ routine, cellOf, code, codeLimit }: Frame, pc: Value): [Cell, Value][] {
  const limit = routine.load(wordsAt(OFFSETS.maps + MAP_CODE_LIMITS), routine.get(cellOf('map')).add(pc.high.shl(2)));
  return [
    [code, limit.and(~0xffff).or(pc)],
    [codeLimit, limit.or(pc.sub(PORT_BYTES).and(1 << 31))],
  ];
}

/** Writes instructions for when their bytes and their data lie in memory, or else their operand is on a `quickBus`. */
export class LoopDatapath implements Datapath {
  /** The instruction is none for the loop, and what has been written is useless. */
  needsHandler = false;
  private readonly routine: Routine;
  private readonly code: Value;
  private readonly initial = new Map<Register, Value>();
  private changed = new Map<Register, Value>();
  /** Writes wait for the end, when the instruction can no longer give up. */
  private readonly writes: { place: Value; byte: Value }[] = [];
  /** Negative if a read in passing may have reached the bus. The access that follows tests it along with its own. */
  private passedBlock = Value.of(0);
  private fetched = 0;
  private cycles = Value.of(0);
  private ended = false;
  private mayChangeMap = false;

  constructor(
    private readonly frame: Frame,
    private readonly quickBus?: QuickBus,
  ) {
    this.routine = frame.routine;
    this.code = this.routine.get(frame.code);
  }

  /** Of several instructions, only the last may write or jump. */
  execute(opcodes: readonly Opcode[]): void {
    for (const opcode of opcodes) {
      this.fetched++;
      this.idle(1);
      execute(this, opcode);
    }
    if (this.ended) return;
    if (this.mayChangeMap) this.jump(this.nextAddress());
    else this.end([[this.frame.code, this.code.add(this.fetched)]]);
  }

  get(register: Register): Value {
    const value = this.initial.get(register) ?? this.routine.get(this.frame.cellOf(register), REGISTER_BITS[register]);
    this.initial.set(register, value);
    return this.changed.get(register) ?? value;
  }

  set(register: Register, value: Operand): void {
    this.changed.set(register, Value.of(value));
  }

  nextAddress(): Value {
    return this.code.add(this.fetched).word;
  }

  fetchByte(): Value {
    for (const { place } of this.writes) this.routine.goTo(GIVE_UP, equal(place, this.nextAddress()));
    return this.fetch(RAM, 1);
  }

  fetchWord(): Value {
    return this.fetch(pairsAt(0), 2);
  }

  read(address: Value): Value {
    this.idle(1);
    if (this.quickBus) return this.quickBus.read(this.frame, address, this.isPort(address));
    return this.routine.load(RAM, this.placeOf(address, MAP_READS));
  }

  readPointer(address: Value): Value {
    this.idle(2);
    this.routine.goTo(GIVE_UP, equal(address.low, 0xff));
    return this.routine.load(pairsAt(0), this.placeOf(address, MAP_READS));
  }

  readInPassing(address: Value, happens: Operand): void {
    this.idle(happens);
    this.passedBlock = blockOf(this.frame, MAP_READS, address.high);
  }

  write(address: Value, byte: Value): void {
    const { routine, frame } = this;
    this.idle(1);
    if (this.quickBus) {
      this.mayChangeMap = this.isPort(address);
      this.quickBus.write(frame, address, this.mayChangeMap, byte);
      return;
    }
    const place = this.placeOf(address, MAP_WRITES);
    routine.goTo(GIVE_UP, routine.load(bytesAt(CODE_MARKS_OFFSET), place));
    const mapIndex = routine.get(frame.cellOf('map')).add(address.high);
    const mask = place === address ? 0xff : routine.load(bytesAt(OFFSETS.maps + MAP_MASKS), mapIndex);
    this.writes.push({ place, byte: byte.and(mask) });
  }

  writeBack(): void {
    this.idle(1);
  }

  idle(cycles: Operand): void {
    this.cycles = this.cycles.add(cycles);
  }

  isWatched(address: Value): Value {
    return this.routine.load(bytesAt(OFFSETS.watches), address);
  }

  signal(_: Signal, condition: Operand): void {
    this.needsHandler ||= typeof condition === 'number';
    this.routine.goTo(GIVE_UP, Value.of(condition));
  }

  jump(target: Value): void {
    this.end(goingTo(this.frame, target));
  }

  branch(condition: Value, taken: () => void): void {
    const { cycles, changed } = this;
    this.changed = new Map(changed);
    this.routine.when(condition, taken);
    this.changed = changed;
    this.cycles = cycles;
    this.ended = false;
  }

  branchRarely(condition: Value): void {
    this.routine.goTo(GIVE_UP, condition);
  }

  private end(moves: [Cell, Value][]): void {
    const { frame, routine } = this;
    const budget = routine.get(frame.cellOf('budget')).sub(this.cycles);
    const changes: [keyof typeof Slot, Value][] = [...this.changed, ['budget', budget]];
    if (this.changed.has('maskLags')) changes.push(['maskLagBudget', budget]);
    for (const { place, byte } of this.writes) routine.store(RAM, place, byte);
    routine.setAll([...changes.map(([name, value]) => [frame.cellOf(name), value] as const), ...moves]);
    frame.leave();
    this.ended = true;
  }

  private fetch(array: MemoryArray, bytes: number): Value {
    const value = this.routine.load({ ...array, skip: this.fetched }, this.code);
    this.fetched += bytes;
    this.idle(bytes);
    return value;
  }

  /** Gives up unless the address is the port's, for the zero page's modes, or else one on the bus. */
  private isPort(address: Value): boolean {
    const isPort = address.high.constant === 0;
    if (!isPort) this.routine.goTo(GIVE_UP, less(-1, blockOf(this.frame, MAP_READS, address.high)));
    return isPort;
  }

  /** The first two pages are always RAM. */
  private placeOf(address: Value, table: number): Value {
    const page = address.high.constant;
    if (page === 0) this.routine.goTo(GIVE_UP, less(address, PORT_BYTES));
    if (page === 0 || page === 1) return address;
    const block = blockOf(this.frame, table, address.high);
    this.routine.goTo(GIVE_UP, less(block.or(address.sub(PORT_BYTES)).or(this.passedBlock), 0));
    this.passedBlock = Value.of(0);
    return block.add(address);
  }
}
