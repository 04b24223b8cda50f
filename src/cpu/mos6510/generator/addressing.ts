import { PAGE_BUS, PAGE_RAM } from '../bus.ts';
import type { AddressingMode } from '../opcodes.ts';

export type Access = 'read' | 'write' | 'modify';

interface MemoryMode {
  /** Of a read that crosses no page, or of the write that follows it at once. */
  readonly cycles: number;
  /** The address, before any index that can carry into the high byte. */
  readonly base: string;
  readonly index?: 'x' | 'y';
}

export const IS_RAM = `pages[address >> 8] === ${PAGE_RAM} && address > 1`;

/** A pointer in the zero page, unless it takes in the port or wraps round, is one load. */
const pointerAt = (place: string): string =>
  `(address = ${place}) < 2 || address === 0xff ? host.readVector(address) : ramView.getUint16(address, true)`;

const MEMORY_MODES: Partial<Record<AddressingMode, MemoryMode>> = {
  zeroPage: { cycles: 3, base: 'operand & 0xff' },
  zeroPageX: { cycles: 4, base: '(operand + x) & 0xff' },
  zeroPageY: { cycles: 4, base: '(operand + y) & 0xff' },
  absolute: { cycles: 4, base: 'operand' },
  absoluteX: { cycles: 4, base: 'operand', index: 'x' },
  absoluteY: { cycles: 4, base: 'operand', index: 'y' },
  indirectX: { cycles: 6, base: pointerAt('(operand + x) & 0xff') },
  indirectY: { cycles: 5, base: pointerAt('operand & 0xff'), index: 'y' },
};

/** Wraps a bus access so that the bus sees the time of a cycle `cyclesEarly` before the instruction's last. */
export function timed(access: string, cyclesEarly: number | string = 0): string {
  if (cyclesEarly === 0) return `cpu.budget = budget;\n${access}\nbudget = cpu.budget;`;
  return `cpu.budget = budget + ${cyclesEarly};\n${access}\nbudget = cpu.budget - ${cyclesEarly};`;
}

/** Statements that set `address` and charge the whole instruction's cycles. */
export function addressCode(modeName: AddressingMode, access: Access): string {
  const mode = MEMORY_MODES[modeName];
  if (mode === undefined) throw new Error(`${modeName} does not address memory`);
  const modifyCycles = access === 'modify' ? 2 : 0;
  const charge = `budget -= ${mode.cycles + modifyCycles};`;
  if (mode.index === undefined) return `${charge}\naddress = ${mode.base};`;

  // The processor first reads with the high byte not yet carried into. A read that needs no carry keeps that byte.
  const dummyRead = timed('value = host.readBus((base & 0xff00) | (address & 0xff));', modifyCycles + 1);
  const carryCycle = `budget -= 1;\nif (pages[base >> 8] === ${PAGE_BUS} && nibblePages[base >> 8] === 0) {\n${dummyRead}\n}`;
  return `${charge}
base = ${mode.base};
address = (base + ${mode.index}) & 0xffff;
${access === 'read' ? `if ((base ^ address) > 0xff) {\n${carryCycle}\n}` : carryCycle}`;
}
