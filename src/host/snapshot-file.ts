import { createHash } from 'node:crypto';
import { deflateSync, inflateSync } from 'node:zlib';
import { InputError } from '../common/errors.ts';
import { migrated, SNAPSHOT_FORMAT } from '../session/state/migrations.ts';
import { errorCode } from './files.ts';

export const MAX_SNAPSHOT_BYTES = 64 * 1024 * 1024;
const MAX_UNPACKED_BYTES = 96 * 1024 * 1024;
/** Parsing takes memory for each value, so the signs that begin one are counted first. */
const MOST_SIGNS = { ',': 1 << 20, '{': 1 << 16, '[': 1 << 16 };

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

function hasMore(json: Buffer, sign: string, most: number): boolean {
  let offset = -1;
  for (let count = 0; count <= most; count++) {
    offset = json.indexOf(sign.charCodeAt(0), offset + 1);
    if (offset < 0) return false;
  }
  return true;
}

export function packSnapshot(content: unknown): Uint8Array {
  const body = deflateSync(JSON.stringify(content, replacer));
  const header = Buffer.alloc(OFFSET.body);
  header.write(MAGIC, 'latin1');
  header.writeUInt32LE(SNAPSHOT_FORMAT, OFFSET.version);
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
  if (version > SNAPSHOT_FORMAT) refuse(`has format ${version}, which needs a newer c64cpm, or is damaged`);
  const body = file.subarray(OFFSET.body);
  const length = file.readUInt32LE(OFFSET.length);
  if (body.length < length) refuse('is cut off');
  if (version === 0 || body.length > length || !sha256(body).equals(file.subarray(OFFSET.checksum, OFFSET.body))) {
    refuse('is damaged: its checksum does not match');
  }
  try {
    const json = inflateSync(body, { maxOutputLength: MAX_UNPACKED_BYTES });
    const isTooManifold = Object.entries(MOST_SIGNS).some(([sign, most]) => hasMore(json, sign, most));
    if (!isTooManifold) return migrated(JSON.parse(json.toString(), reviver), version);
  } catch (error) {
    if (errorCode(error) === 'ERR_BUFFER_TOO_LARGE') refuse('is damaged: it unpacks to more than 96 MB');
    refuse('is damaged: its content cannot be read');
  }
  return refuse('is damaged: it holds more values than any machine has');
}
