import * as v from 'valibot';
import type { FileWatcherState } from '../../guest/file-watcher.ts';
import { byte, list, type SchemaOf, text, word } from './values.ts';

const fields = list(text(14), 512);

export const fileWatcher: SchemaOf<FileWatcherState> = v.object({
  drive: byte,
  user: byte,
  made: fields,
  written: fields,
  erased: fields,
  abandoned: v.optional(fields, []),
  lastFunction: byte,
  lastFcb: word,
});
