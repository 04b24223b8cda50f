import {
  bytesAt,
  type Cell,
  equal,
  GIVE_UP,
  less,
  type MemoryArray,
  pairsAt,
  type Routine,
} from '../../generator/routine.ts';
import { CODE_MARKS_OFFSET } from '../../shared-ram.ts';
import { type Operand, Value } from '../../value.ts';
import { MAP_MASKS, MAP_READS, MAP_WRITES, ON_BUS, type PageMapping, PORT_BYTES, RAM_PAGE } from '../address-map.ts';
import { type Datapath, REGISTER_BITS, type Register, type Signal } from '../datapath.ts';
import { execute } from '../instructions/execute.ts';
import type { Opcode } from '../opcodes.ts';
import { OFFSETS } from '../workspace.ts';
import { blockOf, type Frame, type QuickBus, type SlotName } from './frame.ts';

const RAM = bytesAt(0);

/** Writes one instruction as WebAssembly, for when its data lie in memory, or else on a `quickBus`. */
export abstract class WasmDatapath<Site extends Frame> implements Datapath {
  /** The instruction is none for the loop, and what has been written is useless. */
  needsHandler = false;
  protected readonly routine: Routine;
  private readonly initial = new Map<Register, Value>();
  private changed = new Map<Register, Value>();
  /** Writes wait for the end, when the instruction can no longer give up. */
  private readonly writes: { place: Value; byte: Value }[] = [];
  /** Negative if a read in passing may have reached the bus. The access that follows tests it along with its own. */
  private passedBlock = Value.of(0);
  private fetched = 1;
  private cycles = Value.of(1);
  private ended = false;

  constructor(
    protected readonly frame: Site,
    protected readonly quickBus?: QuickBus,
  ) {
    this.routine = frame.routine;
  }

  execute(opcode: Opcode): void {
    execute(this, opcode);
    if (!this.ended) this.goOn(this.fetched);
  }

  /** Both this and `goOn` must call `end`. */
  abstract jump(target: Value): void;
  protected abstract goOn(length: number): void;
  /** The offsets count from the opcode. */
  protected abstract addressAt(offset: number): Value;
  protected abstract codeAt(offset: number, array: MemoryArray): Value;

  /** Undefined if it must be looked up in the map. The first two pages are always RAM, but for the port. */
  protected mappingAt(address: Value): PageMapping | undefined {
    const page = address.high.constant;
    if (page === 0) this.routine.goTo(GIVE_UP, less(address, PORT_BYTES));
    return page === 0 || page === 1 ? RAM_PAGE : undefined;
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
    return this.addressAt(this.fetched);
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
    return this.routine.load(RAM, this.locate(address, 'readBlock').place);
  }

  readPointer(address: Value): Value {
    this.idle(2);
    this.routine.goTo(GIVE_UP, equal(address.low, 0xff));
    return this.routine.load(pairsAt(0), this.locate(address, 'readBlock').place);
  }

  readInPassing(address: Value, happens: Operand): void {
    this.idle(happens);
    const block = address.high.constant === undefined ? undefined : this.mappingAt(address.or(0xff))?.readBlock;
    this.passedBlock = block === undefined ? blockOf(this.frame, MAP_READS, address.high) : Value.of(block);
  }

  write(address: Value, byte: Value): void {
    const { routine, frame } = this;
    this.idle(1);
    if (this.quickBus) {
      this.quickBus.write(frame, address, this.isPort(address), byte);
      return;
    }
    const { place, mask } = this.locate(address, 'writeBlock');
    routine.goTo(GIVE_UP, routine.load(bytesAt(CODE_MARKS_OFFSET), place));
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

  /** Makes the instruction's changes, and these. */
  protected end(moves: [Cell, Value][]): void {
    const { frame, routine } = this;
    const budget = routine.get(frame.cellOf('budget')).sub(this.cycles);
    const changes: [SlotName, Value][] = [...this.changed, ['budget', budget]];
    if (this.changed.has('maskLags')) changes.push(['maskLagBudget', budget]);
    for (const { place, byte } of this.writes) routine.store(RAM, place, byte);
    routine.setAll([...changes.map(([name, value]) => [frame.cellOf(name), value] as const), ...moves]);
    this.ended = true;
  }

  private fetch(array: MemoryArray, bytes: number): Value {
    const value = this.codeAt(this.fetched, array);
    this.fetched += bytes;
    this.idle(bytes);
    return value;
  }

  /** Gives up unless the address is the port's, for the zero page's modes, or else one on the bus. */
  private isPort(address: Value): boolean {
    const isPort = address.high.constant === 0;
    const isLookedUp = !isPort && this.mappingAt(address)?.readBlock !== ON_BUS;
    if (isLookedUp) this.routine.goTo(GIVE_UP, less(-1, blockOf(this.frame, MAP_READS, address.high)));
    return isPort;
  }

  private locate(address: Value, access: 'readBlock' | 'writeBlock'): { place: Value; mask: Operand } {
    const { routine, frame, passedBlock } = this;
    const mapping = this.mappingAt(address);
    if (mapping) {
      // The stack's accesses follow a read in passing at PC, where there is memory.
      if (address.high.constant !== 1) routine.goTo(GIVE_UP, less(passedBlock.or(mapping[access]), 0));
      return { place: address.add(mapping[access] << 16), mask: mapping.mask };
    }
    const block = blockOf(frame, access === 'readBlock' ? MAP_READS : MAP_WRITES, address.high);
    routine.goTo(GIVE_UP, less(block.or(address.sub(PORT_BYTES)).or(passedBlock), 0));
    const mask = routine.load(bytesAt(OFFSETS.maps + MAP_MASKS), routine.get(frame.cellOf('map')).add(address.high));
    return { place: block.add(address), mask };
  }
}
