import { ScriptFetcher } from '../../generator/script-fetcher.ts';
import { ScriptWriter } from '../../generator/script-writer.ts';
import { type Operand, pair, type Table, Value } from '../../value.ts';
import {
  type ByteOrder,
  type Datapath,
  type JumpKind,
  MEMORY_T_STATES,
  PORT_T_STATES,
  REGISTER_BITS,
  type Register,
} from '../datapath.ts';
import { opcodeFetch } from '../instructions/decode.ts';
import { FLAG_TABLES } from '../instructions/flags.ts';
import type { Form, Page } from '../instructions/form.ts';
import { Slot } from '../slots.ts';

export const tableName = (table: Table): string => `FLAGS_${FLAG_TABLES.indexOf(table)}`;

/** The body of the JavaScript handler for one opcode of one page. */
export function handlerBody(page: Page, form: Form): string {
  if (form.startsAfresh) return `s[${Slot.q}] = 0; return (next - 1) & 65535;`;
  const cpu = new ScriptDatapath(page);
  form.execute(cpu);
  return cpu.finish(form.nextPage);
}

/** Registers change when the instruction ends, so a bus call sees them as they were before it. */
class ScriptDatapath extends ScriptFetcher implements Datapath {
  private readonly script = new ScriptWriter(tableName);
  private readonly initial = new Map<Register, Value>();
  private changed = new Map<Register, Value>();
  private tStates: number;
  private refreshes: number;
  private ended = false;

  constructor(page: Page) {
    super();
    ({ tStates: this.tStates, refreshes: this.refreshes } = opcodeFetch(page));
    this.script.parameter(this.next, 'next');
  }

  get(register: Register): Value {
    if (register === 'r') return this.load('r').or(this.loadRefreshes().add(this.refreshes).and(0x7f));
    return this.changed.get(register) ?? this.load(register);
  }

  set(register: Register, value: Operand): void {
    if (register === 'r') {
      this.script.statement(`s[${Slot.refreshes}] = `, Value.of(value), ';');
      this.refreshes = 0;
    }
    this.changed.set(register, register === 'r' ? Value.of(value).and(0x80) : Value.of(value));
  }

  setFlags(value: Value): void {
    this.set('f', value);
    this.set('q', value);
  }

  read(address: Value): Value {
    return this.take('read', address, MEMORY_T_STATES);
  }

  readWord(address: Value): Value {
    const low = this.read(address);
    return pair(this.read(address.add(1).word), low);
  }

  write(address: Value, byte: Value): void {
    this.give('write', address, byte, MEMORY_T_STATES);
  }

  writeWord(address: Value, word: Value, order: ByteOrder): void {
    if (order === 'lowFirst') this.write(address, word.low);
    this.write(address.add(1).word, word.high);
    if (order === 'highFirst') this.write(address, word.low);
  }

  input(port: Value): Value {
    return this.take('core.input', port, PORT_T_STATES);
  }

  output(port: Value, byte: Value): void {
    this.give('core.output', port, byte, PORT_T_STATES);
  }

  idle(tStates: number): void {
    this.tStates += tStates;
  }

  jump(target: Value, kind: JumpKind): void {
    if (!this.changed.has('q')) this.set('q', 0);
    this.storeRegisters();
    this.leave(target, kind);
    this.ended = true;
  }

  branch(condition: Value, taken: () => void): void {
    const { tStates } = this;
    const changed = new Map(this.changed);
    this.script.statement('if (', condition, ' !== 0) {');
    taken();
    this.script.statement('}');
    this.changed = changed;
    this.tStates = tStates;
    this.ended = false;
  }

  halt(): void {
    this.script.statement('core.halt();');
  }

  finish(nextPage: Page | undefined): string {
    if (nextPage !== undefined) {
      this.storeRegisters();
      this.count();
      this.tStates = 0;
      const opcode = this.take('read', this.next, opcodeFetch(nextPage).tStates);
      const handlers = `(${nextPage}Page ??= ${nextPage}Handlers(core))`;
      this.script.statement(`return ${handlers}[`, opcode, '](', this.next.add(1).word, ');');
    } else if (!this.ended) this.jump(this.nextAddress(), 'jump');
    return this.script.finish();
  }

  private leave(target: Value, kind: JumpKind): void {
    this.count();
    if (kind === 'repeat') this.script.statement('return core.repeatAt(', target, ');');
    else this.script.statement('return ', target, ';');
  }

  private load(register: Register): Value {
    let value = this.initial.get(register);
    if (value === undefined) {
      value = Value.input(REGISTER_BITS[register]);
      this.script.preload(value, `s[${Slot[register]}]`);
      this.initial.set(register, value);
    }
    return value;
  }

  private loadRefreshes(): Value {
    const value = Value.input(-1);
    this.script.preload(value, `s[${Slot.refreshes}]`);
    return value;
  }

  private take(access: string, address: Value, tStates: number): Value {
    const byte = Value.input(0xff);
    this.tStates += tStates;
    this.script.define(byte, `${access}(`, address, `, ${this.tStates})`);
    return byte;
  }

  private give(access: string, address: Value, byte: Value, tStates: number): void {
    this.tStates += tStates;
    this.script.statement(`${access}(`, address, ', ', byte, `, ${this.tStates});`);
  }

  private storeRegisters(): void {
    for (const [register, value] of this.changed) {
      if (value !== this.initial.get(register)) this.script.statement(`s[${Slot[register]}] = `, value, ';');
    }
  }

  private count(): void {
    if (this.refreshes > 0) this.script.statement(`s[${Slot.refreshes}]++;`);
    this.script.statement(`s[${Slot.tStatesLeft}] -= ${this.tStates};`);
  }
}
