import { bytesAt, type Cell, GIVE_UP, type MemoryArray, pairsAt, type Routine } from '../../generator/routine.ts';
import { CODE_MARKS_OFFSET } from '../../shared-ram.ts';
import { type Operand, pair, Value } from '../../value.ts';
import {
  type Datapath,
  type JumpKind,
  MEMORY_T_STATES,
  PORT_T_STATES,
  REGISTER_BITS,
  type Register,
} from '../datapath.ts';
import { formOf, opcodeFetch } from '../instructions/decode.ts';
import type { Page } from '../instructions/form.ts';
import { Stop } from '../stops.ts';
import { STOPS_OFFSET, slotOffset } from '../workspace.ts';

/**
 * A loop counts T-states and refreshes in one word, downwards. The refreshes have this many bits at its low end, and it
 * turns negative when no T-states are left.
 */
export const REFRESH_BITS = 14;

export const RAM = bytesAt(0);
export const STOPS = bytesAt(STOPS_OFFSET);

/** The routine that an instruction is written into. */
export interface Frame {
  readonly routine: Routine;
  /** The instruction's place in RAM. */
  readonly code: Cell;
  readonly counter: Cell;
  cellOf(register: Register): Cell;
  /** Goes on, once the cells have been changed. */
  leave(kind: JumpKind): void;
}

/** The machine's code for those accesses that need no call. For any other it goes to GIVE_UP. */
export interface QuickBus {
  /** Must change nothing, as the instruction may yet give up. */
  read(routine: Routine, address: Value): Value;
  write(routine: Routine, address: Value, byte: Value, nextAddress: Value): void;
  /** Follows an instruction that has used this bus, with all of the processor in its slots. It may set `awaitsBus`. */
  afterAccess(routine: Routine): void;
  /** Goes on from there, once the bus has been served. */
  resume(routine: Routine): void;
  /** For a watch that needs no report. `pass` runs the instruction there, or gives up. */
  passWatch(routine: Routine, pass: () => void): void;
}

/** Writes one instruction, for when its bytes lie in plain RAM, and its data too or else on a `quickBus`. */
export class LoopDatapath implements Datapath {
  /** The instruction is none for a loop, and what has been written is useless. */
  needsHandler = false;
  private readonly routine: Routine;
  private readonly code: Value;
  private readonly ramOffset: Value;
  private readonly initial = new Map<Register, Value>();
  private changed = new Map<Register, Value>();
  private fetched = 0;
  private tStates = 0;
  private refreshes = 0;
  private ended = false;

  constructor(
    private readonly frame: Frame,
    private readonly quickBus?: QuickBus,
  ) {
    this.routine = frame.routine;
    this.code = this.routine.get(frame.code, 0xffff);
    this.ramOffset = this.routine.get({ offset: slotOffset('ramOffset') }, 0xff00);
  }

  /** Takes the prefixes and the opcode. */
  execute(opcodes: readonly number[]): void {
    let page: Page | undefined = 'main';
    for (const opcode of opcodes) {
      if (page === undefined) throw new Error(`${opcodes} is more than one instruction`);
      const form = formOf(page, opcode);
      const { tStates, refreshes } = opcodeFetch(page);
      this.tStates += tStates;
      this.refreshes += refreshes;
      this.fetched++;
      form.execute(this);
      page = form.nextPage;
    }
    if (!this.ended) this.end(this.code.add(this.fetched), 'jump');
  }

  get(register: Register): Value {
    this.needsHandler ||= register === 'r';
    const value = this.initial.get(register) ?? this.routine.get(this.frame.cellOf(register), REGISTER_BITS[register]);
    this.initial.set(register, value);
    return this.changed.get(register) ?? value;
  }

  set(register: Register, value: Operand): void {
    this.needsHandler ||= register === 'r';
    this.changed.set(register, Value.of(value));
  }

  setFlags(value: Value): void {
    this.set('f', value);
    this.set('q', value);
  }

  nextAddress(): Value {
    return this.code.add(this.fetched).sub(this.ramOffset).word;
  }

