import { PALETTE } from '../machine/palette.ts';
import type { Picture } from '../machine/picture.ts';

const TRUE_COLOUR = 2;
const CHANNELS = 3;

/** The encoder is loaded only when a picture is wanted. */
export async function encodePng({ width, height, pixels }: Picture): Promise<Uint8Array> {
  const { PNG } = await import('pngjs');
  const png = new PNG({ width, height });
  png.data = Buffer.alloc(CHANNELS * pixels.length);
  for (let index = 0; index < pixels.length; index++) png.data.set(PALETTE[pixels[index]], CHANNELS * index);
  return PNG.sync.write(png, { colorType: TRUE_COLOUR, inputColorType: TRUE_COLOUR, inputHasAlpha: false });
}
