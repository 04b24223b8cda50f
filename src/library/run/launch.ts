import { basename, dirname, resolve } from 'node:path';
import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import { RETURN, textKeys } from '../../console/keys.ts';
import { D64 } from '../../disk/d64.ts';
import { FileSystem } from '../../disk/file-system.ts';
import { formatCpmDisk, IORQ_MEMORY_K, isMemorySize, MEMORY_SIZES } from '../../disk/system-disk.ts';
import { statusOf } from '../../host/files.ts';
import { prepareImages } from '../../host/image-mount.ts';
import { readGuestFile } from '../../session/drives/guest-files.ts';
import { BUNDLED_SYSTEM } from '../../session/guest/known-systems.ts';
import { type DriveLetter, driveLetter } from '../../session/options.ts';
import type { Session } from '../../session/session.ts';
import { bootsOwnSystem, type MachineOptions, newSession } from '../equipment.ts';
import { findProgram, type Program, programName } from './program.ts';

export interface LaunchOptions extends MachineOptions {
  /** The folder in drive A. */
  cwd?: string;
  /** More folders for the program and for files that drive A lacks. */
  path?: string[];
}

/** How one program is started. */
export interface Launch {
  program: Program;
  /** For `openMachine`. */
  options: MachineOptions;
  /** The command as the user wrote it. */
  text: string;
  /** The program's name as the CCP gets it, which the user is not to see unless it is the real one. */
  typedName: string;
  keys: number[];
}

const SPARE_DRIVES: DriveLetter[] = ['D', 'C', 'B'];
/** Short, as the CCP's line is needed for the arguments. */
const INNER_NAME = 'P';
const LONGEST_COMMAND = 127;
const CONTROL_CHARACTER = /[^ -~\xa0-\uffff]/;
/** Whole records, from 0100h to just below the CCP of the 48K system. */
const LARGEST_PROGRAM_OF_48K = 0xa280;

function commandKeys(typedName: string, words: string[]): number[] {
  const tail = words.join(' ');
  const room = LONGEST_COMMAND - typedName.length - 1;
  if (CONTROL_CHARACTER.test(tail))
    throw new InputError('an argument holds a control character, which CP/M cannot pass on');
  if (textKeys(tail).length > room) {
    throw new InputError(`the arguments have ${tail.length} characters, but the CCP's line has room for ${room}`);
  }
  const keys = textKeys(`${typedName} ${tail}`.trimEnd().toUpperCase());
  return keys.length === LONGEST_COMMAND ? keys : [...keys, RETURN];
}

/** A disk of its own for the program, which may lie anywhere and have any name. The CCP then loads it like any other. */
function programDisk({ bytes }: Program): Uint8Array {
  const disk = D64.blank();
  formatCpmDisk(disk);
  new FileSystem(disk).write(`${INNER_NAME}.COM`, bytes);
  return disk.bytes;
}

/** Looks at the drives through a machine that never runs. */
async function inspect<Result>(options: MachineOptions, look: (session: Session) => Result): Promise<Result> {
  await prepareImages(Object.values(options.drives ?? {}));
  const session = newSession({ ...options, save: false, onWarning: undefined });
  try {
    return look(session);
  } finally {
    session.close();
  }
}

function programOnDrive(written: string, options: MachineOptions): Promise<Program> {
  const [, letter, rest] = /^([a-p]):([^:/\\]+)$/i.exec(written) ?? [];
  if (letter === undefined) throw new InputError(`${printable(written)} is neither a file nor a bundled utility`);
  const [drive, name] = [driveLetter(letter), programName(rest)];
  if (!name.endsWith('.COM')) throw new InputError(`${printable(written)} is no .COM file`);
  if (!options.drives?.[drive]) throw new InputError(`there is no disk in drive ${drive}: add --drive ${drive}=PATH`);
  return inspect(options, ({ drives }) => {
    const bytes = readGuestFile(drives, { drive, user: 0, name });
    if (!bytes) throw new InputError(`there is no ${printable(name)} in drive ${drive}`);
    return { name, path: undefined, bytes };
  });
}

function memoryFor({ bytes }: Program): number | undefined {
  const written = process.env.C64CPM_MEMORY?.trim();
  if (!written) return bytes.length > LARGEST_PROGRAM_OF_48K ? IORQ_MEMORY_K : undefined;
  const memoryK = Number(written.replace(/k$/i, ''));
  if (isMemorySize(memoryK)) return memoryK;
  throw new InputError(`C64CPM_MEMORY is "${printable(written)}", but a system's memory is ${MEMORY_SIZES} K`);
}

/** Whether drive A brings a system of its own. One that is not ours has no drive to spare for the program's disk. */
async function hasOwnSystem(options: MachineOptions, text: string | undefined): Promise<boolean> {
  const { A } = options.drives ?? {};
  if (typeof A === 'string' && statusOf(A)?.isDirectory()) return false;
  return inspect({ ...options, drives: { A }, memory: undefined }, (session) => {
    const { system } = session.drives;
    if (text === undefined || system === BUNDLED_SYSTEM) return bootsOwnSystem(session);
    const image = typeof A === 'string' ? A : 'IMAGE';
    const advice = `use "c64cpm boot ${image} -c '${text}'", or give it as --drive B=${image}`;
    throw new InputError(
      printable(`${image} boots ${system.title}, under which run cannot bring a program: ${advice}`),
    );
  });
}

export async function planLaunch(written: string, words: string[], given: LaunchOptions): Promise<Launch> {
  const { cwd = '.', path = [], ...machine } = given;
  const noFolder = path.find((folder) => !statusOf(folder)?.isDirectory());
  if (noFolder !== undefined) throw new InputError(`the search path ${printable(noFolder)} is no folder`);
  const text = [basename(written), ...words].join(' ');
  const drives = { A: cwd, ...machine.drives };
  const options: MachineOptions = { ...machine, drives, lendsSystem: true };
  const ofHost = await findProgram(written, cwd, path);
  const program = ofHost ?? (await programOnDrive(written, options));
  if (!(await hasOwnSystem(options, ofHost && text))) options.memory ??= memoryFor(program);
  const home = program.path === undefined ? [] : [dirname(program.path)];
  options.searchFolders = [...home.filter((folder) => resolve(folder) !== resolve(String(drives.A))), ...path];

  let typedName = written.toUpperCase().replace(/\.COM$/, '');
  if (ofHost) {
    const drive = SPARE_DRIVES.find((letter) => drives[letter] === undefined);
    if (!drive) throw new InputError('run needs one of the drives B, C and D for the program');
    drives[drive] = programDisk(program);
    typedName = `${drive}:${INNER_NAME}`;
  }
  return { program, options, text, typedName, keys: commandKeys(typedName, words) };
}

/** `text` of CP/M's, such as a screen or a complaint, with the program under the name that the user gave. */
export function withRealName(text: string, { typedName, program }: Launch): string {
  if (typedName.slice(2) !== INNER_NAME) return text;
  const name = printable(program.name.replace(/\.COM$/, ''));
  return text.replace(new RegExp(`(?<=^|^A>)${typedName}\\b`, 'gm'), () => name);
}
