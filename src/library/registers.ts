import type { Machine } from '../machine/machine.ts';

const Z80_REGISTERS = [
  ...(['a', 'f', 'b', 'c', 'd', 'e', 'h', 'l', 'i', 'r'] as const),
  ...(['af', 'bc', 'de', 'hl', 'ix', 'iy', 'sp', 'pc', 'afAlt', 'bcAlt', 'deAlt', 'hlAlt'] as const),
] as const;
const REGISTERS_6510 = ['a', 'x', 'y', 's', 'p', 'pc'] as const;

export interface Registers extends Record<(typeof Z80_REGISTERS)[number], number> {
  cpu6510: Record<(typeof REGISTERS_6510)[number], number>;
}

function copyOf<Name extends string>(processor: Record<Name, number>, names: readonly Name[]): Record<Name, number> {
  return Object.fromEntries(names.map((name) => [name, processor[name]])) as Record<Name, number>;
}

export function registersOf({ z80, cpu6510 }: Machine): Registers {
  return { ...copyOf(z80, Z80_REGISTERS), cpu6510: copyOf(cpu6510, REGISTERS_6510) };
}
