import { hex } from '../common/text.ts';
import type { Machine, Processor } from '../machine/machine.ts';
import { bothAddresses, disassembleAt, type Location, moved, peekAt } from './spaces.ts';
import type { Symbols } from './symbols.ts';

const LABEL_COLUMNS = 10;
const BYTES_COLUMNS = 12;
const INSTRUCTION_COLUMNS = 50;
const FLAG_LETTERS = { z80: 'SZ-H-PNC', 6510: 'NV-BDIZC' };

function flagsText(space: Processor, flags: number): string {
  return Array.from(FLAG_LETTERS[space], (letter, index) =>
    letter !== '-' && flags & (0x80 >> index) ? letter : '.',
  ).join('');
}

/** Those that most instructions use. */
export function registersText({ z80, cpu6510 }: Machine, space: Processor): string {
  if (space === '6510') {
    const bytes = (['a', 'x', 'y', 's'] as const).map((name) => `${name.toUpperCase()}=${hex(cpu6510[name], 2)}`);
    return `${bytes.join(' ')} ${flagsText(space, cpu6510.p)}`;
  }
  const words = (['bc', 'de', 'hl', 'sp'] as const).map((name) => `${name.toUpperCase()}=${hex(z80[name], 4)}`);
  return `A=${hex(z80.a, 2)} ${words.join(' ')} ${flagsText(space, z80.f)}`;
}

/** The instruction with its addresses as names, where they have any. */
function instructionText(machine: Machine, symbols: Symbols, location: Location): string {
  return disassembleAt(machine, location).text.replace(/\b0?([\dA-F]{4})H\b|\$([\dA-F]{4})\b/, (written, z80, mos) => {
    return symbols.nameAt({ space: location.space, address: Number.parseInt(z80 ?? mos, 16) }) ?? written;
  });
}

export function instructionLine(machine: Machine, symbols: Symbols, location: Location): string {
  const { length } = disassembleAt(machine, location);
  const bytes = Array.from({ length }, (_, offset) => hex(peekAt(machine, moved(location, offset)), 2)).join(' ');
  const name = symbols.nameAt(location);
  const label = (name ? `${name}: ` : '').padEnd(LABEL_COLUMNS);
  return `${bothAddresses(location)}  ${bytes.padEnd(BYTES_COLUMNS)}${label}${instructionText(machine, symbols, location)}`;
}

export function stepLine(machine: Machine, symbols: Symbols, pc: Location): string {
  return `${instructionLine(machine, symbols, pc).padEnd(INSTRUCTION_COLUMNS)} ${registersText(machine, pc.space)}`;
}
