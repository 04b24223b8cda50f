import { resolve } from 'node:path';
import { InputError } from '../common/errors.ts';
import { printable } from '../common/text.ts';
import { readHostFile } from '../host/files.ts';
import { bundledRoms } from '../host/firmware.ts';
import { type Roms, readRoms } from '../host/roms.ts';
import { type BootOptions, checkOptions, type SessionOptions } from './options.ts';
import { Session, type SessionState } from './session.ts';
import { MAX_SNAPSHOT_BYTES, packSnapshot, sha256, unpackSnapshot } from './snapshot-file.ts';

/** The options that are part of the machine. None of them names a file, so a snapshot cannot ask for a write. */
const FIXED_DEFAULTS = { video: 'ntsc', terminal: 'c64', native: false, driveType: undefined } as const;
const FIXED_OPTIONS = Object.keys(FIXED_DEFAULTS) as (keyof typeof FIXED_DEFAULTS)[];

interface Snapshot {
  options: Pick<BootOptions, keyof typeof FIXED_DEFAULTS | 'writeProtect'>;
  /** Ours are included, as a later release's would not fit the saved memory. The user's are only described. */
  roms: { kernal: Uint8Array; characters: Uint8Array } | { folder: string; sha256: string };
  disks: NonNullable<SessionOptions['savedDisks']>;
  state: SessionState;
}

function fingerprint({ kernal, basic = new Uint8Array(), characters }: Roms): string {
  return sha256(Buffer.concat([kernal, basic, characters])).toString('hex');
}

export function takeSnapshot(session: Session): Uint8Array {
  const { options, roms } = session;
  const snapshot: Snapshot = {
    options: Object.fromEntries([...FIXED_OPTIONS, 'writeProtect' as const].map((name) => [name, options[name]])),
    roms:
      options.roms === undefined
        ? { kernal: roms.kernal, characters: roms.characters }
        : { folder: resolve(options.roms), sha256: fingerprint(roms) },
    disks: session.drives.contents(),
    state: session.saveState(),
  };
  return packSnapshot(snapshot);
}

/** Throws unless `value` is built like `model`. Where the model has null or an empty list, anything goes. */
function requireShape(value: unknown, model: unknown, path: string): void {
  if (model === null || model === undefined) return;
  const isOptional = value === null && typeof model !== 'object';
  if (isOptional || (typeof model !== 'object' && typeof value === typeof model)) return;
  const isSameKind = value instanceof Object && model instanceof Object && value.constructor === model.constructor;
  if (!isSameKind || (model instanceof Uint8Array && ![0, (value as Uint8Array).length].includes(model.length))) {
    throw new TypeError(`${path} is not as it should be`);
  }
  if (model instanceof Uint8Array || Array.isArray(model)) return;
  for (const [key, part] of Object.entries(model)) requireShape(Reflect.get(value, key), part, `${path}.${key}`);
}

function romOptions({ roms }: Snapshot, given: string | undefined, title: string): Partial<SessionOptions> {
  if ('kernal' in roms) {
    if (given !== undefined)
      throw new InputError(`${title} was made with other ROMs, the bundled ones: leave out --roms`);
    requireShape(roms, bundledRoms(), 'roms');
    return { savedRoms: { kernal: roms.kernal, basic: undefined, characters: roms.characters } };
  }
  const folder = given ?? roms.folder;
  let savedRoms: Roms;
  try {
    savedRoms = readRoms(folder);
  } catch (cause) {
    throw new InputError(`${title} needs the ROMs that it was made with (--roms): ${(cause as Error).message}`, {
      cause,
    });
  }
  if (fingerprint(savedRoms) !== roms.sha256) {
    throw new InputError(`${title} was made with other ROMs than those in ${printable(folder)}`);
  }
  return { roms: folder, savedRoms };
}

function optionsOf(snapshot: Snapshot, given: SessionOptions, title: string): SessionOptions {
  const options: SessionOptions = { ...given, ...romOptions(snapshot, given.roms, title), savedDisks: snapshot.disks };
  for (const name of FIXED_OPTIONS) {
    const saved = snapshot.options[name] ?? FIXED_DEFAULTS[name];
    if (given[name] !== undefined && saved !== undefined && given[name] !== saved) {
      throw new InputError(`${title} was made with ${name} ${printable(String(saved))}, which cannot be changed`);
    }
    Object.assign(options, { [name]: saved });
  }
  options.writeProtect = [...(snapshot.options.writeProtect ?? []), ...(given.writeProtect ?? [])];
  checkOptions(options);
  return options;
}

/** The snapshot's disks stay in memory, but for drives that `given` names: those must not have changed. */
export function resumeSnapshot(source: Uint8Array | string, given: SessionOptions): Session {
  const title = typeof source === 'string' ? printable(source) : 'the snapshot';
  const bytes = typeof source === 'string' ? readHostFile(source, MAX_SNAPSHOT_BYTES) : source;
  const snapshot = unpackSnapshot(bytes, title) as Snapshot;
  let session: Session | undefined;
  try {
    session = new Session(optionsOf(snapshot, given, title));
    requireShape(snapshot.state, session.saveState(), 'state');
    session.loadState(snapshot.state);
    if (given.drives?.B !== undefined && !snapshot.disks.B) session.configureDrives();
    return session;
  } catch (cause) {
    session?.drives.close();
    if (cause instanceof InputError) throw cause;
    throw new InputError(`${title} is damaged: ${printable((cause as Error).message)}`, { cause });
  }
}
