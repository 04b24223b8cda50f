import { basename, dirname, resolve } from 'node:path';
import { InputError } from '../common/errors.ts';
import { printable } from '../common/text.ts';
import { fieldMatches, fieldOf } from '../disk/names.ts';
import { isSameFile, statusOf } from '../host/files.ts';
import { checkOutputs, type Output } from '../host/output-file.ts';
import type { Session } from '../session/session.ts';
import type { MachineOptions } from './equipment.ts';

/** What a front end reads and writes beside the machine's own files. */
export interface OtherFiles {
  outputs?: (Omit<Output, 'path'> & { path: string | undefined })[];
  inputs?: (string | undefined)[];
  /** What will be typed. A folder's file that it names is an input. */
  commands?: readonly string[];
}

/** A tool that is given a bare name reads the file of one of these types. */
const IMPLIED_TYPE = /\.(ADA|ALG|ASM|BAS|C|COB|COM|FOR|HEX|LIB|MAC|MOD|PAS|PLI|REL|SUB|Z80)$/;

function isNamedIn(commands: readonly string[], path: string): boolean {
  const name = basename(path).toUpperCase();
  const names = [name, name.replace(IMPLIED_TYPE, '')];
  return commands.some(
    (line) =>
      !/^\s*;/.test(line) &&
      line
        .toUpperCase()
        .split(/[\s,:=[\]"/]+/)
        .some((word, index) => names.includes(word) && (index > 0 || name.includes('.'))),
  );
}

function liesIn(folder: string | undefined, path: string): boolean {
  const status = statusOf(dirname(resolve(path)));
  return folder !== undefined && status !== undefined && isSameFile(statusOf(folder), status);
}

/** Only the run can tell what a wildcard or a program reads. It ends when the guest opens what an output would replace. */
export function guardOpenedFiles(session: Session, outputs: OtherFiles['outputs'] = [], refused: () => void): void {
  const existing = outputs.flatMap(({ path, option }) =>
    path !== undefined && statusOf(path) ? { path, option } : [],
  );
  if (existing.length === 0) return;
  session.files.onOpen = (letter, field) => {
    const folder = session.drives.volume(letter)?.path;
    const output = existing.find(
      ({ path }) => fieldMatches(field, fieldOf(basename(path)) ?? '') && liesIn(folder, path),
    );
    if (!output) return;
    refused();
    const { option, path } = output;
    session.end(
      new InputError(`${option} would replace ${printable(path)}, which CP/M reads in this run: name another file`),
    );
  };
}

/** Refuses a run in which an output would replace an input, a disk image or a script. */
export function guardFiles(
  options: MachineOptions,
  { outputs = [], inputs = [], commands = [] }: OtherFiles = {},
): void {
  const { audio, serialOut, serialIn, prg, roms, drives = {}, searchFolders = [] } = options;
  const all = [
    ...outputs,
    { option: '--audio', path: audio === 'play' ? undefined : audio },
    { option: '--serial-out', path: serialOut },
  ];
  const written = all.flatMap(({ path }) => path ?? []);
  if (written.length === 0) return;
  const named = [...Object.values(drives), ...searchFolders, serialIn, prg].filter((each) => typeof each === 'string');
  const isRead = (path: string): boolean =>
    (liesIn(roms, path) && /^(kernal|basic|chargen)\b/i.test(basename(path))) ||
    (named.some((folder) => liesIn(folder, path)) && isNamedIn(commands, path));
  checkOutputs(all, [...inputs, ...named, ...written.filter(isRead)]);
}
