import type { Machine } from '../../machine/machine.ts';
import type { Processor } from '../../machine/observer.ts';
import { isCall, isIndirectJump, isReturn, type Location, pcOf, stackPointerOf } from './spaces.ts';
import { isInterrupt, type Step } from './stepper.ts';

/** A call that has not returned. Frames never change, so that the history can keep a whole stack by its top. */
export interface Frame {
  routine: number;
  /** The calling instruction; undefined for a program's start. */
  caller: number | undefined;
  /** Where the return address lies. */
  stackPointer: number;
  parent: Frame | undefined;
  depth: number;
}

/** A place where a routine is, or will go on. */
export interface Activation {
  location: Location;
  /** Undefined if the call came before the debugger did. */
  routine: number | undefined;
}

/** A stack pointer that is further above a frame than this is taken to be in another stack, as the BDOS's is. */
const MOST_DROPPED_BYTES = 128;
const MOST_SEARCHED_FRAMES = 64;
const DEEPEST_STACK = 0x8000;

/** Whether a return address at `place` has been taken off the stack. */
export function isPopped(place: number, stackPointer: number): boolean {
  const distance = (stackPointer - place) & 0xffff;
  return distance > 0 && distance <= MOST_DROPPED_BYTES;
}

/** The calls of both processors as they were seen to happen: the stack in memory does not tell addresses from data. */
export class CallStacks {
  readonly tops: Record<Processor, Frame | undefined> = { z80: undefined, 6510: undefined };

  constructor(private readonly machine: Machine) {}

  depthOf(space: Processor): number {
    return this.tops[space]?.depth ?? 0;
  }

  /** What called the program is of no interest. */
  programStarted(): void {
    const { pc, sp } = this.machine.z80;
    this.tops.z80 = { routine: pc, caller: undefined, stackPointer: sp, parent: undefined, depth: 1 };
  }

  follow(step: Step): void {
    const { machine, tops } = this;
    const { space, opcode } = step;
    const stackPointer = stackPointerOf(machine, space);
    const hasMoved = stackPointer !== step.stackPointer;
    if (hasMoved && (isCall(space, opcode) || isInterrupt(machine, step))) {
      // A frame whose return address is overwritten has ended without a return.
      const parent = this.unwound(space, stackPointer + 1, false);
      const depth = (parent?.depth ?? 0) + 1;
      const routine = pcOf(machine, space).address;
      if (depth <= DEEPEST_STACK) tops[space] = { routine, caller: step.address, stackPointer, parent, depth };
    } else if (hasMoved && isReturn(space, opcode)) {
      tops[space] = this.returnedFrom(space, step.stackPointer) ?? this.unwound(space, stackPointer, true);
    } else if (isIndirectJump(machine, step)) tops[space] = this.unwound(space, stackPointer, false);
  }

  /** From the innermost. */
  activations(space: Processor): Activation[] {
    const all: Activation[] = [];
    let location = pcOf(this.machine, space);
    for (let frame = this.tops[space]; ; frame = frame.parent) {
      all.push({ location, routine: frame?.routine });
      if (frame?.caller === undefined) return all;
      location = { space, address: frame.caller };
    }
  }

  /** The caller's frame, if the return address belonged to a known call. */
  private returnedFrom(space: Processor, place: number): Frame | undefined {
    let frame = this.tops[space];
    for (let count = 0; frame && count < MOST_SEARCHED_FRAMES; count++, frame = frame.parent)
      if (frame.stackPointer === place) return frame.parent;
    return undefined;
  }

  /** A program may set up a stack of its own anywhere, so only a return ends its first frame. */
  private unwound(space: Processor, stackPointer: number, isReturning: boolean): Frame | undefined {
    let frame = this.tops[space];
    const hasEnded = ({ caller, stackPointer: place }: Frame): boolean =>
      caller === undefined ? isReturning && stackPointer === place + 2 : isPopped(place, stackPointer);
    while (frame && hasEnded(frame)) frame = frame.parent;
    return frame;
  }
}
