import { createRequire } from 'node:module';
import type { UnzipFileInfo } from 'fflate';
import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import { shapeOf } from '../../disk/disk-image.ts';

const MOST_MEMBERS = 4096;
const MOST_NAMED = 4;
const STORED = 0;
const DEFLATED = 8;
/** macOS adds a hidden twin of each file. */
const IMAGE_NAME = /(^|\/)(?!\._)[^/]*\.d(64|71|81)$/i;

type Fflate = typeof import('fflate');

function imagesIn(zip: Uint8Array, fflate: Fflate, refuse: (cause: string) => never): UnzipFileInfo[] {
  const members: UnzipFileInfo[] = [];
  const note = (member: UnzipFileInfo): boolean =>
    members.push(member) > MOST_MEMBERS && refuse(`holds more than ${MOST_MEMBERS} files`);
  fflate.unzipSync(zip, { filter: note });
  const named = members.filter(({ name }) => IMAGE_NAME.test(name));
  return named.length > 0 ? named : members.filter(({ originalSize }) => shapeOf(originalSize));
}

/** fflate neither checks a member's CRC nor tells it. In the directory it stands before the packed size. */
function holdsCrcOf(zip: Uint8Array, image: Uint8Array, { size }: UnzipFileInfo): boolean {
  const fields = Buffer.alloc(8);
  fields.writeUInt32LE(process.getBuiltinModule('node:zlib').crc32(image));
  const sizeInZip64 = 0xffffffff;
  return [size, sizeInZip64].some((each) => {
    fields.writeUInt32LE(each, 4);
    return Buffer.from(zip.buffer, zip.byteOffset, zip.length).includes(fields);
  });
}

/** The bytes of the one image in a ZIP archive. Other files may lie beside it. */
export function imageInZip(zip: Uint8Array, title: string): Uint8Array {
  const fflate: Fflate = createRequire(import.meta.url)('fflate');
  const refuse = (cause: string): never => {
    throw new InputError(`${title} is a ZIP archive that ${cause}`);
  };
  try {
    const images = imagesIn(zip, fflate, refuse);
    const [member] = images;
    const names = images.slice(0, MOST_NAMED).map(({ name }) => printable(name));
    if (images.length > MOST_NAMED) names.push('...');
    if (!member) refuse('holds no disk image: unzip it, and give the folder as a drive');
    if (images.length > 1) refuse(`holds ${images.length} images (${names.join(', ')}): unzip it, and name one`);
    if (!shapeOf(member.originalSize))
      refuse(`holds ${names[0]}, whose ${member.originalSize} bytes are no image's size`);
    if (![STORED, DEFLATED].includes(member.compression)) refuse('is packed by a rare method: unzip it first');
    if (member.size > 2 * member.originalSize) refuse('is damaged');
    const isIt = ({ name, size, originalSize }: UnzipFileInfo): boolean =>
      name === member.name && size === member.size && originalSize === member.originalSize;
    const image = fflate.unzipSync(zip, { filter: isIt })[member.name];
    return holdsCrcOf(zip, image, member) ? image : refuse('is damaged: its CRC is wrong');
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    return refuse('is cut off, damaged or encrypted');
  }
}
