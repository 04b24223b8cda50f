import { join } from 'node:path';
import { printable, printableLines } from '../../common/text.ts';
import { bytesPerEntry, type CpmFile } from '../../disk/entry.ts';
import type { Damage, FileSystem } from '../../disk/file-system.ts';
import { hasWildcards, hostNameOf } from '../../disk/names.ts';
import { wordStarText } from '../../disk/wordstar.ts';
import { toHostFile } from '../../host/text.ts';
import { isTerminal, print, STDOUT, say } from '../stdio.ts';
import { matchAll, otherUsers, type Scope } from './choice.ts';
import { type ConversionOptions, conversionOf } from './conversion.ts';
import { Faults } from './faults.ts';
import { type Destination, writeNewFiles } from './host-files.ts';
import { directoryDamage, type ImageOptions, readImage } from './image.ts';

interface GetOptions extends ImageOptions, Scope, ConversionOptions, Destination {
  wordstar?: boolean;
}

const MOST_HOLES_NAMED = 8;

function describeDamage(damage: Damage[]): string {
  const parts = damage.map(({ cause, hole }) =>
    hole ? `bytes ${hole.start} to ${hole.end - 1} are zeros, as ${cause}` : cause,
  );
  const more = parts.splice(MOST_HOLES_NAMED);
  return parts.join('; ') + (more.length > 0 ? `; and ${more.length} more, which "c64cpm disk check" lists` : '');
}

/** A file as the host gets it; undefined if it is damaged and not to be salvaged. */
function contentOf(files: FileSystem, file: CpmFile, options: GetOptions, faults: Faults): Uint8Array | undefined {
  const { bytes, damage } = files.salvage(file);
  const title = printable(file.name) + (options.user === 'all' && file.user > 0 ? ` (user ${file.user})` : '');
  if (damage.length > 0 && !options.salvage) {
    faults.add(`${title} cannot be read: ${damage[0].cause}; --salvage gives the rest of it`);
    return undefined;
  }
  if (damage.length > 0) faults.add(`${title} is damaged: ${describeDamage(damage)}`);
  if (options.erased && file.bytes % bytesPerEntry(files.format) === 0) {
    say(`${title} fills its last directory entry, so it may have been longer`);
  }
  const hasHoles = damage.some(({ hole }) => hole);
  if (options.wordstar) {
    const text = wordStarText(hasHoles ? bytes.filter((byte) => byte !== 0) : bytes);
    if (!text) say(`${title} is not a WordStar document, and stays as it is`);
    return text ?? bytes;
  }
  // Left as it is, the file has its holes where the warning says.
  return toHostFile(file.name, bytes, hasHoles && !options.text ? 'binary' : conversionOf(options), { warn: say });
}

/** Names that differ in case only are spelled out. Erased files may even have the same, and are numbered. */
function pathsOf(chosen: CpmFile[], { user }: Scope): string[] {
  const pathOf = (file: CpmFile, letterCase: 'folded' | 'exact'): string =>
    join(user === 'all' && file.user > 0 ? `user${file.user}` : '', hostNameOf(file.field, letterCase));
  const folded = chosen.map((file) => pathOf(file, 'folded'));
  const paths = chosen.map((file, index) =>
    folded.indexOf(folded[index]) === folded.lastIndexOf(folded[index]) ? folded[index] : pathOf(file, 'exact'),
  );
  return paths.map((path, index) => {
    const earlier = paths.slice(0, index).filter((each) => each === path).length;
    return earlier === 0 ? path : `${path}.${earlier + 1}`;
  });
}

export function getFiles(path: string, patterns: string[], options: GetOptions): void {
  const image = readImage(path, options);
  const { files } = image;
  const faults = new Faults();
  faults.add(...directoryDamage(image));
  const chosen = matchAll(files, patterns, options);
  const paths = pathsOf(chosen, options);
  const newFiles = chosen.flatMap((file, index) => {
    const bytes = contentOf(files, file, options, faults);
    return bytes ? { path: paths[index], bytes } : [];
  });
  writeNewFiles(newFiles, options, [path]);
  const others = otherUsers(files, patterns.filter(hasWildcards), options);
  if (others) say(`there are more files with ${others}; --user all gets them all`);
  faults.report();
}

export async function catFile(path: string, name: string, options: GetOptions & { user?: number }): Promise<void> {
  const image = readImage(path, options);
  const faults = new Faults();
  directoryDamage(image).forEach(say);
  const bytes = contentOf(image.files, image.files.require(name, options.user), options, faults);
  if (bytes) print((await isTerminal(STDOUT)) ? printableLines(Buffer.from(bytes).toString('latin1')) : bytes);
  faults.report();
}
