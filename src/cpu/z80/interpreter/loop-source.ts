// One WebAssembly loop for the common opcodes in plain RAM. It is quick from the start, which the handlers are not.
import { CODE_MARKS_OFFSET, WORKSPACE_OFFSET } from '../../shared-ram.ts';
import { moduleSource } from '../../wasm-compiler.ts';
import { type JumpKind, MEMORY_T_STATES, OPCODE_FETCH_T_STATES, type Register } from '../datapath.ts';
import { formOf } from '../instructions/decode.ts';
import { FLAG_TABLES } from '../instructions/flags.ts';
import { Slot } from '../slots.ts';
import { type Operand, pair, Value } from '../value.ts';
import { ENTRIES_OFFSET, HEAT_OFFSET, tableOffset, WATCHES_OFFSET } from '../workspace.ts';
import { ScriptDatapath } from './script-datapath.ts';
import { tableName } from './script-writer.ts';

const LONGEST_INSTRUCTION = 4;
const EXTENDED_PREFIX = 0xed;
const GIVE_UP = 'break instructions;';

type LoopPage = 'main' | 'extended';

/** One case of the loop's switch. It gives up, before it has changed anything, at whatever is not plain RAM. */
class CaseDatapath extends ScriptDatapath {
  needsHandler = false;
  private readonly opcodeBytes: number;
  private fetched = 0;

  /** With `staysIf` the case has a loop of its own, in which a repeat stays while that holds. */
  constructor(
    page: LoopPage,
    private readonly staysIf?: string,
  ) {
    super(page);
    this.opcodeBytes = page === 'main' ? 1 : 2;
    this.tStates = this.opcodeBytes * OPCODE_FETCH_T_STATES;
  }

  /** The loop holds the count of refreshes in a local. */
  override get(register: Register): Value {
    this.needsHandler ||= register === 'r';
    return super.get(register);
  }

  override set(register: Register, value: Operand): void {
    this.needsHandler ||= register === 'r';
    super.set(register, value);
  }

  override nextAddress(): Value {
    return this.start.add(this.fetched).word;
  }

  /** The loop has seen to it that the whole instruction lies in plain RAM. */
  override fetchByte(): Value {
    return this.loadByte(`code + ${this.opcodeBytes + this.fetched++}`);
  }

  override read(address: Value): Value {
    this.locate(address);
    return this.loadByte('place');
  }

  override readWord(address: Value): Value {
    const low = this.read(address);
    return pair(this.loadByte('place + 1'), low);
  }

  override write(address: Value, byte: Value): void {
    this.locate(address);
    this.script.statement(`if (codeMarks[place] !== 0) ${GIVE_UP}`);
    this.storeByte('place', byte);
  }

  override writeWord(address: Value, word: Value): void {
    this.locate(address);
    this.script.statement(`if (codeMarksView.getUint16(place, true) !== 0) ${GIVE_UP}`);
    this.storeByte('place', word.low);
    this.storeByte('place + 1', word.high);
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

  protected override leave(target: Value, kind: JumpKind): void {
    this.script.statement('pc = ', target, `; left -= ${this.tStates}; refreshes += ${this.opcodeBytes};`);
    if (this.staysIf && kind === 'repeat') this.script.statement(`if (${this.staysIf}) continue;`);
    this.script.statement(this.staysIf ? 'break;' : 'continue;');
  }

  private locate(address: Value): void {
    this.script.statement('place = (', address, ` + ramOffset) & 0xffff; if (place > last) ${GIVE_UP}`);
  }

  private loadByte(place: string): Value {
    const byte = Value.input(0xff);
    this.tStates += MEMORY_T_STATES;
    this.script.define(byte, `ram[${place}]`);
    return byte;
  }

  private storeByte(place: string, byte: Value): void {
    this.tStates += MEMORY_T_STATES;
    this.script.statement(`ram[${place}] = `, byte, ';');
  }
}

/** Undefined for an opcode that is left to its handler. */
function caseBody(page: LoopPage, opcode: number): string | undefined {
  const form = formOf(page, opcode);
  if (form.nextPage === 'extended') return `${switchSource('extended')} ${GIVE_UP}`;
  if (form.nextPage || form.template === '') return undefined;
  // A block move may overwrite its own opcode.
  const staysIf = `left > 0 && hotCount < 0 && ramView.getUint16(code, true) === ${(opcode << 8) | EXTENDED_PREFIX}`;
  const cpu = new CaseDatapath(page, form.bulk && staysIf);
  form.execute(cpu);
  if (cpu.needsHandler) return undefined;
  return form.bulk ? `while (1) { ${cpu.finish(undefined)} } continue;` : cpu.finish(undefined);
}

function switchSource(page: LoopPage): string {
  const prefixes = page === 'main' ? 0 : 1;
  const bodies = Array.from({ length: 0x100 }, (_, opcode) => caseBody(page, opcode));
  const cases = bodies.flatMap((body, opcode) => (body === undefined ? [] : `case ${opcode}: { ${body} }`));
  return `const next = (pc + ${prefixes + 1}) & 0xffff;\nswitch (ram[code + ${prefixes}]) {\n${cases.join('\n')}\n}`;
}

/** The source of generated/loop-module.ts. Its function is `Interpreter.runCommon`. */
export function z80LoopSource(): string {
  const body = `const ramOffset = s[${Slot.ramOffset}];
const last = s[${Slot.plainEnd}] - ${LONGEST_INSTRUCTION};
let place = 0;
let pc = s[${Slot.pc}];
let left = s[${Slot.tStatesLeft}];
let refreshes = s[${Slot.refreshes}];
instructions: while (left > 0) {
  const code = (pc + ramOffset) & 0xffff;
  if (code > last || watches[pc] !== 0) break;
  if (hotCount > -1) {
    const count = heat[pc] + 1;
    if (entries[pc] !== 0 || count + 1 > hotCount) break;
    heat[pc] = count;
  }
  ${switchSource('main')}
  break;
}
const fetches = refreshes - s[${Slot.refreshes}];
s[${Slot.pc}] = pc;
s[${Slot.tStatesLeft}] = left;
s[${Slot.refreshes}] = refreshes;
return fetches;`;
  const tables = Object.fromEntries(FLAG_TABLES.map((table) => [tableName(table), tableOffset(table)]));
  return moduleSource('hotCount', body, {
    bytes: { ram: 0, codeMarks: CODE_MARKS_OFFSET, watches: WATCHES_OFFSET, ...tables },
    words: { s: WORKSPACE_OFFSET, entries: ENTRIES_OFFSET, heat: HEAT_OFFSET },
  });
}
