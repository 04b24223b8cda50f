// Expands addressing mode times operation into the interpreter's loop.
//
// One switch finishes the common instructions. The others only compute their address there and share one read, a
// second switch and one write. That keeps the function small, and so quick to compile.
import { hex } from '../../../common/text.ts';
import { moduleSource } from '../../wasm-compiler.ts';
import { PAGE_BUS, PAGE_RAM, PAGE_ROM } from '../bus.ts';
import { LENGTHS, OPCODES, type Opcode } from '../opcodes.ts';
import { NIBBLE_COUNT, OFFSETS, Slot } from '../workspace.ts';
import { type Access, addressCode, IS_RAM, timed } from './addressing.ts';
import {
  BRANCHES,
  COMBINATIONS,
  IMMEDIATES,
  JUMP_INDIRECT,
  MODIFIES,
  READS,
  SELF_CONTAINED,
  WRITES,
} from './operations.ts';

/** Common enough to earn a copy in the first switch, for when the operand is in RAM. */
const HOT_READS = new Set(['LDA', 'LDX', 'LDY', 'CMP', 'BIT']);

/** Absolute reads of the bus that need no call, each as its condition and its statements. */
const PORT_READS = [
  ['address === cpu.latchAddress && address > 0', 'value = cpu.latch;'],
  [
    'address === cpu.queueAddress && cpu.queuePosition < cpu.readEnd',
    'value = queue[cpu.queuePosition];\ncpu.queuePosition += 1;',
  ],
];

const IS_BUS = `pages[address >> 8] === ${PAGE_BUS}`;

function accessOf({ mnemonic, mode }: Opcode): Access | undefined {
  if (mode === 'implied' || mode === 'accumulator' || mode === 'immediate') return undefined;
  if (mnemonic in READS) return 'read';
  if (mnemonic in WRITES) return 'write';
  return mnemonic in MODIFIES || mnemonic in COMBINATIONS ? 'modify' : undefined;
}

function branchCode(condition: string): string {
  return `budget -= 2;
if (${condition}) {
address = (pc + ((operand << 24) >> 24)) & 0xffff;
budget -= (address ^ pc) > 0xff ? 2 : 1;
pc = address;
}`;
}

function codeWithoutMemoryOperand({ mnemonic, mode }: Opcode): string {
  if (mode === 'relative') return branchCode(BRANCHES[mnemonic]);
  if (mode === 'immediate') return `budget -= 2;\nvalue = operand & 0xff;\n${IMMEDIATES[mnemonic] ?? READS[mnemonic]}`;
  if (mode === 'accumulator') return `budget -= 2;\nvalue = a;\n${MODIFIES[mnemonic]}\na = value;`;
  const { cycles, code } = mode === 'indirect' ? JUMP_INDIRECT : SELF_CONTAINED[mnemonic];
  return `budget -= ${cycles};\n${code}`;
}

function firstStage(opcode: Opcode): string {
  const { mnemonic, mode } = opcode;
  const advance = `pc = (pc + ${LENGTHS[mode]}) & 0xffff;`;
  const access = accessOf(opcode);
  if (access === undefined)
    return `${advance}\n${codeWithoutMemoryOperand(opcode)}${mnemonic === 'JAM' ? '' : '\ncontinue;'}`;

  const locate = `${advance}\n${addressCode(mode, access)}`;
  if (access === 'write') return `${locate}\n${WRITES[mnemonic]}\nbreak toWrite;`;
  if (access === 'modify') return `${locate}\ncyclesAfterRead = 2;\nbreak;`;
  if (!HOT_READS.has(mnemonic)) return `${locate}\nbreak;`;
  const ports = mode === 'absolute' ? PORT_READS.map(([test, read]) => [`${test} && ${IS_BUS}`, read]) : [];
  const quickReads = [[IS_RAM, 'value = ram[address];'], ...ports];
  return `${locate}\n${quickReads.map(([test, read]) => `if (${test}) {\n${read}\n${READS[mnemonic]}\ncontinue;\n}\n`).join('')}break;`;
}

