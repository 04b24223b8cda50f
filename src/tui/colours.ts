import { WriteStream } from 'node:tty';
import { PALETTES, type PaletteName } from '../machine/palette.ts';

export type ColourDepth = 'none' | '16' | '256' | 'true';

/** A cell's look as blessed keeps it: nine bits of background, nine of foreground, then these flags. */
export const Flag = { bold: 1, underline: 2, blink: 4, inverse: 8 } as const;
export const TERMINAL_DEFAULT = 0x1ff;

export function style(foreground: number, background: number, flags: number = 0): number {
  return (flags << 18) | (foreground << 9) | background;
}

export const PLAIN: number = style(TERMINAL_DEFAULT, TERMINAL_DEFAULT);
export const INVERSE: number = style(TERMINAL_DEFAULT, TERMINAL_DEFAULT, Flag.inverse);

/** Chosen by eye, as the nearest by arithmetic makes blue grey. Each differs from the rest, and is past ANSI's 16. */
const AMONG_256: Record<PaletteName, number[]> = {
  bright: [16, 231, 124, 123, 134, 77, 19, 227, 172, 94, 210, 240, 246, 157, 147, 252],
  colodore: [16, 231, 88, 116, 97, 71, 19, 227, 130, 58, 167, 239, 243, 157, 105, 249],
};
/** Light blue is bright cyan, for many terminals' bright blue cannot be read on their blue. */
const AMONG_16 = [0, 15, 1, 6, 5, 2, 4, 11, 3, 3, 9, 8, 8, 10, 14, 7];

/** Node's guess, without its rules that tmux has 256 colours whatever TERM says and that CI has none. */
export function colourDepth({
  TERM = '',
  COLORTERM,
  TERM_PROGRAM,
  NO_COLOR,
  FORCE_COLOR,
}: NodeJS.ProcessEnv): ColourDepth {
  if (FORCE_COLOR !== undefined) return depthOf({ FORCE_COLOR });
  if (NO_COLOR || /^(dumb|vt\d+)|-(m|mono)$/.test(TERM)) return 'none';
  if (COLORTERM === 'truecolor' || COLORTERM === '24bit') return 'true';
  if (/256|direct|kitty|alacritty|foot|ghostty|wezterm/.test(TERM)) return '256';
  const depth = depthOf({ TERM, TERM_PROGRAM });
  return depth === 'none' ? '16' : depth;
}

function depthOf(environment: object): ColourDepth {
  const bits = WriteStream.prototype.getColorDepth(environment);
  return bits === 24 ? 'true' : bits === 8 ? '256' : bits === 4 ? '16' : 'none';
}

/** The look of one of the C64's colours on another. With no colours, `reverse` is all that shows. */
export function c64Style(depth: ColourDepth, foreground: number, background: number, reverse: boolean = false): number {
  if (depth === 'none') return reverse ? INVERSE : PLAIN;
  const indices = depth === '16' ? AMONG_16 : AMONG_256.bright;
  const [ink, paper] = [indices[foreground], indices[background]];
  const wouldVanish = ink === paper && foreground !== background;
  return style(wouldVanish ? indices[1] : ink, paper, reverse ? Flag.inverse : 0);
}

/** blessed draws with the bright palette's nearest among 256. Others, and exact ones, are put into what it writes. */
export function withPalette(output: string, depth: ColourDepth, palette: PaletteName = 'bright'): string {
  if (depth !== 'true' && (depth !== '256' || palette === 'bright')) return output;
  return output.replace(/([34]8);5;(\d+)(?=(?:;[\d;]*)?m)/g, (whole, side, index, offset) => {
    const colour = AMONG_256.bright.indexOf(Number(index));
    const isCode = /^\[[\d;]*$/.test(output.slice(output.lastIndexOf('\x1b', offset) + 1, offset));
    if (colour < 0 || !isCode) return whole;
    return depth === 'true'
      ? `${side};2;${PALETTES[palette][colour].join(';')}`
      : `${side};5;${AMONG_256[palette][colour]}`;
  });
}

export function brightness(colour: number): number {
  const [red, green, blue] = PALETTES.colodore[colour];
  return 0.3 * red + 0.59 * green + 0.11 * blue;
}
