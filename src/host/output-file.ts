import { accessSync, type BigIntStats, closeSync, constants, openSync, readSync, realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../common/errors.ts';
import { printable } from '../common/text.ts';
import {
  attempt,
  descriptorOf,
  isSameFile,
  linkTarget,
  requireReplaceable,
  statusOf,
  statusOfDescriptor,
  writeToDescriptor,
} from './files.ts';

/** A file that an option, a directive or a command writes. */
export interface Output {
  path: string;
  /** Who asks for it, as the user wrote it: `--report`, `;@screenshot`. */
  option: string;
  /** It may replace an earlier output of this kind. A transcript or a screen may show a script, and is none. */
  holds?: 'snapshot' | 'image' | 'transcript';
}

const STDIN = 0;
const SNIFFED_BYTES = 1 << 16;
const LONGEST_HELD_BYTES = 4096;
const IMAGE_NAME = /\.[dg](64|71|81)(\.gz)?$/i;
/** D64 with 35, 40 and 42 tracks, D71 and D81. Each has 256 bytes a sector, or 257 with error bytes. */
const IMAGE_SECTORS = [683, 768, 802, 1366, 3200];
const DIRECTIVE = /^[ \t]*;@(boot|keys|press|wait|until|expect|reject|budget|insert|screenshot|quit)\b/im;

function isImageSize(bytes: number): boolean {
  return IMAGE_SECTORS.some((sectors) => bytes === 256 * sectors || bytes === 257 * sectors);
}

/** A file's start, and the number in its last four bytes, where gzip keeps the unpacked size. */
function sniff(path: string, size: number): { start: string; lastWord: number } {
  const [start, end] = [Buffer.alloc(Math.min(size, SNIFFED_BYTES)), Buffer.alloc(4)];
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    readSync(descriptor, start, 0, start.length, 0);
    readSync(descriptor, end, 0, end.length, Math.max(0, size - end.length));
  } catch {
    return { start: '', lastWord: 0 };
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  return { start: start.toString('latin1'), lastWord: end.readUInt32LE() };
}

/** What a file is, if that makes it more than an earlier output. */
function preciousKind({ path, holds }: Output, size: number): string | undefined {
  const names = [path, linkTarget(path)];
  const { start, lastWord } = sniff(path, size);
  if (start.startsWith('c64cpm snapshot\n')) return holds === 'snapshot' ? undefined : 'a snapshot';
  if (start.startsWith('PK\x03\x04') || names.some((name) => /\.lbr$/i.test(name))) return 'an archive';
  const isTextOrMedia = /^(RIFF|\x89PNG)/.test(start) || !(start.includes('\0') || start.includes('\xe5\xe5'));
  const isImage =
    names.some((name) => IMAGE_NAME.test(name)) ||
    start.startsWith('GCR-15') ||
    (start.startsWith('\x1f\x8b') ? isImageSize(lastWord) : isImageSize(size) && !isTextOrMedia);
  if (isImage) return holds === 'image' ? undefined : 'a disk image';
  // Without its zeros and byte-order mark, UTF-16 reads as any other text.
  const text = start.replaceAll('\0', '').replace(/^[\xbb\xbf\xef\xfe\xff]+/, '');
  const isScript = names.some((name) => /\.sub$/i.test(name)) || (holds !== 'transcript' && DIRECTIVE.test(text));
  return isScript ? 'a script' : undefined;
}

/** The same for all paths to one file, even if it does not exist yet. */
function identityOf(path: string, status: BigIntStats | undefined): string {
  if (status?.ino) return `${status.dev} ${status.ino}`;
  const target = linkTarget(path);
  return join(realpathSync(dirname(target)), basename(target));
}

/** Finds out before a long run whether its result will have somewhere to go. */
export function checkWritable(path: string): void {
  attempt('write', path, () => {
    if (descriptorOf(path) !== undefined) return;
    requireReplaceable(path);
    if (!statusOf(path)) accessSync(`${dirname(linkTarget(path))}/.`, constants.W_OK);
  });
}

/**
 * Refuses outputs that cannot be written, or that would replace one of `inputs`, the file on stdin, each other, a disk
 * image, a script or a snapshot. Call it before anything is written. Outputs without a path are passed over.
 */
export function checkOutputs(
  outputs: readonly (Omit<Output, 'path'> & { path: string | undefined })[],
  inputs: readonly (string | undefined)[] = [],
): void {
  const writers = new Map<string, string>();
  let inputStatuses: (BigIntStats | undefined)[] | undefined;
  for (const { path, option, holds } of outputs) {
    if (path === undefined) continue;
    checkWritable(path);
    const status = statusOf(path);
    if (status?.isFile() === false || descriptorOf(path) !== undefined) continue;
    const refuse = (what: string): never => {
      throw new InputError(`${option} would replace ${printable(path)}, which is ${what}: name another file`);
    };
    const identity = attempt('write', path, () => identityOf(path, status));
    const writer = writers.get(identity) ?? option;
    if (writer !== option) refuse(`written by ${writer} too`);
    writers.set(identity, option);
    if (!status) continue;
    const kind = status.size > 0 ? preciousKind({ path, option, holds }, Number(status.size)) : undefined;
    if (kind) refuse(kind);
    inputStatuses ??= [statusOfDescriptor(STDIN), ...inputs.map((input) => (input ? statusOf(input) : undefined))];
    if (inputStatuses.some((input) => isSameFile(input, status))) refuse('an input of this run');
  }
}

/** A file that is written as a run goes on, and so can be followed and needs no memory. */
export class GrowingFile {
  private descriptor: number | undefined;
  private readonly isBorrowed: boolean;
  private held: Uint8Array[] = [];
  private heldBytes = 0;

  /** An earlier file stays until the first bytes are written, or this one is closed. */
  constructor(private readonly path: string) {
    checkWritable(path);
    this.descriptor = descriptorOf(path);
    this.isBorrowed = this.descriptor !== undefined;
  }

  /** What ends a line is written at once. */
  append(content: string | Uint8Array): void {
    const bytes = Buffer.from(content);
    this.held.push(bytes);
    this.heldBytes += bytes.length;
    if (bytes.at(-1) === 0x0a || this.heldBytes > LONGEST_HELD_BYTES) this.flush();
  }

  flush(): void {
    const bytes = Buffer.concat(this.held);
    this.held = [];
    this.heldBytes = 0;
    attempt('write', this.path, () => {
      this.descriptor ??= openSync(this.path, 'w');
      writeToDescriptor(this.descriptor, bytes);
    });
  }

  close(): void {
    try {
      this.flush();
    } finally {
      if (!this.isBorrowed && this.descriptor !== undefined) closeSync(this.descriptor);
    }
  }
}
