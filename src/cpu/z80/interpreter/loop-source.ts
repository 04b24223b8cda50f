import { MEMORY_T_STATES } from '../datapath.ts';
import { formOf } from '../instructions/decode.ts';
import { Slot } from '../slots.ts';
import { pair, Value } from '../value.ts';
import { ScriptDatapath } from './script-datapath.ts';

const LONGEST_INSTRUCTION = 4;
const GIVE_UP = 'break instructions;';

/** One case of the loop's switch. It gives up, before it has changed anything, at whatever is not plain RAM. */
class CaseDatapath extends ScriptDatapath {
  needsHandler = false;

  private fetched = 0;

  /** The loop has seen to it that the whole instruction lies in plain RAM. */
  override nextAddress(): Value {
    return this.start.add(this.fetched);
  }

  override fetchByte(): Value {
    return this.loadByte(this.start.add(this.fetched++));
  }

  override read(address: Value): Value {
    this.requirePlain(address);
    return this.loadByte(address);
  }

  override readWord(address: Value): Value {
    const low = this.read(address);
    return pair(this.loadByte(address.add(1)), low);
  }

  override write(address: Value, byte: Value): void {
    this.requirePlain(address);
    this.storeByte(address, byte);
  }

  override writeWord(address: Value, word: Value): void {
    this.write(address, word.low);
    this.storeByte(address.add(1), word.high);
  }

  override input(): Value {
    this.needsHandler = true;
    return Value.of(0);
  }

  override output(): void {
    this.needsHandler = true;
  }

  override halt(): void {
    this.needsHandler = true;
  }

  protected override leave(target: Value): void {
    this.script.statement('pc = ', target, `; left = (left - ${this.tStates}) | 0; continue;`);
  }

  private requirePlain(address: Value): void {
    this.script.statement('if (', address, ` > last) ${GIVE_UP}`);
  }

  private loadByte(address: Value): Value {
    const byte = Value.input(0xff);
    this.tStates += MEMORY_T_STATES;
    this.script.define(byte, 'memory[', address, ']');
    return byte;
  }

  private storeByte(address: Value, byte: Value): void {
    this.tStates += MEMORY_T_STATES;
    this.script.statement('memory[', address, '] = ', byte, ';');
  }
}

function caseSource(opcode: number): string {
  const form = formOf('main', opcode);
  const cpu = new CaseDatapath('main');
  form.execute(cpu);
  const body = form.nextPage || cpu.needsHandler ? GIVE_UP : cpu.finish(undefined);
  return `case ${opcode}: { ${body} } // ${form.template}`;
}

/** One loop for the unprefixed opcodes, for where no translator watches over the RAM. V8 optimises it only while it stays under 60 KB of bytecode. */
export function loopSource(): string {
  return `/** The function that it gives runs until no T-states are left, or up to an instruction that needs its handler. */
export function runCommonOpcodes(core: Core): () => void {
const { slots, watches } = core;
const plainRam = core.ram.bytes.subarray(core.ramOffset);
return () => {
const s = slots;
const memory = plainRam;
const last = core.plainEnd - ${LONGEST_INSTRUCTION};
let pc = s[${Slot.pc}];
let left = s[${Slot.tStatesLeft}];
let refreshes = s[${Slot.refreshes}];
instructions: for (; left > 0; refreshes = (refreshes + 1) | 0) {
if (pc > last || watches[pc] !== 0) break;
const next = pc + 1;
switch (memory[pc]) {
${Array.from({ length: 0x100 }, (_, opcode) => caseSource(opcode)).join('\n')}
}
}
s[${Slot.pc}] = pc;
s[${Slot.tStatesLeft}] = left;
s[${Slot.refreshes}] = refreshes;
};
}`;
}
