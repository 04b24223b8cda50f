import { archiveKindOf, describeArchive } from '../../archive/kinds.ts';
import { holdsText } from '../../disk/bytes.ts';
import { type ImageKind, usualBytes } from '../../disk/disk-image.ts';

const SAMPLE_BYTES = 4096;
const RECORDINGS = { 'GCR-1541': 'G64', 'GCR-1571': 'G71' };

function isText(bytes: Uint8Array): boolean {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const end = sample.indexOf(0x1a);
  const text = end < 0 ? sample : sample.subarray(0, end);
  return text.length > 0 && text.every((byte) => (byte >= 0x20 && byte !== 0xe5) || (byte >= 9 && byte <= 13));
}

function wrongSize(bytes: Uint8Array, kind: ImageKind): string {
  const usual = usualBytes(kind);
  const what = bytes.length < usual ? `is cut off, or is not a ${kind} image` : `is not a ${kind} image, or is cut off`;
  return `${what}: its size is ${bytes.length} bytes, and a ${kind} usually has ${usual}`;
}

/** What a file of no image's size is instead, and the command that takes it. `title` is its path. */
export function whyNoImage(bytes: Uint8Array, title: string): string {
  const type = /\.(\w+)(\.gz)?$/i.exec(title)?.[1].toUpperCase();
  const word = /^[\w./+@%-]+$/.test(title) ? title : `'${title}'`;
  const instead = (what: string, advice: string): string => `${title} is ${what}, not a disk image: ${advice}`;
  const recording = Object.entries(RECORDINGS).find(([signature]) => holdsText(bytes, 0, signature));
  if (recording) return `${title} is a ${recording[1]} image; only D64, D71 and D81 images can be used`;
  const archive = archiveKindOf(bytes);
  if (archive) return `${title} is not a disk image but ${describeArchive(archive, word)}`;
  if (type === 'D64' || type === 'D71' || type === 'D81') return `${title} ${wrongSize(bytes, type)}`;
  if (type === 'COM' || type === 'HEX') return instead('a program', `run it with "c64cpm run ${word}"`);
  if (type === 'SUB') return instead('a script', `run it with "c64cpm boot --script ${word}"`);
  if (type === 'SNAPSHOT') return instead('a snapshot', `start from it with "c64cpm boot --load-state ${word}"`);
  if (!isText(bytes)) return `${title} ${wrongSize(bytes, 'D64')}`;
  const folder = /^(.*)[\\/]/.exec(title)?.[1] ?? '.';
  const asScript = type === undefined || type === 'TXT' ? `, or run it with "c64cpm boot --script ${word}"` : '';
  return instead('a text file', `give its folder as a drive, as in "c64cpm boot --drive B=${folder}"${asScript}`);
}
