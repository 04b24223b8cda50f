import { latin1Text } from '../common/bytes.ts';
import { holdsText } from '../disk/bytes.ts';

export type OwnKind = 'library' | 'squeezed' | 'crunched';
export type ArchiveKind = OwnKind | 'lzh-crunched' | 'arc' | 'lzh' | 'zip';

const ARCHIVE_TITLES: Record<ArchiveKind, string> = {
  library: 'a library (.LBR)',
  squeezed: 'a squeezed file',
  crunched: 'a crunched file',
  'lzh-crunched': 'a file packed by CRLZH',
  arc: 'an ARC archive',
  lzh: 'an LZH archive',
  zip: 'a ZIP archive',
};

const SIGNATURES: [ArchiveKind, string][] = [
  // The directory's own entry: active, with a blank name, at record 0.
  ['library', `\0${' '.repeat(11)}\0\0`],
  ['squeezed', '\x76\xff'],
  ['crunched', '\x76\xfe'],
  ['lzh-crunched', '\x76\xfd'],
  ['zip', 'PK\x03\x04'],
  ['zip', 'PK\x05\x06'],
];

/** By the content alone, as names have often been changed on the way. */
export function archiveKindOf(bytes: Uint8Array): ArchiveKind | undefined {
  const signed = SIGNATURES.find(([, signature]) => holdsText(bytes, 0, signature));
  if (signed) return signed[0];
  const start = latin1Text(bytes.subarray(0, 15));
  if (/^..-l[hz][\da-z]-/s.test(start)) return 'lzh';
  return bytes[0] === 0x1a && bytes[1] >= 1 && bytes[1] <= 11 && /^..[!-~]{1,12}\0/s.test(start) ? 'arc' : undefined;
}

export function isOwnKind(kind: ArchiveKind | undefined): kind is OwnKind {
  return kind === 'library' || kind === 'squeezed' || kind === 'crunched';
}

/** What a file is, and what opens it. `path` is as the user would type it. */
export function describeArchive(kind: ArchiveKind, path: string): string {
  const tool = isOwnKind(kind) ? 'c64cpm unpack' : kind === 'zip' ? 'unzip' : 'unar';
  return `${ARCHIVE_TITLES[kind]}: open it with "${tool} ${path}"`;
}
