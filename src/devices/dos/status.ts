export const OK = 0;
export const FILES_SCRATCHED = 1;
export const WRITE_PROTECT_ON = 26;
export const BAD_SYNTAX = 30;
export const UNKNOWN_COMMAND = 31;
export const COMMAND_TOO_LONG = 32;
export const BAD_FILE_NAME = 33;
export const NO_FILE_NAME = 34;
export const WRITE_FILE_OPEN = 60;
export const FILE_NOT_OPEN = 61;
export const FILE_NOT_FOUND = 62;
export const FILE_EXISTS = 63;
export const FILE_TYPE_MISMATCH = 64;
export const NO_BLOCK = 65;
export const ILLEGAL_TRACK_OR_SECTOR = 66;
export const NO_CHANNEL = 70;
export const DISK_FULL = 72;
/** Both the greeting after a reset and the refusal to write files on a disk of another DOS. */
export const DOS_VERSION = 73;
export const DRIVE_NOT_READY = 74;

const MESSAGES: Record<number, string> = {
  [OK]: ' OK',
  [FILES_SCRATCHED]: ' FILES SCRATCHED',
  25: 'WRITE ERROR',
  [WRITE_PROTECT_ON]: 'WRITE PROTECT ON',
  28: 'WRITE ERROR',
  29: 'DISK ID MISMATCH',
  [BAD_SYNTAX]: 'SYNTAX ERROR',
  [UNKNOWN_COMMAND]: 'SYNTAX ERROR',
  [COMMAND_TOO_LONG]: 'SYNTAX ERROR',
  [BAD_FILE_NAME]: 'SYNTAX ERROR',
  [NO_FILE_NAME]: 'SYNTAX ERROR',
  [WRITE_FILE_OPEN]: 'WRITE FILE OPEN',
  [FILE_NOT_OPEN]: 'FILE NOT OPEN',
  [FILE_NOT_FOUND]: 'FILE NOT FOUND',
  [FILE_EXISTS]: 'FILE EXISTS',
  [FILE_TYPE_MISMATCH]: 'FILE TYPE MISMATCH',
  [NO_BLOCK]: 'NO BLOCK',
  [ILLEGAL_TRACK_OR_SECTOR]: 'ILLEGAL TRACK OR SECTOR',
  [NO_CHANNEL]: 'NO CHANNEL',
  [DISK_FULL]: 'DISK FULL',
  [DRIVE_NOT_READY]: 'DRIVE NOT READY',
};

/** Ends a command with a status other than OK. The drive catches it and reports it on channel 15. */
export class DosStatus extends Error {
  constructor(
    readonly code: number,
    readonly track: number = 0,
    readonly sector: number = 0,
  ) {
    super(`DOS status ${code}`);
  }

  /** The line that channel 15 gives, without its RETURN. */
  format(dosVersion: string): string {
    const twoDigits = (value: number): string => String(value).padStart(2, '0');
    const message = this.code === DOS_VERSION ? dosVersion : (MESSAGES[this.code] ?? 'READ ERROR');
    return `${twoDigits(this.code)},${message},${twoDigits(this.track)},${twoDigits(this.sector)}`;
  }
}
