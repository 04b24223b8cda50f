import { screenRows } from '../console/screen-codes.ts';
import { writeHostFile } from '../host/files.ts';
import { readDisplay } from '../machine/display.ts';
import type { Session } from './session.ts';

/** The 80-column terminal if there is one, else the C64's screen; without trailing blanks and empty rows. */
export function screenText({ terminal, machine }: Session): string {
  const { screenCodes, lowerCase } = readDisplay(machine);
  return (terminal?.rows() ?? screenRows(screenCodes, lowerCase)).join('\n').trimEnd();
}

/** What the VIC-II shows, as a PNG file. */
export async function screenPicture({ machine }: Session): Promise<Uint8Array> {
  const [{ renderPicture }, { encodePng }] = await Promise.all([
    import('../machine/picture.ts'),
    import('../host/png.ts'),
  ]);
  return encodePng(renderPicture(machine));
}

/** A picture if `path` ends in .png, else text. */
export async function saveScreenshot(session: Session, path: string): Promise<void> {
  writeHostFile(path, /\.png$/i.test(path) ? await screenPicture(session) : Buffer.from(`${screenText(session)}\n`));
}
