import { type Operand, pair, Value } from '../../value.ts';
import { type Datapath, type JumpKind, MEMORY_T_STATES, REGISTER_BITS, type Register } from '../datapath.ts';
import { formOf, opcodeFetch } from '../instructions/decode.ts';
import type { Form, Page } from '../instructions/form.ts';
import { Gates } from './gates.ts';
import { isPlain } from './plain-ram.ts';
import { type Access, type CodeView, type Exit, LAZY_REGISTERS, type Statement, type Trace } from './trace.ts';

const NOTHING = Value.of(0);

const forms: Partial<Record<Page, Form[]>> = {};

function knownForm(page: Page, opcode: number): Form {
  forms[page] ??= [];
  forms[page][opcode] ??= formOf(page, opcode);
  return forms[page][opcode];
}

/** Records instructions as the statements of one trace. */
export class Recorder implements Datapath {
  readonly trace: Trace;
  /** The addresses of the bytes that the translation takes as constant. */
  readonly dependencies: number[] = [];
  /** The address after the bytes fetched so far. */
  next: number;
  /** The last instruction jumped, whatever the flags. */
  ended = false;
  /** The last instruction is one for the interpreter. The trace is then of no use. */
  refused = false;

  private statements: Statement[] = [];
  private readonly initial = new Map<Register, Value>();
  private changes = new Map<Register, Value>();
  private tStates = 0;
  private refreshes = 0;
  private setsFlags = false;
  /** Back to the start of the current instruction, which has written nothing when it finds that it cannot go on. */
  private retreat: Exit;
  private gates: Gates;

  constructor(
    private readonly view: CodeView,
    address: number,
    /** Operands here are not taken as constant. */
    private readonly storedPlaces?: Set<number>,
  ) {
    this.next = address;
    this.trace = { address, statements: this.statements, inputs: new Map(), leadingTStates: 0, bulk: undefined };
    this.retreat = this.exit(Value.of(address), 'retreat');
    this.gates = new Gates(this.retreat);
  }

  addInstruction(): void {
    const isFirst = this.tStates === 0;
    this.retreat = this.exit(Value.of(this.next), 'retreat');
    this.trace.leadingTStates = this.tStates;
    this.setsFlags = false;
    for (let page: Page | undefined = 'main'; page !== undefined; ) {
      const opcode = this.takeStableByte();
      const form = knownForm(page, opcode ?? 0);
      this.refused ||= opcode === undefined || form.startsAfresh === true;
      if (this.refused) return;
      this.tStates += opcodeFetch(page).tStates;
      this.refreshes += opcodeFetch(page).refreshes;
      if (isFirst) this.trace.bulk = form.bulk;
      form.execute(this);
      page = form.nextPage;
    }
    if (this.ended) return;
    if (!this.setsFlags) this.set('q', 0);
    for (const [register, value] of this.changes) {
      if (!LAZY_REGISTERS.includes(register) && !this.retreat.changes.some((change) => change[1] === value)) {
        this.statements.push({ kind: 'keep', value });
      }
    }
  }

  /** If the last instruction jumped to a constant address that `mayTake` accepts, the trace goes on there. */
  followJump(mayTake: (address: number) => boolean): void {
    const last = this.statements.at(-1);
    const address = this.ended && last?.kind === 'exit' ? last.target.constant : undefined;
    if (address === undefined || !mayTake(address)) return;
    this.statements.pop();
    this.next = address;
    this.ended = false;
  }

  /** Ends the trace before the next instruction. */
  finish(): Trace {
    if (!this.ended) this.statements.push(this.exit(Value.of(this.next), 'jump'));
    return this.trace;
  }

  get(register: Register): Value {
    // R counts as instructions go by, which a trace adds up only at its exits.
    this.refused ||= register === 'r';
    let value = this.changes.get(register) ?? this.initial.get(register);
    if (value === undefined) {
      value = Value.input(REGISTER_BITS[register]);
      this.initial.set(register, value);
      this.trace.inputs.set(value, register);
    }
    return value;
  }

