export type Rgb = readonly [red: number, green: number, blue: number];
export type PaletteName = 'bright' | 'colodore';

/** Each of the VIC-II's sixteen colours: as Philip Timmermann published it in "Colodore", and made easier to read. */
const COLOURS = [
  [0x000000, 0x000000], // black
  [0xffffff, 0xffffff], // white
  [0x813338, 0xb8343c], // red
  [0x75cec8, 0x7cece4], // cyan
  [0x8e3c97, 0xb84cc8], // purple
  [0x56ac4d, 0x54cc4c], // green
  [0x2e2c9b, 0x2c28b0], // blue
  [0xedf171, 0xf8f870], // yellow
  [0x8e5029, 0xcc742c], // orange
  [0x553800, 0x7c5410], // brown
  [0xc46c71, 0xf88c90], // light red
  [0x4a4a4a, 0x585858], // dark grey
  [0x7b7b7b, 0x949494], // grey
  [0xa9ff9f, 0xb0ffa8], // light green
  [0x706deb, 0xb4b4ff], // light blue
  [0xb2b2b2, 0xcccccc], // light grey
];

const rgb = (colour: number): Rgb => [colour >> 16, (colour >> 8) & 0xff, colour & 0xff];

export const PALETTES: Readonly<Record<PaletteName, readonly Rgb[]>> = {
  colodore: COLOURS.map(([colour]) => rgb(colour)),
  bright: COLOURS.map(([, colour]) => rgb(colour)),
};
