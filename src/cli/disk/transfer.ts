import { mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError } from '../../common/errors.ts';
import { printable, printableLines } from '../../common/text.ts';
import { FileSystem } from '../../disk/file-system.ts';
import { hostNameOf, requireField } from '../../disk/names.ts';
import { attempt, readHostFile, requireReplaceable, StagedFile, statusOf } from '../../host/files.ts';
import { type Conversion, toCpmFile, toHostFile } from '../../host/text.ts';
import { isTerminal, print, STDOUT, say } from '../stdio.ts';
import { clearName, type DiskOptions, editImage, matchAll, readImage } from './image.ts';

interface TransferOptions extends DiskOptions {
  text?: boolean;
  binary?: boolean;
  as?: string;
  to?: string;
}

/** Even as UTF-16, nothing larger fits a disk. */
const MAX_SOURCE_BYTES = 1 << 20;

function conversionOf({ text, binary }: TransferOptions): Conversion {
  if (text) return 'text';
  return binary ? 'binary' : 'auto';
}

function requireDistinct(names: string[], sources: string[]): void {
  const firstSources = new Map<string, string>();
  for (const [index, name] of names.entries()) {
    const first = firstSources.get(name);
    if (first !== undefined) throw new InputError(printable(`${first} and ${sources[index]} would get the same name`));
    firstSources.set(name, sources[index]);
  }
}

export function putFiles(path: string, sources: string[], options: TransferOptions): void {
  if (options.as !== undefined && sources.length > 1) throw new InputError('--as takes only one file');
  const names = sources.map((source) => options.as ?? basename(source));
  const fields = names.map(requireField);
  requireDistinct(fields, sources);
  editImage(path, (files) => {
    for (const field of fields) clearName(files, field, options);
    for (const [index, name] of names.entries()) {
      const bytes = readHostFile(sources[index], MAX_SOURCE_BYTES);
      files.write(name, toCpmFile(name, bytes, conversionOf(options), say), options.user);
    }
  });
}

export function getFiles(path: string, patterns: string[], options: TransferOptions): void {
  const { to: folder = '.', force, user } = options;
  const files = new FileSystem(readImage(path));
  const chosen = matchAll(files, patterns, user);
  const targets = chosen.map(({ field }) => join(folder, hostNameOf(field)));
  requireDistinct(
    targets,
    chosen.map(({ name }) => name),
  );
  const contents = chosen.map((file) => toHostFile(file.name, files.read(file), conversionOf(options)));
  for (const target of targets.filter((each) => statusOf(each, 'keep'))) {
    if (!force) throw new InputError(`${printable(target)} exists: use --force to replace it`);
    requireReplaceable(target);
  }
  attempt('write to', folder, () => mkdirSync(folder, { recursive: true }));
  // A link of the same name is replaced and not followed, as the disk chose the name.
  for (const [index, target] of targets.entries()) {
    attempt('write', target, () => new StagedFile(target, contents[index]).replace());
  }
}

export async function catFile(path: string, name: string, options: TransferOptions): Promise<void> {
  const files = new FileSystem(readImage(path));
  const file = files.require(name, options.user);
  const bytes = toHostFile(file.name, files.read(file), conversionOf(options));
  print((await isTerminal(STDOUT)) ? printableLines(Buffer.from(bytes).toString('latin1')) : bytes);
}
