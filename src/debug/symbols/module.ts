import type { Processor } from '../../machine/observer.ts';

export interface SourceLine {
  /** An absolute path. */
  file: string;
  /** From 1. */
  line: number;
}

/** Code of one line. Its instructions begin within `length` bytes, which is 0 if a later line shares the address. */
export interface Statement extends SourceLine {
  address: number;
  length: number;
}

export interface Name {
  name: string;
  value: number;
  /** A constant is found by its name, but names no address. */
  kind: 'label' | 'data' | 'constant';
  /** The size of data, where it is known. */
  bytes?: number;
  /** For a number or pointer of C, whose name stands for its value in an expression. */
  scalar?: 'signed' | 'unsigned';
}

export interface Routine extends SourceLine {
  name: string;
  address: number;
}

/** Bytes by their address. */
export type Image = Map<number, number>;

/** What one file tells of a program, or of a part of one. */
export interface Module {
  path: string;
  space: Processor;
  names: Name[];
  statements: Statement[];
  /** The functions that a compiler has declared. */
  routines: Routine[];
  /** What memory holds when the program starts, as far as it is known. */
  image: Image;
  /** A listing's bytes where they run, which for some code is not where it is loaded. */
  listed?: Image;
}

/** Where CP/M loads and starts a program. */
export const TPA = 0x100;

export function moduleOf(path: string, parts: Partial<Module>): Module {
  return { path, space: 'z80', names: [], statements: [], routines: [], image: new Map(), ...parts };
}

/**
 * For formats that tell only where lines begin: each reaches to the next line or boundary. One that would be longer
 * than `mostBytes` has data behind it, and counts as one instruction.
 */
export function withLengths(
  starts: Omit<Statement, 'length'>[],
  boundaries: number[],
  mostBytes: number = Infinity,
): Statement[] {
  const sorted = starts.toSorted((a, b) => a.address - b.address || a.line - b.line);
  const addresses = [...new Set([...boundaries, ...starts.map(({ address }) => address)])].sort((a, b) => a - b);
  const distances = new Map(
    addresses.map((address, index) => [address, (addresses[index + 1] ?? address + 1) - address]),
  );
  return sorted.map((start, index) => {
    const distance = distances.get(start.address) ?? 1;
    const length = distance > mostBytes ? 1 : distance;
    return { ...start, length: sorted[index + 1]?.address === start.address ? 0 : length };
  });
}

export function sourcesOf(modules: Module[]): string[] {
  return [...new Set(modules.flatMap(({ statements }) => statements.map(({ file }) => file)))];
}
