import type { Memory } from '../../machine/memory.ts';
import { IO_TYPE, TWO_DRIVES } from '../guest/addresses.ts';
import type { CpmWatcher } from '../guest/cpm-watcher.ts';
import type { Drives } from './drives.ts';

/** Tells a loaded system how many drives it has, in memory, as CONFIG would. */
export function tellDriveCount(drives: Drives, memory: Memory): void {
  const { twoDrives } = drives;
  if (twoDrives === undefined) return;
  if (twoDrives) drives.swapTo('A');
  memory.writeRam(IO_TYPE, (memory.ram[IO_TYPE] & ~TWO_DRIVES) | (twoDrives ? TWO_DRIVES : 0));
}

/** Changes the disk in a single drive if the waiting BIOS has asked for that. True if RETURN is then due. */
export function serveSwapPrompt(drives: Drives, memory: Memory, cpm: CpmWatcher): boolean {
  const letter = cpm.system.swapPrompt.exec(cpm.line)?.[1];
  if (letter === undefined) return false;
  cpm.forgetLine();
  const hasOneDrive = drives.twoDrives === false || (memory.ram[IO_TYPE] & TWO_DRIVES) === 0;
  return hasOneDrive && drives.swapTo(letter === 'A' ? 'A' : 'B');
}
