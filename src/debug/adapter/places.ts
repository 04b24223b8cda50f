import { basename } from 'node:path';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { InputError } from '../../common/errors.ts';
import { hex, printable } from '../../common/text.ts';
import type { Processor } from '../../machine/observer.ts';
import type { Location } from '../engine/spaces.ts';
import type { SourceLine } from '../symbols/module.ts';

/** A thread's number is its place here, from 1. */
export const THREADS: Processor[] = ['z80', '6510'];

/** The protocol has one space of addresses, so the 6510's lie above the Z80's. */
const SPACE_BYTES = 0x10000;

export function threadOf(space: Processor): number {
  return THREADS.indexOf(space) + 1;
}

export function spaceOf(thread: number): Processor {
  const space = THREADS[thread - 1];
  if (space === undefined) throw new InputError(`there is no thread ${thread}`);
  return space;
}

export function referenceOf({ space, address }: Location): string {
  return `0x${hex(THREADS.indexOf(space) * SPACE_BYTES + address, 4)}`;
}

/** With an offset, the address may lie outside the 64K. */
export function locationOf(reference: string, offset: number = 0): Location {
  const value = Number(reference);
  const space = THREADS[Math.floor(value / SPACE_BYTES)];
  if (space === undefined || !Number.isInteger(value + offset))
    throw new InputError(`"${printable(String(reference))}" is no address`);
  return { space, address: (value % SPACE_BYTES) + offset };
}

export function isInMemory({ address }: Location): boolean {
  return address >= 0 && address < SPACE_BYTES;
}

/** The numbers that an editor gives to the first line and column. */
export interface Origin {
  line: number;
  column: number;
}

export function positionOf(
  { file, line }: SourceLine,
  origin: Origin,
): { source: DebugProtocol.Source; line: number; column: number } {
  return { source: { name: basename(file), path: file }, line: line - 1 + origin.line, column: origin.column };
}