function secondStage(opcode: Opcode): string | undefined {
  const { mnemonic } = opcode;
  const access = accessOf(opcode);
  if (access === 'read') return `${READS[mnemonic]}\ncontinue;`;
  if (access !== 'modify') return undefined;
  if (mnemonic in MODIFIES) return `${MODIFIES[mnemonic]}\nbreak;`;
  const [modify, read] = COMBINATIONS[mnemonic];
  return `${MODIFIES[modify]}\nbase = value;\n${READS[read]}\nvalue = base;\nbreak;`;
}

/** A switch on the opcode, in which opcodes with the same code share it. */
function opcodeSwitch(codeOf: (opcode: Opcode) => string | undefined): string {
  const labelsByCode = new Map<string, string>();
  OPCODES.forEach((opcode, number) => {
    const code = codeOf(opcode);
    const label = `case 0x${hex(number, 2)}: // ${opcode.mnemonic} ${opcode.mode}\n`;
    if (code !== undefined) labelsByCode.set(code, (labelsByCode.get(code) ?? '') + label);
  });
  return `switch (word & 0xff) {\n${[...labelsByCode].map(([code, labels]) => labels + code).join('\n')}\n}`;
}

const NIBBLE = `nibbles[address & ${NIBBLE_COUNT - 1}]`;
const LOCAL_REGISTERS = ['pc', 'a', 'x', 'y', 'nz', 'carry'];

/** The body of a function of `budget`. */
function loopBody(): string {
  const body = `${LOCAL_REGISTERS.map((name) => `let ${name} = cpu.${name};`).join('\n')}
let reachedWatch = 0;
instructions: while (budget > 0) {
let word = 0;
let base = 0;
let address = 0;
let value = 0;
let sum = 0;
let cyclesAfterRead = 0;
// One load takes four bytes, if they are all of one kind.
const codePage = pages[pc >> 8] | pages[(pc + 3) >> 8];
if (codePage === ${PAGE_ROM}) {
word = romView.getInt32(pc, true);
} else if (codePage === ${PAGE_RAM} && pc > 1) {
word = ramView.getInt32(pc, true);
} else {
${timed('word = host.fetchBytewise(pc);')}
}
const operand = (word >> 8) & 0xffff;
toWrite: {
${opcodeSwitch(firstStage)}
if (${IS_RAM}) {
value = ram[address];
} else if (pages[address >> 8] === ${PAGE_ROM}) {
value = rom[address];
} else if (nibblePages[address >> 8] !== 0) {
value = ${NIBBLE};
} else {
${timed('value = host.readBus(address);', 'cyclesAfterRead')}
if (cyclesAfterRead !== 0) {
// The old byte is written back while the new one is computed.
${timed('host.writeBus(address, value);', 1)}
}
}
${opcodeSwitch(secondStage)}
}
if (pages[address >> 8] !== ${PAGE_BUS} && address > 1) {
ram[address] = value;
if (codeMarks[address] !== 0) host.written(address);
} else if (nibblePages[address >> 8] !== 0) {
${NIBBLE} = value & 0x0f;
} else if (address === cpu.queueAddress && cpu.queuePosition < cpu.writeEnd) {
queue[cpu.queuePosition] = value;
cpu.queuePosition += 1;
} else {
${timed('host.writeBus(address, value);')}
}
}
${[...LOCAL_REGISTERS, 'budget'].map((name) => `cpu.${name} = ${name};`).join('\n')}
return reachedWatch;`;
  return body.replace(/\bcpu\.(\w+)/g, (_, name: keyof typeof Slot) => `slots[${Slot[name]}]`);
}

/** The text of generated/loop.ts. */
export function mos6510ScriptSource(): string {
  return `import type { LoopHost } from '../loop-host.ts';
import type { Workspace } from '../workspace.ts';

export function createScriptLoop(workspace: Workspace, host: LoopHost): (budget: number) => number {
const { ram, codeMarks, rom, watches, slots, pages, nibblePages, nibbles, queue } = workspace;
const ramView = new DataView(ram.buffer, ram.byteOffset, ram.length);
const romView = new DataView(rom.buffer, rom.byteOffset, rom.length);
return (budget) => {
${loopBody()}
};
}
`;
}

/** The text of generated/loop-module.ts. */
export function mos6510ModuleSource(): string {
  const { slots, ...bytes } = OFFSETS;
  return moduleSource('budget', loopBody(), { bytes, words: { slots } });
}
