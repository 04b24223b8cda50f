import { InputError } from '../../common/errors.ts';
import type { Machine } from '../../machine/machine.ts';
import type { Arguments } from '../arguments.ts';
import { type Breakpoint, breakpointText } from '../breakpoints.ts';
import type { Goal } from '../controller.ts';
import { disassembleAt, isCall, isReturn, type Location, moved, peekAt, stackPointerOf } from '../spaces.ts';
import { isInterrupt } from '../stepper.ts';
import { beginEdit, type Command, type Workbench } from './command.ts';

const isAt = (a: Location, b: Location): boolean => a.space === b.space && a.address === b.address;

function positiveCount(args: Arguments): number {
  const count = args.count(1);
  args.end();
  if (count === 0) throw new InputError('the count must be 1 or more');
  return count;
}

/** The end of the instruction at `pc`, with all that a call, a repeat or the other processor does in between. */
function pastInstruction(machine: Machine, pc: Location): Goal {
  const { text, length } = disassembleAt(machine, pc);
  const stackPointer = stackPointerOf(machine, pc.space);
  const comesBack = isCall(pc.space, peekAt(machine, pc)) || /^(LD|CP|IN|OT)[ID]R$/.test(text);
  if (!comesBack) return (_, next) => next.space === pc.space;
  return (_, next) => isAt(next, moved(pc, length)) && stackPointerOf(machine, pc.space) >= stackPointer;
}

function pastInstructions(machine: Machine, start: Location, count: number): Goal {
  let [left, goal] = [count, pastInstruction(machine, start)];
  return (step, pc) => {
    if (!goal(step, pc)) return false;
    goal = pastInstruction(machine, pc);
    return --left === 0;
  };
}

/** Counts calls and returns, since the BDOS changes stacks. */
function pastReturn(machine: Machine, { space }: Location): Goal {
  let depth = 0;
  return (step) => {
    if (step.space !== space || stackPointerOf(machine, space) === step.stackPointer) return false;
    if (isCall(space, step.opcode) || isInterrupt(machine, step)) depth++;
    return isReturn(space, step.opcode) && !isInterrupt(machine, step) && depth-- === 0;
  };
}

function addBreakpoint({ controller, say }: Workbench, point: Breakpoint): void {
  say(`#${controller.breakpoints.add(point)}: ${breakpointText(point)}`);
}

function listBreakpoints({ controller, say }: Workbench): void {
  const lines = [...controller.breakpoints.byNumber].map(([number, point]) => `#${number}: ${breakpointText(point)}`);
  say(...(lines.length > 0 ? lines : ['no breakpoints']));
}

function readBreakpoint(args: Arguments): Breakpoint {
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
    run: (args, { session, controller }) => pastInstructions(session.machine, controller.pc, positiveCount(args)),
  },
  {
    names: ['return', 'ret'],
    usage: '',
    summary: 'run until the routine returns',
    run(args, { session, controller }) {
      args.end();
      return pastReturn(session.machine, controller.pc);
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
      beginEdit(bench);
      (space === 'z80' ? z80 : cpu6510).pc = address;
      return 'go';
    },
  },
  {
    names: ['break', 'bk'],
    usage: '[ADDRESS | switch | bdos [FUNCTION]]',
    summary: 'set a breakpoint, or list all',
    run(args, bench) {
      if (args.isEmpty) return listBreakpoints(bench);
      const point = readBreakpoint(args);
      args.end();
      return addBreakpoint(bench, point);
    },
  },
  {
    names: ['watch', 'w'],
    usage: '[load|store] START [END]',
    summary: 'stop when either processor reads or writes there',
    run(args, bench) {
      if (args.isEmpty) return listBreakpoints(bench);
      const kind = args.keyword('load', 'store');
      const start = args.location();
      const length = args.isEmpty ? 1 : args.lengthFrom(start);
      args.end();
      return addBreakpoint(bench, { kind: 'watch', start, length, accesses: kind ? [kind] : ['load', 'store'] });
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
