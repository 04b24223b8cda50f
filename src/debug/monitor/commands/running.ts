import { InputError } from '../../../common/errors.ts';
import { type Breakpoint, breakpointText, type Trigger } from '../../engine/breakpoints.ts';
import type { Controller, Goal } from '../../engine/controller.ts';
import { isAt, pastInstruction, pastReturn } from '../../engine/goals.ts';
import type { Arguments } from '../arguments.ts';
import type { Command, Workbench } from './command.ts';

function positiveCount(args: Arguments): number {
  const count = args.count(1);
  args.end();
  if (count === 0) throw new InputError('the count must be 1 or more');
  return count;
}

function pastInstructions(controller: Controller, count: number): Goal {
  let [left, goal] = [count, pastInstruction(controller, controller.pc.space)];
  return (step, pc) => {
    if (!goal(step, pc)) return false;
    goal = pastInstruction(controller, pc.space);
    return --left === 0;
  };
}

function addBreakpoint({ controller, say }: Workbench, point: Breakpoint): void {
  say(`#${controller.breakpoints.add(point)}: ${breakpointText(point)}`);
}

function listBreakpoints({ controller, say }: Workbench): void {
  const lines = [...controller.breakpoints.byNumber].map(([number, point]) => `#${number}: ${breakpointText(point)}`);
  say(...(lines.length > 0 ? lines : ['no breakpoints']));
}

function readTrigger(args: Arguments, { symbols }: Workbench): Trigger {
  const line = args.sourceLine();
  if (line) return { kind: 'line', statements: symbols.statementsFrom(line) };
  const kind = args.keyword('switch', 'bdos', 'exec');
  if (kind === 'switch') return { kind };
  if (kind === 'bdos') return { kind, function: args.isEmpty ? undefined : args.count() };
  return { kind: 'execute', start: args.location() };
}

export const RUNNING_COMMANDS: Command[] = [
  {
    names: ['step', 'z'],
    usage: '[COUNT]',
    summary: 'run one instruction, on whichever processor is active',
    run(args) {
      let left = positiveCount(args);
      return () => --left === 0;
    },
  },
  {
    names: ['next', 'n'],
    usage: '[COUNT]',
    summary: 'the same, but over calls',
    run: (args, { controller }) => pastInstructions(controller, positiveCount(args)),
  },
  {
    names: ['return', 'ret'],
    usage: '',
    summary: 'run until the routine returns',
    run(args, { controller }) {
      args.end();
      return pastReturn(controller, controller.pc.space);
    },
  },
  {
    names: ['until', 'un'],
    usage: 'ADDRESS',
    summary: 'run to an address',
    run(args) {
      const target = args.location();
      args.end();
      return (_, pc) => isAt(pc, target);
    },
  },
  {
    names: ['goto', 'g'],
    usage: '[ADDRESS]',
    summary: 'run on, from here or from an address',
    run(args, bench) {
      const { z80, cpu6510 } = bench.session.machine;
      if (args.isEmpty) return 'go';
      const { space, address } = args.location();
      args.end();
      bench.controller.beginEdit();
      (space === 'z80' ? z80 : cpu6510).pc = address;
      return 'go';
    },
  },
  {
    names: ['break', 'bk'],
    usage: '[ADDRESS|FILE:LINE|switch|bdos [N]] [if CONDITION]',
    summary: 'set a breakpoint, or list all',
    run(args, bench) {
      if (args.isEmpty) return listBreakpoints(bench);
      const point = { condition: args.condition(), ...readTrigger(args, bench) };
      args.end();
      return addBreakpoint(bench, point);
    },
  },
  {
    names: ['watch', 'w'],
    usage: '[load|store] START [END] [if CONDITION]',
    summary: 'stop when either processor reads or writes there',
    run(args, bench) {
      if (args.isEmpty) return listBreakpoints(bench);
      const condition = args.condition();
      const kind = args.keyword('load', 'store');
      const start = args.location();
      const length = args.isEmpty ? 1 : args.lengthFrom(start);
      args.end();
      return addBreakpoint(bench, {
        kind: 'watch',
        start,
        length,
        accesses: kind ? [kind] : ['load', 'store'],
        condition,
      });
    },
  },
  {
    names: ['delete', 'del'],
    usage: '[NUMBER]',
    summary: 'remove a breakpoint, or all',
    run(args, { controller: { breakpoints } }) {
      const number = args.isEmpty ? undefined : args.count();
      args.end();
      if (number === undefined) breakpoints.byNumber.clear();
      else if (!breakpoints.byNumber.delete(number)) throw new InputError(`there is no breakpoint #${number}`);
    },
  },
  { names: ['exit', 'x'], usage: '', summary: 'leave the monitor and run on', run: (args) => args.end() ?? 'exit' },
  { names: ['quit', 'q'], usage: '', summary: 'end c64cpm', run: (args) => args.end() ?? 'quit' },
];
