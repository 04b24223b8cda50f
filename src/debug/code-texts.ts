import { basename } from 'node:path';
import { hex, printable } from '../common/text.ts';
import type { Machine } from '../machine/machine.ts';
import type { Processor } from '../machine/observer.ts';
import type { Activation } from './engine/call-stacks.ts';
import { FLAG_LETTERS } from './engine/registers.ts';
import { bothAddresses, disassembleAt, type Location, locationText, moved, peekAt } from './engine/spaces.ts';
import type { Target } from './engine/target.ts';
import { type SourceLine, TPA } from './symbols/module.ts';
import type { Symbols } from './symbols/symbols.ts';

const LABEL_COLUMNS = 10;
const BYTES_COLUMNS = 12;
const INSTRUCTION_COLUMNS = 50;
/** Leaves room in 80 columns for both addresses and the registers. */
const STOP_COLUMNS = 22;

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
export function instructionText(machine: Machine, symbols: Symbols, location: Location): string {
  return disassembleAt(machine, location).text.replace(/\b0?([\dA-F]{4})H\b|\$([\dA-F]{4})\b/, (written, z80, mos) => {
    return symbols.nameAt({ space: location.space, address: Number.parseInt(z80 ?? mos, 16) }) ?? written;
  });
}

export function bytesText(machine: Machine, start: Location, length: number): string {
  return Array.from({ length }, (_, offset) => hex(peekAt(machine, moved(start, offset)), 2)).join(' ');
}

export function instructionLine(machine: Machine, symbols: Symbols, location: Location): string {
  const bytes = bytesText(machine, location, disassembleAt(machine, location).length);
  const name = symbols.nameAt(location);
  const label = (name ? `${name}: ` : '').padEnd(LABEL_COLUMNS);
  return `${bothAddresses(location)}  ${bytes.padEnd(BYTES_COLUMNS)}${label}${instructionText(machine, symbols, location)}`;
}

export function stepLine(machine: Machine, symbols: Symbols, pc: Location): string {
  return `${instructionLine(machine, symbols, pc).padEnd(INSTRUCTION_COLUMNS)} ${registersText(machine, pc.space)}`;
}

/** Names that do not fit are left out. */
export function stopLine(machine: Machine, symbols: Symbols, pc: Location): string {
  const [name, named] = [symbols.nameAt(pc), instructionText(machine, symbols, pc)];
  const fitting = [name ? `${name}: ${named}` : named, named].find(({ length }) => length <= STOP_COLUMNS);
  const text = fitting ?? disassembleAt(machine, pc).text;
  return `${bothAddresses(pc)} ${text.padEnd(STOP_COLUMNS)} ${registersText(machine, pc.space)}`;
}

export function lineText({ file, line }: SourceLine): string {
  return `${printable(basename(file))}:${line}`;
}

export function routineName({ symbols, programs }: Target, { location, routine }: Activation): string {
  const area = programs.areaOf(location);
  const start = { space: location.space, address: routine ?? location.address };
  const name = symbols.nameAt(start);
  // A routine may have ended with a jump into the system.
  if (area !== 'program') return name !== undefined && programs.areaOf(start) === area ? `${area} ${name}` : area;
  return (
    symbols.functionAt(location)?.name ?? name ?? (routine === TPA ? printable(programs.name) : locationText(start))
  );
}
