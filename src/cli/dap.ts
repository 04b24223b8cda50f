import type { Command } from 'commander';
import { onSignal } from './signals.ts';

async function serve(): Promise<void> {
  const { Adapter } = await import('../debug/adapter/adapter.ts');
  await new Promise<void>((resolve) => {
    const adapter = new Adapter(() => process.stdout.write('', () => resolve()));
    onSignal(() => adapter.shutdown());
    // A file on stdin ends without closing.
    process.stdin.on('end', () => adapter.shutdown());
    adapter.start(process.stdin, process.stdout);
  });
}

export function defineDapCommand(program: Command): void {
  program
    .command('dap')
    .summary('debug a program from an editor')
    .description('Speak the Debug Adapter Protocol on stdin and stdout. An editor starts this; see docs/editor.md.')
    .action(serve);
}
