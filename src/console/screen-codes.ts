export const SCREEN_COLUMNS = 40;
export const SCREEN_ROWS = 25;
export const REVERSE_VIDEO = 0x80;

/** The nearest characters that terminal fonts have, by screen code. */
const SIGNS = '[£]↑← !"#$%&\'()*+,-./0123456789:;<=>?';
const CAPITALS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';
const UPPER_CASE_SET = `@${CAPITALS}${SIGNS}─♠│──▔─││╮╰╯└╲╱┌┐●▁♥▏╭╳○♣▕♦┼▒│π◥ ▌▄▔▁▏▒▕▒◤▕├▗└┐▂┌┴┬┤▎▍▐▔▀▃┘▖▝┘▘▚`;
const LOWER_CASE_SET = `@${CAPITALS.toLowerCase()}${SIGNS}─${CAPITALS}┼▒│▒▧ ▌▄▔▁▏▒▕▒▨▕├▗└┐▂┌┴┬┤▎▍▐▔▀▃✓▖▝┘▘▚`;

/** The character for a screen code, reverse video aside. */
export function screenCharacter(code: number, lowerCase: boolean): string {
  return (lowerCase ? LOWER_CASE_SET : UPPER_CASE_SET)[code & ~REVERSE_VIDEO];
}

/** The screen's 25 rows, without trailing blanks. */
export function screenRows(screenCodes: Uint8Array, lowerCase: boolean): string[] {
  return Array.from({ length: SCREEN_ROWS }, (_, row) => {
    const codes = screenCodes.subarray(row * SCREEN_COLUMNS, (row + 1) * SCREEN_COLUMNS);
    return Array.from(codes, (code) => screenCharacter(code, lowerCase))
      .join('')
      .trimEnd();
  });
}

const ASCII_OF_SIGN: Record<string, string> = { '£': '\\', '↑': '^', '←': '_' };

/** The C64 shows three of ASCII's characters as other signs. This gives back what was printed. */
export function asciiScreen(text: string): string {
  return text.replace(/[£↑←]/g, (sign) => ASCII_OF_SIGN[sign]);
}
