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

/** What JSON cannot hold: the keys that lead to it, and the sign of an infinity or the ends of an array of bytes. */
type Extra = { path: string[]; value: number | [start: number, end: number] };
type Tree = { [key: string]: unknown };

/** JSON, after its length, and then the arrays of bytes. A reviver would take longer than all the rest. */
export function packHeadStart(headStart: HeadStart): Uint8Array {
  const arrays: Uint8Array[] = [];
  const extras: Extra[] = [];
  const paths = new Map<unknown, string[]>();
  let offset = 0;
  const json = JSON.stringify(headStart, function (this: unknown, key, value) {
    const path = value === headStart ? [] : [...(paths.get(this) ?? []), key];
    if (value === Infinity || value === -Infinity) extras.push({ path, value: Math.sign(value) });
    if (typeof value === 'object') paths.set(value, path);
    if (!(value instanceof Uint8Array)) return value;
    arrays.push(value);
    extras.push({ path, value: [offset, offset + value.length] });
    offset += value.length;
    return null;
  });
  const text = Buffer.from(`[${json},${JSON.stringify(extras)}]`);
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32LE(text.length);
  return Buffer.concat([length, text, ...arrays]);
}

export function unpackHeadStart(file: Buffer): HeadStart {
  const end = LENGTH_BYTES + file.readUInt32LE();
  const arrays = new Uint8Array(file.buffer, file.byteOffset + end, file.length - end);
  const [headStart, extras]: [HeadStart & Tree, Extra[]] = JSON.parse(file.toString('utf8', LENGTH_BYTES, end));
  for (const { path, value } of extras) {
    let parent: Tree = headStart;
    for (let depth = 0; depth < path.length - 1; depth++) parent = parent[path[depth]] as Tree;
    parent[path[path.length - 1]] = typeof value === 'number' ? value * Infinity : arrays.subarray(value[0], value[1]);
  }
  return headStart;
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
