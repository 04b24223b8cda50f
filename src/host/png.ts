import { PALETTES, type PaletteName } from '../machine/palette.ts';
import type { Picture } from '../machine/picture.ts';

export interface PictureStyle {
  palette?: PaletteName | undefined;
  /** Each pixel becomes a square of this side. */
  scale?: number | undefined;
}

const TRUE_COLOUR = 2;
const CHANNELS = 3;

/** The encoder is loaded only when a picture is wanted. Users compare the default style with stored files. */
export async function encodePng(
  { width, height, pixels }: Picture,
  { palette = 'colodore', scale = 1 }: PictureStyle = {},
): Promise<Uint8Array> {
  // This build requires no module of Node's, which a user's ES module bundle could not supply.
  const { PNG } = (await import('pngjs/browser.js')).default;
  const png = new PNG({ width: scale * width, height: scale * height });
  const rowBytes = CHANNELS * png.width;
  png.data = Buffer.alloc(rowBytes * png.height);
  const row = Buffer.alloc(rowBytes);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < png.width; x++)
      row.set(PALETTES[palette][pixels[y * width + Math.floor(x / scale)]], CHANNELS * x);
    png.data.fill(row, y * scale * rowBytes, (y + 1) * scale * rowBytes);
  }
  return PNG.sync.write(png, { colorType: TRUE_COLOUR, inputColorType: TRUE_COLOUR, inputHasAlpha: false });
}
