import { type Command, InvalidArgumentError, Option } from 'commander';
import { LAST_USER } from '../disk/directory.ts';
import { FORMAT_NAMES } from '../disk/image-formats.ts';
import { isMemorySize, LARGEST_MEMORY_K, MEMORY_SIZES } from '../disk/system-disk.ts';
import { loadImageExtras } from '../host/image-extras.ts';
import { addSystem, createImage } from './disk/create.ts';
import { changeAttributes, removeFiles, renameFile } from './disk/edit.ts';
import { catFile, getFiles } from './disk/get.ts';
import { checkImage, showInfo } from './disk/info.ts';
import { listFiles } from './disk/list.ts';
import { putFiles } from './disk/put.ts';

const EXAMPLES = `
Examples:
  c64cpm disk new work.d64 --system             a bootable image with the utilities
  c64cpm disk put work.d64 hello.asm
  c64cpm disk get work.d64 '*.PRN' --to out
  c64cpm disk attrib work.d64 '*.COM' +ro -sys
  c64cpm disk new big.d81 --format 1581         in one of the C128's formats
  c64cpm disk get old.d64 '*.*' --user all --salvage --to rescued`;

function wholeNumber(least: number, most: number, orElse: string = ''): (text: string) => number {
  return (text) => {
    const value = Number(/^(\d+)k?$/i.exec(text)?.[1]);
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}${orElse}.`);
  };
}

function memorySize(text: string): number {
  const memoryK = Number(/^(\d+)k?$/i.exec(text)?.[1]);
  if (isMemorySize(memoryK)) return memoryK;
  throw new InvalidArgumentError(`It must be ${MEMORY_SIZES}.`);
}

const OPTIONS = {
  user: () => new Option('--user <number>', 'the user area (default: 0)').argParser(wholeNumber(0, LAST_USER)),
  users: () =>
    new Option('--user <number|all>', 'the user area, or all of them (default: 0)').argParser((text) =>
      text.toLowerCase() === 'all' ? 'all' : wholeNumber(0, LAST_USER, ', or all')(text),
    ),
  format: () => new Option('--format <format>', "the disk's format, in place of a guess").choices(FORMAT_NAMES),
  erased: () => new Option('--erased', 'take the erased files whose blocks are intact'),
  salvage: () => new Option('--salvage', 'read around bad sectors'),
  wordstar: () => new Option('--wordstar', 'turn WordStar documents into plain text').conflicts(['text', 'binary']),
  memory: () =>
    new Option('--memory <K>', `the system's size: ${MEMORY_SIZES} (default: ${LARGEST_MEMORY_K})`).argParser(
      memorySize,
    ),
  system: () => new Option('--system', 'make it bootable, with the utilities'),
  extras: () => new Option('--extras', 'add RECEIVE, which takes files from the serial port'),
  force: () => new Option('--force', 'overwrite what exists, and heed no read-only attribute'),
  json: () => new Option('--json', 'print JSON'),
  text: () => new Option('--text', 'convert as text').conflicts('binary'),
  binary: () => new Option('--binary', 'do not convert'),
  as: () => new Option('--as <name>', 'the name on the image'),
  to: () => new Option('--to <folder>', 'where to write (default: the current folder)'),
};

export function defineDiskCommand(program: Command): void {
  const disk = program.command('disk').description('work on an image without starting the machine');
  const define = (usage: string, description: string, ...options: (keyof typeof OPTIONS)[]): Command =>
    [...options, 'format' as const].reduce(
      (command, name) => command.addOption(OPTIONS[name]()),
      disk.command(usage).description(description),
    );
  const reading = ['text', 'binary', 'wordstar', 'salvage'] as const;
  disk.addHelpText('after', EXAMPLES).hook('preAction', loadImageExtras);
  define('new <image>', 'make an empty or a bootable image', 'system', 'extras', 'memory', 'force').action(createImage);
  define('ls <image> [more...]', 'list files', 'users', 'json', 'erased', 'salvage')
    .usage('[options] <image...> [pattern]')
    .action(listFiles);
  define('put <image> <file...>', 'copy files in: all or none', 'as', 'force', 'user', 'text', 'binary').action(
    putFiles,
  );
  define('get <image> <pattern...>', 'copy files out', 'to', 'force', 'users', 'erased', ...reading).action(getFiles);
  define('cat <image> <name>', 'print a file', 'user', ...reading).action(catFile);
  define('rm <image> <pattern...>', 'erase files', 'user', 'force').action(removeFiles);
  define('mv <image> <old> <new>', 'rename a file', 'user', 'force').action(renameFile);
  define('attrib <image> <pattern> [change...]', 'set attributes: +ro, -ro, +sys, -sys', 'user')
    .allowUnknownOption()
    .action(changeAttributes);
  define('sys <image>', 'make an image bootable, keeping its files', 'memory').action(addSystem);
  define('info <image>', 'describe an image and map its blocks', 'json').action(showInfo);
  define('check <image>', 'look for faults in the directory').action(checkImage);
}
