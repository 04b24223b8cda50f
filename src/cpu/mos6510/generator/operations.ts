// What each mnemonic does, as statements over the locals of the generated loop. The type checker sees the output.
//
//   a x y pc   registers             nz       the last result: N is bit 7 or 8, Z is a zero low byte
//   carry      0 or 1                operand  the two bytes after the opcode
//   value      the byte read, or to be written at `address`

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

const add = `if (cpu.decimal === 0) {\n${ADD_BINARY}\n} else {\n${unpack('addDecimal(cpu, a, value, carry)')}\n}`;
const subtract = `if (cpu.decimal === 0) {\nvalue ^= 0xff;\n${ADD_BINARY}
} else {\n${unpack('subtractDecimal(cpu, a, value, carry)')}\n}`;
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
  ARR: unpack('rotateThroughAdder(cpu, a & value, carry)'),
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
const STOP_AT_WATCH = 'if (watches[pc] !== 0) {\nreachedWatch = true;\nbreak instructions;\n}';
const PULL_STATUS = 'value = cpu.pull();\nnz = nzOf(value);\ncarry = value & 1;\ncpu.setModes(value);';

export const JUMP_INDIRECT: SelfContained = {
  cycles: 5,
  code: `cpu.budget = budget;\npc = cpu.readVector(operand);\nbudget = cpu.budget;\n${STOP_AT_WATCH}`,
};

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
  SED: brief('cpu.decimal = DECIMAL;'),
  CLI: brief('budget = cpu.changeMask(0, true, budget);'),
  SEI: brief('budget = cpu.changeMask(IRQ_MASK, true, budget);'),
  PHA: { cycles: 3, code: 'cpu.push(a);' },
  PHP: { cycles: 3, code: 'cpu.push(cpu.status(nz, carry) | BREAK);' },
  PLA: { cycles: 4, code: 'nz = a = cpu.pull();' },
  PLP: { cycles: 4, code: `${PULL_STATUS}\nbudget = cpu.changeMask(value & IRQ_MASK, true, budget);` },
  JMP: { cycles: 3, code: `pc = operand;\n${STOP_AT_WATCH}` },
  JSR: { cycles: 6, code: `pc = cpu.call((pc - 1) & 0xffff, operand);\n${STOP_AT_WATCH}` },
  RTS: { cycles: 6, code: 'pc = (cpu.pullWord() + 1) & 0xffff;' },
  RTI: {
    cycles: 6,
    code: `${PULL_STATUS}\npc = cpu.pullWord();\nbudget = cpu.changeMask(value & IRQ_MASK, false, budget);`,
  },
  BRK: {
    cycles: 7,
    code: `cpu.budget = budget;
pc = cpu.enterHandler((pc + 1) & 0xffff, cpu.status(nz, carry) | BREAK, IRQ_VECTOR);
budget = cpu.budget;`,
  },
  JAM: brief('pc = (pc - 1) & 0xffff;\ncpu.jammed = true;\nbreak instructions;'),
};
