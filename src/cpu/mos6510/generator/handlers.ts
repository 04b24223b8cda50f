// The 6510's handlers in JavaScript. They make every access in its own cycle, wherever it leads.
import { ScriptFetcher } from '../../generator/script-fetcher.ts';
import { ScriptWriter } from '../../generator/script-writer.ts';
import { type Operand, pair, Value } from '../../value.ts';
import { type Datapath, REGISTER_BITS, type Register, type Signal } from '../datapath.ts';
import { execute } from '../instructions/execute.ts';
import { OPCODES, type Opcode } from '../opcodes.ts';
import { Slot } from '../workspace.ts';

/** Registers change when the instruction ends, so a bus call sees them as they were before it. */
class ScriptDatapath extends ScriptFetcher implements Datapath {
  private readonly script = new ScriptWriter();
  private readonly initial = new Map<Register, Value>();
  private readonly signals = new Map<Signal, Value>();
  private changed = new Map<Register, Value>();
  private cycles = Value.of(1);
  private ended = false;

  bodyOf(opcode: Opcode): string {
    this.script.parameter(this.next, 'next');
    execute(this, opcode);
    if (!this.ended) this.jump(this.next);
    return this.script.finish();
  }

  get(register: Register): Value {
    let value = this.changed.get(register) ?? this.initial.get(register);
    if (value === undefined) {
      value = Value.input(REGISTER_BITS[register]);
      this.script.preload(value, `s[${Slot[register]}]`);
      this.initial.set(register, value);
    }
    return value;
  }

  set(register: Register, value: Operand): void {
    this.changed.set(register, Value.of(value));
  }

  read(address: Value): Value {
    const byte = Value.input(0xff);
    this.idle(1);
    this.script.define(byte, 'read(', address, ', ', this.cycles, ')');
    return byte;
  }

  readPointer(address: Value): Value {
    const low = this.read(address);
    return pair(this.read(address.and(0xff00).or(address.add(1).low)), low);
  }

  readInPassing(address: Value, happens: Operand): void {
    this.idle(happens);
    this.when(Value.of(happens), 'core.readInPassing(', address, ', ', this.cycles, ');');
  }

  write(address: Value, byte: Value): void {
    this.idle(1);
    this.script.statement('write(', address, ', ', byte, ', ', this.cycles, ');');
  }

  writeBack(address: Value, byte: Value): void {
    this.idle(1);
    this.script.statement('core.writeBack(', address, ', ', byte, ', ', this.cycles, ');');
  }

  idle(cycles: Operand): void {
    this.cycles = this.cycles.add(cycles);
  }

  isWatched(address: Value): Value {
    const value = Value.input(0xff);
    this.script.define(value, 'watches[', address, ']');
    return value;
  }

  signal(signal: Signal, condition: Operand): void {
    this.signals.set(signal, Value.of(condition));
  }

  jump(target: Value): void {
    const { script } = this;
    for (const [register, value] of this.changed) script.statement(`s[${Slot[register]}] = `, value, ';');
    script.statement(`s[${Slot.pc}] = `, target, `; s[${Slot.budget}] -= `, this.cycles, ';');
    for (const [signal, condition] of this.signals) this.when(condition, `core.${signal}();`);
    if (this.changed.has('maskLags')) script.statement(`s[${Slot.maskLagBudget}] = s[${Slot.budget}];`);
    this.ended = true;
  }

  branch(condition: Value, taken: () => void): void {
    const { cycles, changed } = this;
    this.changed = new Map(changed);
    this.script.statement('if (', condition, ' !== 0) {');
    taken();
    this.script.statement('return;');
    this.script.statement('}');
    this.changed = changed;
    this.cycles = cycles;
    this.ended = false;
  }

  branchRarely(condition: Value, taken: () => void): void {
    this.branch(condition, taken);
  }

  private when(condition: Value, ...parts: (string | Value)[]): void {
    if (condition.constant === undefined) this.script.statement('if (', condition, ' !== 0) ', ...parts);
    else if (condition.constant !== 0) this.script.statement(...parts);
  }
}

/** The source of generated/handlers.ts. */
export function generate6510Handlers(): string {
  return [
    "import type { Handler, Mos6510Core } from '../core.ts';",
    'export function createHandlers(core: Mos6510Core): Handler[] {',
    'const { read, write, workspace: { slots: s, watches } } = core;',
    'return [',
    ...OPCODES.map((each) => `(next) => { ${new ScriptDatapath().bodyOf(each)} }, // ${each.mnemonic} ${each.mode}`),
    '];',
    '}',
    '',
  ].join('\n');
}
