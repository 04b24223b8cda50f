/** The numbers of the BDOS functions that the host takes note of. */
export const BdosFunction = {
  readLine: 10,
  resetDisks: 13,
  selectDisk: 14,
  open: 15,
  close: 16,
  searchFirst: 17,
  searchNext: 18,
  erase: 19,
  read: 20,
  write: 21,
  make: 22,
  rename: 23,
  setAttributes: 30,
  user: 32,
  readRandom: 33,
  writeRandom: 34,
  fileSize: 35,
  writeRandomZeroed: 40,
  returnCode: 108,
} as const;

export const READ_FUNCTIONS: readonly number[] = [BdosFunction.read, BdosFunction.readRandom];
export const WRITE_FUNCTIONS: readonly number[] = [
  BdosFunction.write,
  BdosFunction.writeRandom,
  BdosFunction.writeRandomZeroed,
];
/** Common ones that the host takes no note of: the console, the version, the current drive and the DMA address. */
export const QUIET_FUNCTIONS: readonly number[] = [2, 6, 9, 11, 12, 25, 26];
