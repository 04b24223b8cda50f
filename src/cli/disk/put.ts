import { basename } from 'node:path';
import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import { misreadingOf, nameOf, requireField } from '../../disk/names.ts';
import { readHostFile } from '../../host/files.ts';
import { toCpmFile } from '../../host/text.ts';
import { say } from '../stdio.ts';
import { type ConversionOptions, conversionOf } from './conversion.ts';
import { clearName, type DiskOptions, editImage } from './image.ts';

interface PutOptions extends DiskOptions, ConversionOptions {
  as?: string;
}

/** Even as UTF-16, nothing larger fits a disk. */
const MAX_SOURCE_BYTES = 2 << 20;

function requireDistinct(fields: string[], sources: string[]): void {
  const firstSources = new Map<string, string>();
  for (const [index, field] of fields.entries()) {
    const first = firstSources.get(field);
    if (first !== undefined) throw new InputError(printable(`${first} and ${sources[index]} would get the same name`));
    firstSources.set(field, sources[index]);
  }
}

export function warnIfMisread(field: string): void {
  const misreading = misreadingOf(nameOf(field));
  if (misreading) say(`on a command line, ${misreading}`);
}

export function putFiles(path: string, sources: string[], options: PutOptions): void {
  if (options.as !== undefined && sources.length > 1) throw new InputError('--as takes only one file');
  const fields = sources.map((source) => requireField(options.as ?? basename(source)));
  requireDistinct(fields, sources);
  editImage(path, options, ({ files }) => {
    for (const field of fields) clearName(files, field, options);
    for (const [index, field] of fields.entries()) {
      const bytes = readHostFile(sources[index], MAX_SOURCE_BYTES);
      const name = options.as ?? basename(sources[index]);
      files.writeField(field, toCpmFile(name, bytes, conversionOf(options), say), options.user);
    }
  });
  fields.forEach(warnIfMisread);
}
