import type { Machine } from '../../machine/machine.ts';
import type { Processor } from '../../machine/observer.ts';
import type { Controller, Goal } from './controller.ts';
import { disassembleAt, isCall, isReturn, type Location, moved, pcOf, stackPointerOf } from './spaces.ts';
import { isInterrupt } from './stepper.ts';

export const isAt = (a: Location, b: Location): boolean => a.space === b.space && a.address === b.address;

/** The end of a processor's next instruction, with all that the other does before and after it. */
export function pastStep(space: Processor): Goal {
  let hasRun = false;
  return (step, pc) => {
    hasRun ||= step.space === space;
    return hasRun && pc.space === space;
  };
}

/** The same, with all that a call or a repeat does. A routine may return past the text that follows its call. */
export function pastInstruction({ target, stacks }: Controller, space: Processor): Goal {
  const { machine } = target.session;
  const pc = pcOf(machine, space);
  const { text, length } = disassembleAt(machine, pc);
  if (/^(LD|CP|IN|OT)[ID]R$/.test(text)) return (_, next) => isAt(next, moved(pc, length));
  const [depth, isPast] = [stacks.depthOf(space), pastStep(space)];
  return (step, next) => isPast(step, next) && stacks.depthOf(space) <= depth;
}

/** For a routine whose call was not seen. It counts calls and returns, since the BDOS changes stacks. */
function pastUnmatchedReturn(machine: Machine, space: Processor): Goal {
  let depth = 0;
  return (step) => {
    if (step.space !== space || stackPointerOf(machine, space) === step.stackPointer) return false;
    if (isCall(space, step.opcode) || isInterrupt(machine, step)) depth++;
    return isReturn(space, step.opcode) && !isInterrupt(machine, step) && depth-- === 0;
  };
}

export function pastReturn({ target, stacks }: Controller, space: Processor): Goal {
  const depth = stacks.depthOf(space);
  return depth === 0 ? pastUnmatchedReturn(target.session.machine, space) : () => stacks.depthOf(space) < depth;
}

/** The start of another line or of this one again, or the caller's line. Code without lines is run through. */
export function nextLine({ target: { symbols, session }, stacks }: Controller, entersCalls: boolean): Goal {
  const start = pcOf(session.machine, 'z80');
  const [from, within, depth] = [symbols.statementAt(start), symbols.functionAt(start), stacks.depthOf('z80')];
  let deepest = entersCalls ? Infinity : depth;
  return (_, pc) => {
    const [statement, now] = [symbols.statementAt(pc), stacks.depthOf('z80')];
    if (!statement || now > deepest) return false;
    if (now < depth) return true;
    // A compiler turns a function's last call into a jump.
    if (!entersCalls && within && statement !== from && symbols.functionAt(pc) !== within) deepest = depth - 1;
    const isOtherLine = statement.line !== from?.line || statement.file !== from.file;
    return now <= deepest && statement.address === pc.address && (isOtherLine || statement === from || now > depth);
  };
}

/** Going back: where a line of this routine or of its callers last began. */
export function previousLine({ target: { symbols }, stacks }: Controller): (pc: Location) => boolean {
  const depth = stacks.depthOf('z80');
  return (pc) => stacks.depthOf('z80') <= depth && symbols.statementAt(pc)?.address === pc.address;
}
