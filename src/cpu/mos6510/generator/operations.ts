// What each mnemonic does, as statements over the locals of the generated loop. The type checker sees the output.
//
//   a x y pc   registers             nz       the last result: N is bit 7 or 8, Z is a zero low byte
//   carry      0 or 1                operand  the two bytes after the opcode
//   value      the byte read, or to be written at `address`
//
// `cpu.NAME` is the slot of that name. The statements keep to the subset that ../../wasm-compiler.ts takes.
import { BREAK, DECIMAL, IRQ_MASK, IRQ_VECTOR, NEGATIVE, OVERFLOW, STACK, ZERO } from '../constants.ts';
import { IS_RAM, timed } from './addressing.ts';

export interface SelfContained {
  readonly cycles: number;
  readonly code: string;
}

const ADD_BINARY = `sum = a + value + carry;
cpu.overflow = ((a ^ sum) & (value ^ sum) & 0x80) >> 1;
carry = sum >> 8;
nz = a = sum & 0xff;`;

/** The helpers in decimal.ts return A, the carry and `nz` in one number. */
const unpack = (call: string): string => `sum = ${call};
a = sum & 0xff;
carry = (sum >> 8) & 1;
nz = sum >> 9;`;

const add = `if (cpu.decimal === 0) {\n${ADD_BINARY}\n} else {\n${unpack('host.addDecimal(a, value, carry)')}\n}`;
const subtract = `if (cpu.decimal === 0) {\nvalue ^= 0xff;\n${ADD_BINARY}
} else {\n${unpack('host.subtractDecimal(a, value, carry)')}\n}`;
const compare = (register: string): string => `sum = ${register} + 0x100 - value;\ncarry = sum >> 8;\nnz = sum & 0xff;`;

/** The bits of A that survive in ANE and LAX #. They vary between chips; this is the usual value. */
const LEAKED_BITS = '0xee';

/** Operations on a byte that was read. */
export const READS: Readonly<Record<string, string>> = {
  LDA: 'nz = a = value;',
  LDX: 'nz = x = value;',
  LDY: 'nz = y = value;',
  ORA: 'nz = a |= value;',
  AND: 'nz = a &= value;',
  EOR: 'nz = a ^= value;',
  ADC: add,
  SBC: subtract,
  CMP: compare('a'),
  CPX: compare('x'),
  CPY: compare('y'),
  BIT: 'nz = (a & value) | ((value & 0x80) << 1);\ncpu.overflow = value & 0x40;',
  NOP: '',
  LAX: 'nz = a = x = value;',
  LAS: 'nz = a = x = cpu.s &= value;',
};

/** Operations that exist only with an immediate operand, or differ with one. */
export const IMMEDIATES: Readonly<Record<string, string>> = {
  ANC: 'nz = a &= value;\ncarry = a >> 7;',
  ALR: 'carry = a & value & 1;\nnz = a = (a & value) >> 1;',
  ARR: unpack('host.rotateThroughAdder(a & value, carry)'),
  ANE: `nz = a = (a | ${LEAKED_BITS}) & x & value;`,
  LAX: `nz = a = x = (a | ${LEAKED_BITS}) & value;`,
  AXS: `${compare('(a & x)')}\nx = nz;`,
};

/** Operations that read a byte, change it and write it back. */
export const MODIFIES: Readonly<Record<string, string>> = {
  ASL: 'carry = value >> 7;\nnz = value = (value << 1) & 0xff;',
  LSR: 'carry = value & 1;\nnz = value >>= 1;',
  ROL: 'sum = (value << 1) | carry;\ncarry = sum >> 8;\nnz = value = sum & 0xff;',
  ROR: 'sum = value | (carry << 8);\ncarry = sum & 1;\nnz = value = sum >> 1;',
  INC: 'nz = value = (value + 1) & 0xff;',
  DEC: 'nz = value = (value - 1) & 0xff;',
};

/** Undocumented opcodes that do one of MODIFIES and then one of READS on its result. */
export const COMBINATIONS: Readonly<Record<string, readonly [string, string]>> = {
  SLO: ['ASL', 'ORA'],
  RLA: ['ROL', 'AND'],
  SRE: ['LSR', 'EOR'],
  RRA: ['ROR', 'ADC'],
  DCP: ['DEC', 'CMP'],
  ISC: ['INC', 'SBC'],
};

/** The byte clashes with the address's high byte on the internal bus, and replaces it when a page is crossed. */
const storeClashing = (source: string): string => `value = ${source} & ((base >> 8) + 1);
if ((base ^ address) > 0xff) address = (value << 8) | (address & 0xff);`;

