import { InputError } from '../../../common/errors.ts';
import { printable } from '../../../common/text.ts';
import type { Command } from './command.ts';
import { MEMORY_COMMANDS } from './memory.ts';
import { PAST_COMMANDS } from './past.ts';
import { RUNNING_COMMANDS } from './running.ts';
import { STATE_COMMANDS } from './state.ts';

const USAGE_COLUMNS = 32;
const NOTES = [
  '',
  'Values are hexadecimal (+10 is decimal), symbols or registers; counts are decimal.',
  "A condition or an expression is like: b == 3 && [hl] != '$' || word[sp] > start",
  'z:100 is an address of the Z80, and c:1100 the same byte for the 6510.',
];

export function usageOf({ names, usage }: Command): string {
  return `${names.toReversed().join(', ')} ${usage}`.trimEnd();
}

const HELP: Command = {
  names: ['help', '?'],
  usage: '[COMMAND]',
  summary: 'show this',
  run(args, { say }) {
    const shown = args.isEmpty ? COMMANDS : [findCommand(args.word('a command'))];
    const lines = shown.flatMap((command) => {
      const usage = usageOf(command);
      const isLong = usage.length > USAGE_COLUMNS;
      return [...(isLong ? [usage] : []), `${(isLong ? '' : usage).padEnd(USAGE_COLUMNS)}  ${command.summary}`];
    });
    say(...lines, ...NOTES);
  },
};

const COMMANDS: Command[] = [...STATE_COMMANDS, ...MEMORY_COMMANDS, ...RUNNING_COMMANDS, ...PAST_COMMANDS, HELP];

/** How alike two words are, from 0 to 1, by their letters and their start. */
function likeness(a: string, b: string): number {
  const shared = [...new Set(a)].filter((letter) => b.includes(letter)).length;
  return a[0] === b[0] ? shared / new Set(a + b).size : 0;
}

export function findCommand(written: string): Command {
  const name = written.toLowerCase();
  const command = COMMANDS.find(({ names }) => names.includes(name));
  if (command) return command;
  const [nearest] = COMMANDS.map(({ names }) => names[0]).sort((a, b) => likeness(name, b) - likeness(name, a));
  const hint = likeness(name, nearest) >= 0.5 ? `did you mean "${nearest}"? ` : '';
  throw new InputError(`there is no command "${printable(written.slice(0, 40))}": ${hint}"help" lists them`);
}
