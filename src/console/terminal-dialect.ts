import type { Grid } from './terminal-grid.ts';

export const CANCEL = 0x18;
export const SUBSTITUTE = 0x1a;

/** What one make of terminal does with the codes that it is sent. */
export interface Dialect {
  print(grid: Grid, code: number): void;
  /** The control characters that it has besides BEL, BS, TAB, LF, CR and ESC. */
  controls: Readonly<Record<number, (grid: Grid) => void>>;
  /** The control characters that end a sequence unfinished. */
  cancellers?: readonly number[];
  /** The sequences that begin a string, which is read past up to BEL or the next ESC. */
  stringStarts?: string;
  /** ESC is then a part of the sequence, and does not begin another. */
  takesEscape?(sequence: string): boolean;
  /** Whether `sequence`, which is what has followed ESC so far, is whole. */
  isWhole(sequence: string): boolean;
  /** Carries out a whole sequence. A question gives the terminal's answer. */
  escape(grid: Grid, sequence: string): string | undefined;
  /** What its arrow keys send. */
  arrows: Readonly<Record<'up' | 'down' | 'left' | 'right', string>>;
}

/** The ADM-3A and the VT52 send a row or column as the character that far past the space. */
export function coordinate(sequence: string, index: number): number {
  return sequence.charCodeAt(index) - 0x20;
}
