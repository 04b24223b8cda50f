import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Processor } from '../../machine/observer.ts';
import { routineName } from '../code-texts.ts';
import type { Controller, Goal } from '../engine/controller.ts';
import { nextLine, pastInstruction, pastReturn, pastStep, previousLine } from '../engine/goals.ts';
import { type Location, pcOf } from '../engine/spaces.ts';
import type { BreakpointRequests } from './breakpoint-requests.ts';
import type { Debuggee } from './debuggee.ts';
import { disassemble, readMemory, writeMemory } from './memory.ts';
import { type Origin, positionOf, referenceOf, spaceOf, THREADS, threadOf } from './places.ts';
import { evaluate, scopesOf, setVariable, variablesIn } from './variables.ts';

/** By command. Each returns the body of its response. */
export type Requests = Record<string, (args: never) => unknown>;

type StepArguments = DebugProtocol.NextArguments;

function spaceOfFrame(frameId: number | undefined): Processor {
  return frameId === undefined ? 'z80' : THREADS[(frameId - 1) % THREADS.length];
}

function stackTrace(
  { stacks, target }: Controller,
  { threadId, startFrame = 0, levels }: DebugProtocol.StackTraceArguments,
  origin: Origin,
): DebugProtocol.StackTraceResponse['body'] {
  const all = stacks.activations(spaceOf(threadId));
  const stackFrames = all
    .slice(startFrame, levels ? startFrame + levels : undefined)
    .map((activation, index): DebugProtocol.StackFrame => {
      const statement = target.symbols.statementAt(activation.location);
      return {
        id: (startFrame + index) * THREADS.length + threadId,
        name: routineName(target, activation),
        instructionPointerReference: referenceOf(activation.location),
        ...(statement ? positionOf(statement, origin) : { line: 0, column: 0, presentationHint: 'subtle' }),
      };
    });
  return { stackFrames, totalFrames: all.length };
}

/** Where there are no lines, a step is an instruction. */
function goesByLine({ target }: Controller, { threadId, granularity }: StepArguments): boolean {
  const pc = pcOf(target.session.machine, spaceOf(threadId));
  return granularity !== 'instruction' && target.symbols.statementAt(pc) !== undefined;
}

function backwardGoal(controller: Controller, step: StepArguments): (pc: Location) => boolean {
  return goesByLine(controller, step) ? previousLine(controller) : (pc) => threadOf(pc.space) === step.threadId;
}

/** Out of the system, it leads back to a line of the program at once. */
function outwardGoal(controller: Controller, { threadId, granularity }: StepArguments): Goal {
  const { stacks, target } = controller;
  const space = spaceOf(threadId);
  const hasLine = stacks.activations(space).map(({ location }) => target.symbols.statementAt(location) !== undefined);
  const levels = granularity === 'instruction' ? -1 : hasLine.indexOf(true, 1);
  const depth = stacks.depthOf(space) - levels;
  return levels < 0 ? pastReturn(controller, space) : () => stacks.depthOf(space) <= depth;
}

/** While the program runs, the debug console is its keyboard. ">" types at any time, and ">>" leaves out RETURN. */
function typedText({ expression, context }: DebugProtocol.EvaluateArguments, isStopped: boolean): string | undefined {
  const [, marks, text] = /^(>{0,2})(.*)$/s.exec(expression) ?? [];
  if ((context ?? 'repl') !== 'repl' || (isStopped && marks === '')) return undefined;
  return marks === '>>' ? text : `${text}\r`;
}

/** What an editor may ask about a program that has been launched. */
export function requestsFor(debuggee: Debuggee, points: BreakpointRequests, origin: Origin): Requests {
  const { controller } = debuggee;
  const { target } = controller;
  return {
    setBreakpoints: (args: DebugProtocol.SetBreakpointsArguments) => points.setLines(args),
    setFunctionBreakpoints: (args: DebugProtocol.SetFunctionBreakpointsArguments) => points.setFunctions(args),
    setInstructionBreakpoints: (args: DebugProtocol.SetInstructionBreakpointsArguments) => points.setInstructions(args),
    setDataBreakpoints: (args: DebugProtocol.SetDataBreakpointsArguments) => points.setData(args),
    dataBreakpointInfo: (args: DebugProtocol.DataBreakpointInfoArguments) => points.dataInfo(args),

    continue: () => {
      debuggee.move({ forward: undefined });
      return { allThreadsContinued: true };
    },
    next: (step: StepArguments) =>
      debuggee.move({
        forward: goesByLine(controller, step)
          ? nextLine(controller, false)
          : pastInstruction(controller, spaceOf(step.threadId)),
      }),
    stepIn: (step: StepArguments) =>
      debuggee.move({
        forward: goesByLine(controller, step) ? nextLine(controller, true) : pastStep(spaceOf(step.threadId)),
      }),
    stepOut: (step: StepArguments) => debuggee.move({ forward: outwardGoal(controller, step) }),
    stepBack: (step: StepArguments) => debuggee.move({ backward: backwardGoal(controller, step) }),
    reverseContinue: () => debuggee.move({ backward: undefined }),
    pause: () => debuggee.pause(),

    stackTrace: (args: DebugProtocol.StackTraceArguments) => stackTrace(controller, args, origin),
    scopes: ({ frameId }: DebugProtocol.ScopesArguments) => ({ scopes: scopesOf(spaceOfFrame(frameId)) }),
    variables: ({ variablesReference }: DebugProtocol.VariablesArguments) => ({
      variables: variablesIn(target, variablesReference),
    }),
    setVariable: (args: DebugProtocol.SetVariableArguments) => setVariable(controller, args),
    evaluate: (args: DebugProtocol.EvaluateArguments) => {
      const text = typedText(args, debuggee.isStopped);
      if (text === undefined) return evaluate(target, spaceOfFrame(args.frameId), args.expression);
      debuggee.type(text);
      return { result: '', variablesReference: 0 };
    },
    readMemory: (args: DebugProtocol.ReadMemoryArguments) => readMemory(target, args),
    writeMemory: (args: DebugProtocol.WriteMemoryArguments) => writeMemory(controller, args),
    disassemble: (args: DebugProtocol.DisassembleArguments) => ({ instructions: disassemble(target, args, origin) }),
  };
}
