import type { Command } from 'commander';

const EXAMPLES = `
Examples:
  c64cpm unpack mex114.lbr --list               what a library holds
  c64cpm unpack *.lbr readme.dzc --to work      into a folder, which can then be a drive`;

export function defineUnpackCommand(program: Command): void {
  program
    .command('unpack <file...>')
    .description('open libraries (.LBR), squeezed files and crunched files')
    .option('--to <folder>', 'where to write (default: the current folder)')
    .option('--list', 'list and check the files, and write none')
    .option('--force', 'overwrite what exists')
    .option('--salvage', 'also write what is left of damaged files')
    .addHelpText('after', EXAMPLES)
    .action(async (paths, options) => (await import('./unpack/unpack-files.ts')).unpackFiles(paths, options));
}
