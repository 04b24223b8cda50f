import { counted, jsonText, printable } from '../../common/text.ts';
import type { CpmFile } from '../../disk/directory.ts';
import { shapeOf } from '../../disk/disk-image.ts';
import { type FileSystem, matchAmong } from '../../disk/file-system.ts';
import { hasWildcards } from '../../disk/names.ts';
import { statusOf } from '../../host/files.ts';
import { colours } from '../colours.ts';
import { print, say } from '../stdio.ts';
import { filesIn, otherUsers, type Scope } from './choice.ts';
import { Faults } from './faults.ts';
import { directoryDamage, type ImageOptions, type OpenImage, readImage } from './image.ts';

interface ListOptions extends ImageOptions, Scope {
  json?: boolean;
}

export function freeBytes(files: FileSystem): number {
  return files.room().blocks.length * files.format.blockBytes;
}

function row({ name, user, bytes, readOnly, system }: CpmFile, options: ListOptions): string {
  const area = options.user === 'all' && !options.erased ? `${user}:`.padStart(3) : '';
  const attributes = [readOnly && 'R/O', system && 'SYS'].filter(Boolean).join(' ');
  return `${area}${printable(name).padEnd(12)} ${String(bytes).padStart(7)}  ${colours.yellow(attributes)}`.trimEnd();
}

function table(files: FileSystem, shown: CpmFile[], options: ListOptions): string {
  const others = otherUsers(files, ['*'], options);
  const count = counted(shown.length, options.erased ? 'erased file' : 'file');
  const summary = `${count}, ${freeBytes(files) / 1024}K free${others ? `; more with ${others}` : ''}`;
  return `${[...shown.map((file) => row(file, options)), colours.dim(summary)].join('\n')}\n`;
}

/** The last word of `ls` may be either. The name of a file on the first image is a pattern, whatever the host has. */
function namesImage(word: string, first: OpenImage | undefined): boolean {
  const size = statusOf(word)?.size;
  if (size === undefined && hasWildcards(word)) return false;
  const isOnHost = size !== undefined && (shapeOf(Number(size)) !== undefined || /\.(gz|zip)$/i.test(word));
  return (isOnHost || /\.d(64|71|81)$/i.test(word)) && !first?.files.list().some((file) => matchAmong([file], word)[0]);
}

/** `words` are more images, and then perhaps a pattern. */
export function listFiles(firstPath: string, words: string[], options: ListOptions): void {
  const faults = new Faults();
  const open = (path: string): OpenImage | undefined =>
    faults.attempt(() => {
      const image = readImage(path, options);
      faults.add(...directoryDamage(image));
      return image;
    });
  const first = open(firstPath);
  const paths = [firstPath, ...words];
  const pattern = paths.length > 1 && !namesImage(paths[paths.length - 1], first) ? paths.pop() : undefined;
  const isOneOfSeveral = paths.length > 1;
  const records: object[] = [];
  let listed = 0;
  for (const [index, path] of paths.entries()) {
    const { files, title } = (index === 0 ? first : open(path)) ?? {};
    if (!files) continue;
    const shown = matchAmong(filesIn(files, options), pattern ?? '*');
    const heading = isOneOfSeveral ? `${listed > 0 ? '\n' : ''}${colours.bold(`${title}:`)}\n` : '';
    listed++;
    if (!options.json) {
      print(heading + table(files, shown, options));
      continue;
    }
    const others = options.user === undefined && otherUsers(files, [pattern ?? '*'], options);
    if (others) say(`${title} has more files with ${others}`);
    for (const { name, user, bytes, readOnly, system } of shown) {
      const image = isOneOfSeveral ? path : undefined;
      records.push({ name, user: options.erased ? null : user, bytes, readOnly, system, image });
    }
  }
  if (options.json && listed > 0) print(jsonText(records));
  faults.report();
}
