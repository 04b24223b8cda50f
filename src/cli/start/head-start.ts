// The build runs the bundled system's boot up to where CP/M starts, and keeps that state. A machine that would do exactly
// the same begins there.
import { readFileSync } from 'node:fs';
import type { Session, SessionState } from '../../session/session.ts';
import type { Settings } from '../options.ts';

export interface HeadStart {
  /** All that the boot has read of drive A. */
  sectors: { track: number; sector: number; bytes: Uint8Array }[];
  state: SessionState;
}

const USUAL_MEMORY_K = 48;
const LENGTH_BYTES = 4;

/** These have no bearing on the boot, and show nothing of it. Any other option means a cold boot. */
const HARMLESS: ReadonlySet<string> = new Set<keyof Settings>([
  'command',
  'conversion',
  'drives',
  'engine',
  'failOn',
  'keepGoing',
  'memory',
  'param',
  'path',
  'printer',
  'raw',
  'report',
  'save',
  'saveState',
  'script',
  'timeout',
  'writeProtect',
]);

export function headStartPath(commandFolder: string, { drives, options }: Session): string {
  const kind = drives.volume('A')?.kind === 'folder' ? 'folder' : 'image';
  return `${commandFolder}/head-start-${kind}-${options.memory ?? USUAL_MEMORY_K}.bin`;
}

/** JSON, after its length. Each array of bytes stands behind it, and in it as its offset and length. */
export function packHeadStart(headStart: HeadStart): Uint8Array {
  const arrays: Uint8Array[] = [];
  let offset = 0;
  const json = JSON.stringify(headStart, (_, value) => {
    if (value === Infinity || value === -Infinity) return { $infinity: Math.sign(value) };
    if (!(value instanceof Uint8Array)) return value;
    arrays.push(value);
    offset += value.length;
    return { $bytes: [offset - value.length, offset] };
  });
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32LE(Buffer.byteLength(json));
  return Buffer.concat([length, Buffer.from(json), ...arrays]);
}

export function unpackHeadStart(file: Buffer): HeadStart {
  const end = LENGTH_BYTES + file.readUInt32LE();
  const arrays = new Uint8Array(file.buffer, file.byteOffset + end, file.length - end);
  return JSON.parse(file.toString('utf8', LENGTH_BYTES, end), (_, value) => {
    if (value?.$bytes) return arrays.subarray(...value.$bytes);
    return value?.$infinity ? value.$infinity * Infinity : value;
  });
}

/** For a machine that has not run yet. Says whether it could be done. */
export function giveHeadStart(session: Session, settings: Settings, commandFolder: string): boolean {
  const options = Object.entries(settings);
  if (options.some(([name, value]) => value !== undefined && !HARMLESS.has(name))) return false;
  const medium = session.drives.volume('A')?.medium;
  let file: Buffer;
  try {
    file = readFileSync(headStartPath(commandFolder, session));
  } catch {
    return false;
  }
  const { sectors, state } = unpackHeadStart(file);
  const isAlike = sectors.every(
    ({ track, sector, bytes }) =>
      medium !== undefined &&
      sector < medium.sectorsOnTrack(track) &&
      medium.sectorError(track, sector) === 0 &&
      Buffer.compare(medium.readSector(track, sector), bytes) === 0,
  );
  if (isAlike) session.loadState(state);
  return isAlike;
}
