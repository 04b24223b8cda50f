import { counted, hex } from '../../../common/text.ts';
import { instructionLine, stopLine } from '../../code-texts.ts';
import { locationText, placeOf, processorName } from '../../engine/spaces.ts';
import type { Command, Workbench } from './command.ts';

const SHOWN_STEPS = 10;
const MOST_SHOWN_STEPS = 10_000;

function stepBack(bench: Workbench, count: number): void {
  let left = count;
  while (left > 0 && bench.controller.history.undo()) left--;
  if (left > 0) bench.say('the history begins here');
  bench.showPosition();
}

export const PAST_COMMANDS: Command[] = [
  {
    names: ['back', 'bs'],
    usage: '[COUNT]',
    summary: 'undo instructions; z, n and g go forward again',
    run(args, bench) {
      const count = args.count(1);
      args.end();
      stepBack(bench, count);
    },
  },
  {
    names: ['lastwrite', 'lw'],
    usage: 'ADDRESS',
    summary: 'find the last write to an address',
    run(args, { controller: { history }, session, symbols, say }) {
      const target = args.location();
      args.end();
      const write = history.lastWrite(placeOf(target));
      if (!write) return say(`no write to ${locationText(target)} is on record`);
      const change = `${hex(write.before, 2)} to ${hex(write.after, 2)}`;
      const distance = counted(history.position - write.step, 'step');
      say(`the ${processorName(write.space)} changed ${locationText(target)} from ${change}, ${distance} back:`);
      return say(instructionLine(session.machine, symbols, write));
    },
  },
  {
    names: ['cpuhistory', 'chis'],
    usage: '[COUNT]',
    summary: 'show the last instructions, with the registers before each',
    run(args, { controller, session: { machine }, symbols, say }) {
      const count = Math.min(args.count(SHOWN_STEPS), MOST_SHOWN_STEPS);
      args.end();
      const lines: string[] = [];
      while (lines.length < count && controller.history.undo()) lines.push(stopLine(machine, symbols, controller.pc));
      for (let left = lines.length; left > 0; left--) controller.history.redo();
      say(...(lines.length > 0 ? lines.reverse() : ['nothing has run since the monitor started']));
    },
  },
];
