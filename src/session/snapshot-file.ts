import { createHash } from 'node:crypto';
import { deflateSync, inflateSync } from 'node:zlib';
import { InputError } from '../common/errors.ts';

export const SNAPSHOT_VERSION = 1;
export const MAX_SNAPSHOT_BYTES = 64 * 1024 * 1024;
const MAX_UNPACKED_BYTES = 96 * 1024 * 1024;

const MAGIC = 'c64cpm snapshot\n';
const OFFSET = { version: 16, length: 20, checksum: 24, body: 56 };

export function sha256(bytes: Uint8Array): Buffer {
  return createHash('sha256').update(bytes).digest();
}

/** JSON has neither bytes nor infinity, so each becomes an object with one marked key. */
function replacer(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const original = this[key];
  if (original instanceof Uint8Array) return { $bytes: Buffer.from(original).toString('base64') };
  return value === Infinity || value === -Infinity ? { $infinity: Math.sign(value) } : value;
}

function reviver(_key: string, value: { $bytes?: unknown; $infinity?: unknown } | null): unknown {
  if (typeof value?.$bytes === 'string') return new Uint8Array(Buffer.from(value.$bytes, 'base64'));
  return typeof value?.$infinity === 'number' ? value.$infinity * Infinity : value;
}

export function packSnapshot(content: unknown): Uint8Array {
  const body = deflateSync(JSON.stringify(content, replacer));
  const header = Buffer.alloc(OFFSET.body);
  header.write(MAGIC, 'latin1');
  header.writeUInt32LE(SNAPSHOT_VERSION, OFFSET.version);
  header.writeUInt32LE(body.length, OFFSET.length);
  header.set(sha256(body), OFFSET.checksum);
  return new Uint8Array(Buffer.concat([header, body]));
}

/** `title` names the snapshot in errors. */
export function unpackSnapshot(bytes: Uint8Array, title: string): unknown {
  const refuse = (fault: string): never => {
    throw new InputError(`${title} ${fault}`);
  };
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (file.length > MAX_SNAPSHOT_BYTES) refuse('is too large: the limit is 64 MB');
  if (file.length === 0 || !MAGIC.startsWith(file.toString('latin1', 0, MAGIC.length)))
    refuse('is not a c64cpm snapshot');
  if (file.length < OFFSET.body) refuse('is cut off');
  const version = file.readUInt32LE(OFFSET.version);
  if (version > SNAPSHOT_VERSION) refuse(`has format ${version}, which needs a newer c64cpm, or is damaged`);
  const body = file.subarray(OFFSET.body);
  const length = file.readUInt32LE(OFFSET.length);
  if (body.length < length) refuse('is cut off');
  if (version === 0 || body.length > length || !sha256(body).equals(file.subarray(OFFSET.checksum, OFFSET.body))) {
    refuse('is damaged: its checksum does not match');
  }
  try {
    return JSON.parse(inflateSync(body, { maxOutputLength: MAX_UNPACKED_BYTES }).toString(), reviver);
  } catch {
    return refuse('is damaged, or unpacks to more than 96 MB');
  }
}