  fetchByte(): Value {
    return this.fetch(bytesAt, 1);
  }

  fetchWord(): Value {
    return this.fetch(pairsAt, 2);
  }

  read(address: Value): Value {
    this.tStates += MEMORY_T_STATES;
    if (!this.quickBus) return this.routine.load(RAM, this.plainPlace(address));
    return this.quickBus.read(this.routine, this.expectBus(address));
  }

  readWord(address: Value): Value {
    if (this.quickBus) return pair(this.read(address.add(1).word), this.read(address));
    this.tStates += 2 * MEMORY_T_STATES;
    return this.routine.load(pairsAt(0), this.plainPlace(address));
  }

  write(address: Value, byte: Value): void {
    if (!this.quickBus) this.store(bytesAt, 1, address, byte);
    else this.writeToBus(this.expectBus(address), byte, MEMORY_T_STATES);
  }

  writeWord(address: Value, word: Value): void {
    this.store(pairsAt, 2, address, word);
  }

  input(port: Value): Value {
    this.needsHandler ||= !this.quickBus;
    this.tStates += PORT_T_STATES;
    return this.quickBus?.read(this.routine, port) ?? Value.of(0);
  }

  output(port: Value, byte: Value): void {
    this.needsHandler ||= !this.quickBus;
    this.writeToBus(port, byte, PORT_T_STATES);
  }

  halt(): void {
    this.needsHandler = true;
  }

  idle(tStates: number): void {
    this.tStates += tStates;
  }

  jump(target: Value, kind: JumpKind): void {
    this.end(kind === 'repeat' ? this.code : this.placeOf(target), kind);
  }

  branch(condition: Value, taken: () => void): void {
    const { tStates, changed } = this;
    const known = new Set(this.initial.keys());
    this.changed = new Map(changed);
    this.routine.when(condition, taken);
    for (const register of this.initial.keys()) if (!known.has(register)) this.initial.delete(register);
    this.changed = changed;
    this.tStates = tStates;
    this.ended = false;
  }

  /** An instruction may also have been given up for a code mark. */
  private expectBus(address: Value): Value {
    this.routine.goTo(GIVE_UP, this.routine.load(STOPS, this.placeOf(address)).and(Stop.data).isZero);
    return address;
  }

  private writeToBus(address: Value, byte: Value, tStates: number): void {
    this.quickBus?.write(this.routine, address, byte, this.nextAddress());
    this.tStates += tStates;
  }

  private placeOf(address: Value): Value {
    return address.add(this.ramOffset).word;
  }

  private plainPlace(address: Value): Value {
    const place = this.placeOf(address);
    this.routine.goTo(GIVE_UP, this.routine.load(STOPS, place).and(Stop.data));
    return place;
  }

  private fetch(array: (offset: number) => MemoryArray, bytes: number): Value {
    const value = this.routine.load({ ...array(0), skip: this.fetched }, this.code);
    this.fetched += bytes;
    this.tStates += bytes * MEMORY_T_STATES;
    return value;
  }

  private store(array: (offset: number) => MemoryArray, bytes: number, address: Value, value: Value): void {
    const { routine } = this;
    const place = this.placeOf(address);
    routine.goTo(
      GIVE_UP,
      routine
        .load(STOPS, place)
        .and(Stop.data)
        .or(routine.load(array(CODE_MARKS_OFFSET), place)),
    );
    routine.store(array(0), place, value);
    this.tStates += bytes * MEMORY_T_STATES;
  }

  private end(code: Value, kind: JumpKind): void {
    const { frame, routine } = this;
    if (!this.changed.has('q')) this.set('q', 0);
    const changes = [...this.changed].filter(([register, value]) => value !== this.initial.get(register));
    routine.setAll([
      ...changes.map(([register, value]) => [frame.cellOf(register), value] as const),
      [frame.code, code],
      [frame.counter, routine.get(frame.counter).sub((this.tStates << REFRESH_BITS) + this.refreshes)],
    ]);
    frame.leave(kind);
    this.ended = true;
  }
}