/** Operations that choose a byte to write. */
export const WRITES: Readonly<Record<string, string>> = {
  STA: 'value = a;',
  STX: 'value = x;',
  STY: 'value = y;',
  SAX: 'value = a & x;',
  SHA: storeClashing('a & x'),
  SHX: storeClashing('x'),
  SHY: storeClashing('y'),
  TAS: `cpu.s = a & x;\n${storeClashing('a & x')}`,
};

/** When each branch is taken. */
export const BRANCHES: Readonly<Record<string, string>> = {
  BPL: '(nz & 0x180) === 0',
  BMI: '(nz & 0x180) !== 0',
  BVC: 'cpu.overflow === 0',
  BVS: 'cpu.overflow !== 0',
  BCC: 'carry === 0',
  BCS: 'carry !== 0',
  BNE: '(nz & 0xff) !== 0',
  BEQ: '(nz & 0xff) === 0',
};

const brief = (code: string): SelfContained => ({ cycles: 2, code });
const STOP_AT_WATCH = 'if (watches[pc] !== 0) {\nreachedWatch = 1;\nbreak instructions;\n}';

const push = (byte: string): string => `address = ${STACK} | cpu.s;
cpu.s = (address - 1) & 0xff;
ram[address] = ${byte};
if (codeMarks[address] !== 0) host.written(address);`;
const PULLED = `ram[${STACK} | (cpu.s = (cpu.s + 1) & 0xff)]`;
const PULLED_WORD = `(${PULLED} | (${PULLED} << 8))`;
const PULL_STATUS = `value = ${PULLED};
nz = ((value & ${NEGATIVE}) << 1) | ((value ^ 0xff) & ${ZERO});
carry = value & 1;
cpu.overflow = value & ${OVERFLOW};
cpu.decimal = value & ${DECIMAL};`;
const PUSHED_STATUS = `host.status(nz, carry) | ${BREAK}`;
const setMask = (mask: string | number, lags: boolean): string =>
  `if (cpu.irqMask !== (${mask})) budget = host.changeMask(${mask}, ${Number(lags)}, budget);`;

export const JUMP_INDIRECT: SelfContained = {
  cycles: 5,
  code: `address = operand;
if (${IS_RAM} && (address & 0xff) !== 0xff) {
pc = ramView.getUint16(address, true);
} else {
${timed('pc = host.readVector(address);')}
}
${STOP_AT_WATCH}`,
};

/** It fetches its last byte after the pushes, which matters to code in the stack's page. */
const CALL = `base = (pc - 1) & 0xffff;
${push('base >> 8')}
${push('base & 0xff')}
pc = (base & 0xff00) === ${STACK} ? (operand & 0xff) | (ram[base] << 8) : operand;
${STOP_AT_WATCH}`;

/** Instructions with no data operand. `pc` already points past them. */
export const SELF_CONTAINED: Readonly<Record<string, SelfContained>> = {
  NOP: brief(''),
  TAX: brief('nz = x = a;'),
  TAY: brief('nz = y = a;'),
  TXA: brief('nz = a = x;'),
  TYA: brief('nz = a = y;'),
  TSX: brief('nz = x = cpu.s;'),
  TXS: brief('cpu.s = x;'),
  INX: brief('nz = x = (x + 1) & 0xff;'),
  INY: brief('nz = y = (y + 1) & 0xff;'),
  DEX: brief('nz = x = (x - 1) & 0xff;'),
  DEY: brief('nz = y = (y - 1) & 0xff;'),
  CLC: brief('carry = 0;'),
  SEC: brief('carry = 1;'),
  CLV: brief('cpu.overflow = 0;'),
  CLD: brief('cpu.decimal = 0;'),
  SED: brief(`cpu.decimal = ${DECIMAL};`),
  CLI: brief(setMask(0, true)),
  SEI: brief(setMask(IRQ_MASK, true)),
  PHA: { cycles: 3, code: push('a') },
  PHP: { cycles: 3, code: push(PUSHED_STATUS) },
  PLA: { cycles: 4, code: `nz = a = ${PULLED};` },
  PLP: { cycles: 4, code: `${PULL_STATUS}\n${setMask(`value & ${IRQ_MASK}`, true)}` },
  JMP: { cycles: 3, code: `pc = operand;\n${STOP_AT_WATCH}` },
  JSR: { cycles: 6, code: CALL },
  RTS: { cycles: 6, code: `pc = (${PULLED_WORD} + 1) & 0xffff;` },
  RTI: { cycles: 6, code: `${PULL_STATUS}\npc = ${PULLED_WORD};\n${setMask(`value & ${IRQ_MASK}`, false)}` },
  BRK: { cycles: 7, code: timed(`pc = host.enterHandler((pc + 1) & 0xffff, ${PUSHED_STATUS}, ${IRQ_VECTOR});`) },
  JAM: brief('pc = (pc - 1) & 0xffff;\ncpu.jammed = 1;\nbreak instructions;'),
};