  set(register: Register, value: Operand): void {
    this.refused ||= register === 'r';
    if (value === this.initial.get(register)) this.changes.delete(register);
    else this.changes.set(register, Value.of(value));
  }

  setFlags(value: Value): void {
    this.set('f', value);
    this.set('q', value);
    this.setsFlags = true;
  }

  nextAddress(): Value {
    return Value.of(this.next);
  }

  /** An operand that the program keeps rewriting is read when the instruction runs. */
  fetchByte(): Value {
    const address = Value.of(this.next);
    const byte = this.takeStableByte(this.storedPlaces);
    if (byte === undefined) return this.read(address);
    this.idle(MEMORY_T_STATES);
    return Value.of(byte);
  }

  fetchWord(): Value {
    const low = this.fetchByte();
    return pair(this.fetchByte(), low);
  }

  read(address: Value): Value {
    return this.readRam(address, false);
  }

  readWord(address: Value): Value {
    return this.readRam(address, true);
  }

  write(address: Value, byte: Value): void {
    this.writeRam(address, byte, false);
  }

  writeWord(address: Value, word: Value): void {
    this.writeRam(address, word, true);
  }

  input(): Value {
    this.refused = true;
    return NOTHING;
  }

  output(): void {
    this.refused = true;
  }

  halt(): void {
    this.refused = true;
  }

  idle(tStates: number): void {
    this.tStates += tStates;
  }

  jump(target: Value, kind: JumpKind): void {
    if (!this.setsFlags) this.set('q', 0);
    this.statements.push(this.exit(target, kind));
    this.ended = true;
  }

  branch(condition: Value, taken: () => void): void {
    const { statements, tStates, setsFlags, gates } = this;
    const changes = new Map(this.changes);
    this.statements = [];
    this.gates = gates.forBranch();
    taken();
    statements.push({ kind: 'if', value: condition, body: this.statements });
    Object.assign(this, { statements, tStates, setsFlags, gates, changes, ended: false });
  }

  private exit(target: Value, how: Exit['how']): Exit {
    return { kind: 'exit', how, target, changes: [...this.changes], tStates: this.tStates, refreshes: this.refreshes };
  }

  private takeStableByte(distrusted?: Set<number>): number | undefined {
    const isDistrusted = distrusted?.has((this.next + this.view.ramOffset) & 0xffff);
    const byte = isDistrusted ? undefined : this.view.stableByte(this.next);
    if (byte !== undefined) this.dependencies.push(this.next);
    this.next = (this.next + 1) & 0xffff;
    return byte;
  }

  private access(address: Value, wide: boolean, isStore: boolean): Access {
    const length = wide ? 2 : 1;
    const place = address.constant === undefined ? undefined : (address.constant + this.view.ramOffset) & 0xffff;
    const plainPlace = place !== undefined && isPlain(this.view, place, length) ? place : undefined;
    // Within a trace more addresses are constant than in one instruction alone. Those retreat when they run.
    this.refused ||= this.trace.leadingTStates === 0 && place !== plainPlace;
    this.idle(length * MEMORY_T_STATES);
    const request = { address: plainPlace ?? address, wide, isStore, stackPointer: this.initial.get('sp') };
    return this.gates.admit(request, this.statements, this.retreat);
  }

  private readRam(address: Value, wide: boolean): Value {
    const { window, offset } = this.access(address, wide, false);
    const into = Value.input(wide ? 0xffff : 0xff);
    this.statements.push({ kind: 'load', into, window, offset, wide });
    this.gates.loaded(into);
    return into;
  }

  private writeRam(address: Value, value: Value, wide: boolean): void {
    const { window, offset } = this.access(address, wide, true);
    this.statements.push({ kind: 'store', value, window, offset, wide });
  }
}
