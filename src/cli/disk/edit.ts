import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import type { Attributes } from '../../disk/directory.ts';
import { requireField } from '../../disk/names.ts';
import { matchAll } from './choice.ts';
import { clearName, type DiskOptions, editImage, requireWritable } from './image.ts';
import { listFiles } from './list.ts';
import { warnIfMisread } from './put.ts';

export function removeFiles(path: string, patterns: string[], options: DiskOptions): void {
  editImage(path, options, ({ files }) => {
    for (const file of matchAll(files, patterns, options)) {
      requireWritable(file, options);
      files.remove(file);
    }
  });
}

export function renameFile(path: string, oldName: string, newName: string, options: DiskOptions): void {
  editImage(path, options, ({ files }) => {
    const file = files.require(oldName, options.user);
    const field = requireField(newName);
    requireWritable(file, options);
    if (field !== file.field) clearName(files, field, options);
    files.rename(file, newName);
  });
  warnIfMisread(requireField(newName));
}

/** With no change it lists the files. */
export function changeAttributes(path: string, pattern: string, changes: string[], options: DiskOptions): void {
  const attributes: Partial<Attributes> = {};
  for (const change of changes) {
    const [, sign, name] = /^([+-])(ro|sys)$/.exec(change.toLowerCase()) ?? [];
    if (!sign) throw new InputError(`"${printable(change)}" is not one of +ro, -ro, +sys and -sys`);
    attributes[name === 'ro' ? 'readOnly' : 'system'] = sign === '+';
  }
  if (changes.length === 0) listFiles(path, [pattern], options);
  else {
    editImage(path, options, ({ files }) => {
      for (const file of matchAll(files, [pattern], options)) files.setAttributes(file, attributes);
    });
  }
}
