import { screenRows } from '../../console/screen-codes.ts';
import { readDisplay } from '../../machine/display.ts';
import type { Session } from '../session.ts';

/** The 80-column terminal if there is one, else the C64's screen; without trailing blanks and empty rows. */
export function screenText({ terminal, machine }: Session): string {
  if (terminal) return terminal.rows().join('\n').trimEnd();
  const { screenCodes, lowerCase } = readDisplay(machine);
  return screenRows(screenCodes, lowerCase).join('\n').trimEnd();
}
