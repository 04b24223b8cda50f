import { join } from 'node:path';
import { archiveKindOf, describeArchive } from '../../archive/kinds.ts';
import type { NamedMember } from '../../archive/member-names.ts';
import { LIMITS, unpack } from '../../archive/unpack.ts';
import { InputError } from '../../common/errors.ts';
import { counted, printable } from '../../common/text.ts';
import { shapeOf } from '../../disk/disk-image.ts';
import { newMemberNames } from '../../host/archive.ts';
import { readHostFile } from '../../host/files.ts';
import { colours } from '../colours.ts';
import { Faults } from '../disk/faults.ts';
import { type Destination, writeNewFiles } from '../disk/host-files.ts';
import { print, say } from '../stdio.ts';

interface UnpackOptions extends Destination {
  list?: boolean;
  salvage?: boolean;
}

function readArchive(path: string): Uint8Array {
  const bytes = readHostFile(path, LIMITS.archiveBytes);
  if (archiveKindOf(bytes) || !shapeOf(bytes.length)) return bytes;
  throw new InputError(printable(`${path} is a disk image: get its files with "c64cpm disk get ${path} '*.*'"`));
}

function listing(members: NamedMember[]): string {
  const rows = members.map(({ hostName, bytes }) => `${hostName.padEnd(12)} ${String(bytes.length).padStart(7)}\n`);
  return `${rows.join('')}${colours.dim(counted(members.length, 'file'))}\n`;
}

/** One line for each kind, as a library may hold hundreds. */
function mentionStillPacked(members: NamedMember[], folder: string): void {
  const kinds = members.map(({ bytes }) => archiveKindOf(bytes));
  for (const kind of new Set(kinds.filter((each) => each !== undefined))) {
    const path = printable(join(folder, members[kinds.indexOf(kind)].hostName));
    const more = kinds.filter((each) => each === kind).length - 1;
    say(`${path} is ${describeArchive(kind, path)}${more > 0 ? `; so ${more === 1 ? 'is' : 'are'} ${more} more` : ''}`);
  }
}

export function unpackFiles(paths: string[], options: UnpackOptions): void {
  const faults = new Faults();
  const sharedNames = newMemberNames(say);
  let listed = 0;
  for (const path of paths) {
    const title = printable(path);
    const unpacked = faults.attempt(() => unpack(readArchive(path), title, options));
    if (!unpacked) continue;
    unpacked.warnings.forEach(say);
    faults.add(...unpacked.faults);
    const members = (options.list ? newMemberNames(say) : sharedNames).name(unpacked.members, title);
    if (options.list) {
      const heading = paths.length > 1 ? `${listed++ > 0 ? '\n' : ''}${colours.bold(`${title}:`)}\n` : '';
      print(heading + listing(members));
      continue;
    }
    const files = members.map(({ hostName, bytes }) => ({ path: hostName, bytes }));
    faults.attempt(() => {
      writeNewFiles(files, options, paths);
      mentionStillPacked(members, options.to ?? '.');
    });
  }
  faults.report();
}
