import { BAM_BLOCK, Bam } from './bam.ts';
import type { BufferChannel } from './channels.ts';
import { Directory } from './directory.ts';
import { blockParameters, hasWildcard, splitUnit } from './names.ts';
import {
  BAD_FILE_NAME,
  BAD_SYNTAX,
  COMMAND_TOO_LONG,
  DOS_VERSION,
  DosStatus,
  FILES_SCRATCHED,
  NO_BLOCK,
  NO_FILE_NAME,
  UNKNOWN_COMMAND,
} from './status.ts';
import type { Block, Unit } from './unit.ts';

const MAX_COMMAND_LENGTH = 41;

/** The parts of a drive that commands work on. The look-ups throw a DosStatus for what is not there. */
export interface DriveParts {
  unit(unitNumber: number): Unit;
  bufferChannel(channelNumber: number): BufferChannel;
  bufferOf(channel: BufferChannel): Uint8Array;
  /** Forgets what is open on one unit, or on all. */
  dropChannels(unitNumber?: number): void;
}

/** Carries out a command from channel 15. Any outcome but OK is thrown as a DosStatus. */
export function runCommand(drive: DriveParts, command: string): void {
  if (command.length > MAX_COMMAND_LENGTH) throw new DosStatus(COMMAND_TOO_LONG);
  const handler = HANDLERS[command[0]];
  if (!handler) throw new DosStatus(UNKNOWN_COMMAND);
  handler(drive, command);
}

/** Only a command's first letter counts, so `SCRATCH0:X` is `S0:X`. */
const HANDLERS: Record<string, (drive: DriveParts, command: string) => void> = {
  U: userCommand,
  B: blockCommand,
  I: initialise,
  N: format,
  S: scratch,
  R: rename,
};

function userCommand(drive: DriveParts, command: string): void {
  // Only the low four bits count, so UA is U1 and UI is U9.
  const number = command.charCodeAt(1) & 0x0f;
  if (number === 1) readBlock(drive, command, false);
  else if (number === 2) writeBlock(drive, command, false);
  else if (number !== 9 && number !== 10) throw new DosStatus(UNKNOWN_COMMAND);
  // UI+ and UI- only choose the speed of the bus.
  else if (command[2] !== '+' && command[2] !== '-') {
    drive.dropChannels();
    throw new DosStatus(DOS_VERSION);
  }
}

function blockCommand(drive: DriveParts, command: string): void {
  const letter = command[command.indexOf('-') + 1];
  if (letter === 'P') setPointer(drive, command);
  else if (letter === 'R') readBlock(drive, command, true);
  else if (letter === 'W') writeBlock(drive, command, true);
  else if (letter === 'A' || letter === 'F') markBlock(drive, command, letter === 'F');
  else throw new DosStatus(UNKNOWN_COMMAND);
}

function parameters(command: string, count: number): number[] {
  const numbers = blockParameters(command);
  if (numbers.length < count) throw new DosStatus(BAD_SYNTAX);
  return numbers;
}

function setPointer(drive: DriveParts, command: string): void {
  const numbers = parameters(command, 2);
  const channel = drive.bufferChannel(numbers[0]);
  channel.position = numbers[1] & 0xff;
  channel.fresh = false;
}

function transfer(drive: DriveParts, command: string): { channel: BufferChannel; unit: Unit; block: Block } {
  const numbers = parameters(command, 4);
  const channel = drive.bufferChannel(numbers[0]);
  const unit = drive.unit(numbers[1] & 1);
  channel.unitNumber = unit.number;
  channel.fresh = false;
  return { channel, unit, block: { track: numbers[2], sector: numbers[3] } };
}

/** B-R and B-W are `counted`: they keep the index of the last byte in the sector's first. */
function readBlock(drive: DriveParts, command: string, counted: boolean): void {
  const { channel, unit, block } = transfer(drive, command);
  const buffer = drive.bufferOf(channel);
  buffer.set(unit.read(block));
  channel.position = counted ? 1 : 0;
  channel.lastIndex = counted ? buffer[0] : 0xff;
}

function writeBlock(drive: DriveParts, command: string, counted: boolean): void {
  const { channel, unit, block } = transfer(drive, command);
  const buffer = drive.bufferOf(channel);
  if (counted) {
    buffer[0] = Math.max(1, (channel.position - 1) & 0xff);
    channel.position = 1;
  }
  unit.write(block, buffer);
}

/** Allocating a block that is in use names the next free one. */
function markBlock(drive: DriveParts, command: string, free: boolean): void {
  const [unitNumber, track, sector] = parameters(command, 3);
  const block = { track, sector };
  const bam = Bam.readForChange(drive.unit(unitNumber & 1));
  if (!free && bam.covers(block) && !bam.isFree(block)) {
    const next = bam.nextFree(block);
    throw new DosStatus(NO_BLOCK, next?.track, next?.sector);
  }
  bam.mark(block, free);
  bam.save();
}

function initialise(drive: DriveParts, command: string): void {
  const unit = drive.unit(/1:?$/.test(command) ? 1 : 0);
  drive.dropChannels(unit.number);
  unit.read(BAM_BLOCK);
}

function operands(drive: DriveParts, command: string): { unit: Unit; rest: string } {
  const { unitNumber, rest } = splitUnit(command);
  if (!command.includes(':') || rest === '') throw new DosStatus(NO_FILE_NAME);
  return { unit: drive.unit(unitNumber), rest };
}

function format(drive: DriveParts, command: string): void {
  const { unit, rest } = operands(drive, command);
  const [name, id] = rest.split(',');
  drive.dropChannels(unit.number);
  Directory.format(unit, name, id);
}

function scratch(drive: DriveParts, command: string): void {
  const { unit, rest } = operands(drive, command);
  const patterns = rest.split(',').map((pattern) => splitUnit(pattern).rest);
  throw new DosStatus(FILES_SCRATCHED, new Directory(unit).scratch(patterns));
}

function rename(drive: DriveParts, command: string): void {
  const { unit, rest } = operands(drive, command);
  const [newName, oldName] = rest.split('=');
  if (!newName || !oldName) throw new DosStatus(NO_FILE_NAME);
  if (hasWildcard(newName)) throw new DosStatus(BAD_FILE_NAME);
  new Directory(unit).rename(splitUnit(oldName).rest, newName);
}
