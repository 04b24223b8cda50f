import { Command } from 'commander';
import { defineDiskCommand } from '../../src/cli/disk.ts';

/** A `disk` command without a process of its own, for tests that run thousands. */
export async function diskCommand(...words: string[]) {
  const program = new Command().exitOverride();
  defineDiskCommand(program);
  await program.parseAsync(['disk', ...words], { from: 'user' });
}
