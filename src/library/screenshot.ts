import { writeHostFile } from '../host/files.ts';
import { screenText } from '../session/output/screen-text.ts';
import type { Session } from '../session/session.ts';

/** What the VIC-II shows, as a PNG file. */
export async function screenPicture({ machine, options }: Session): Promise<Uint8Array> {
  const [{ renderPicture }, { encodePng }] = await Promise.all([
    import('../machine/picture.ts'),
    import('../host/png.ts'),
  ]);
  return encodePng(renderPicture(machine), options);
}

/** A picture if `path` ends in .png, else text. */
export async function saveScreenshot(session: Session, path: string): Promise<void> {
  writeHostFile(path, /\.png$/i.test(path) ? await screenPicture(session) : Buffer.from(`${screenText(session)}\n`));
}
