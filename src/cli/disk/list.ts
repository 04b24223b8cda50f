import { counted, jsonText, printable } from '../../common/text.ts';
import type { CpmFile } from '../../disk/directory.ts';
import { FileSystem } from '../../disk/file-system.ts';
import { colours } from '../colours.ts';
import { print } from '../stdio.ts';
import { type DiskOptions, readImage } from './image.ts';

export function freeBytes(files: FileSystem): number {
  return files.room().blocks.length * files.format.blockBytes;
}

function row({ name, bytes, readOnly, system }: CpmFile): string {
  const attributes = [readOnly && 'R/O', system && 'SYS'].filter(Boolean).join(' ');
  return `${printable(name).padEnd(12)} ${String(bytes).padStart(7)}  ${colours.yellow(attributes)}`.trimEnd();
}

export function listFiles(path: string, pattern: string | undefined, { user = 0, json }: DiskOptions): void {
  const files = new FileSystem(readImage(path));
  const shown = pattern === undefined ? files.list(user) : files.match(pattern, user);
  if (json) {
    print(jsonText(shown.map(({ name, bytes, readOnly, system }) => ({ name, user, bytes, readOnly, system }))));
    return;
  }
  const otherUsers = new Set(files.list().flatMap((file) => (file.user === user ? [] : file.user)));
  const others = otherUsers.size > 0 ? `; more with --user ${[...otherUsers].sort((a, b) => a - b).join(', ')}` : '';
  const summary = `${counted(shown.length, 'file')}, ${freeBytes(files) / 1024}K free${others}`;
  print(`${[...shown.map(row), colours.dim(summary)].join('\n')}\n`);
}
