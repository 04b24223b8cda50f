import { type Command, InvalidArgumentError, Option } from 'commander';
import { CHOICES } from '../session/options.ts';
import { parsePositive, parsePositiveCount } from './options.ts';
import type { Shard } from './test/find-scripts.ts';
import type { TestOptions } from './test/run-suite.ts';

const EXAMPLES = `
Where NAME.out lies beside NAME.sub, the transcript must equal it.

Examples:
  c64cpm test                                   every *.sub below this folder
  c64cpm test tests/hello.sub --update          write tests/hello.out
  c64cpm test tests --reporter github --junit results.xml --shard 1/4
  c64cpm test tests --symbols src/hello.prn --coverage lcov.info --coverage-min 90`;

function parseShard(text: string): Shard {
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).slice(1).map(Number);
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('Write it as I/N, with I from 1 to N.');
}

function parsePercent(text: string): number {
  const percent = Number(/^(\d+(?:\.\d+)?)%?$/.exec(text)?.[1]);
  if (percent <= 100) return percent;
  throw new InvalidArgumentError('It must be a number from 0 to 100.');
}

const append = (text: string, earlier: string[] = []): string[] => [...earlier, text];

export function defineTestCommand(program: Command): void {
  program
    .command('test')
    .summary('run regression scripts')
    .description('Run regression scripts, each on a fresh machine and on unsaved copies of its disks and folders.')
    .argument('[paths...]', 'scripts, and folders to search for *.sub (default: the current folder)')
    .option('--update', 'write the golden transcripts')
    .addOption(
      new Option('--reporter <name>', 'the form of the results').choices(['pretty', 'tap', 'github']).default('pretty'),
    )
    .option('--junit <file>', 'write the results as JUnit XML too')
    .option('--coverage <file>', 'write the lines that ran as lcov, or as HTML into a folder/; repeatable', append)
    .option('--coverage-min <percent>', 'fail if fewer of the lines ran', parsePercent)
    .option('--symbols <file>', "for coverage: a tool's listing, map or debug file; repeatable", append)
    .option('--jobs <count>', 'scripts to run at once (default: by the number of cores)', parsePositiveCount)
    .option('--shard <I/N>', 'run only part I of N', parseShard)
    .option('--timeout <seconds>', 'the limit for each script (default: 60)', parsePositive)
    .addOption(new Option('--engine <engine>', 'auto translates hot Z80 code').choices(CHOICES.engine))
    .option('--watch', 'run again whenever a file changes')
    .addHelpText('after', EXAMPLES)
    .action(async (paths: string[], options: TestOptions) => {
      const roots = paths.length > 0 ? paths : ['.'];
      if (options.watch) await (await import('./test/watch.ts')).watchSuite(roots, options);
      else process.exitCode = (await (await import('./test/run-suite.ts')).runSuite(roots, options)).status;
    });
}
