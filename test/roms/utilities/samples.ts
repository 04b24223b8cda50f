export const numberedLines = (count: number) =>
  Array.from({ length: count }, (_, index) => `line ${index + 1} of the text\n`).join('');

export const someBytes = (count: number) =>
  Uint8Array.from({ length: count }, (_, index) => (index * 7 + (index >> 8)) & 0xff);

/** Files that leave this many K free beside `usedK` of others. */
export const filler = (freeK: number, usedK: number) => ({ FILLER: someBytes((134 - freeK - usedK) * 1024) });
