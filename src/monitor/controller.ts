import type { Machine } from '../machine/machine.ts';
import type { Session } from '../session/session.ts';
import { type Access, accessesOf } from './accesses.ts';
import { Breakpoints } from './breakpoints.ts';
import { History } from './history.ts';
import { type Location, pcOf, peekAt, stackPointerOf } from './spaces.ts';
import { isInterrupt, type Step, type StepObserver } from './stepper.ts';

/** Asked after each step, with the place of the next. */
export type Goal = (step: Step, pc: Location) => boolean;

const NO_ACCESSES: Access[] = [];

/** Decides where the machine stops, whether it runs or replays its history. */
export class Controller implements StepObserver {
  readonly breakpoints: Breakpoints;
  readonly history: History;
  goal: Goal | undefined;
  /** Why the machine last stopped; empty if it reached its goal. */
  reason: string | undefined;
  /** The instruction that set off a watchpoint. */
  culprit: Location | undefined;
  private readonly machine: Machine;
  private accesses = NO_ACCESSES;

  constructor(session: Session) {
    this.machine = session.machine;
    this.breakpoints = new Breakpoints(session);
    this.history = new History(session.machine);
  }

  get pc(): Location {
    return pcOf(this.machine, this.history.activeProcessor);
  }

  before(step: Step): void {
    this.lookAhead(step);
    this.history.begin(step);
  }

  cancel(): void {
    this.history.cancel();
  }

  after(step: Step): boolean {
    this.history.commit(step);
    if (isInterrupt(this.machine, step)) this.accesses = NO_ACCESSES;
    return this.stopsAfter(step);
  }

  stuck(): boolean {
    this.reason = this.machine.activeProcessor === 'z80' ? 'the Z80 has halted' : 'the 6510 has jammed';
    return true;
  }

  /** Goes forward through what was undone. True if it stops before the present, or just there. */
  replay(): boolean {
    const { machine, history } = this;
    while (history.stepsBack > 0) {
      const { pc } = this;
      const step = { ...pc, opcode: peekAt(machine, pc), stackPointer: stackPointerOf(machine, pc.space), tStates: 0 };
      this.lookAhead(step);
      history.redo();
      if (this.stopsAfter(step)) return true;
    }
    return false;
  }

  private lookAhead({ space }: Step): void {
    this.accesses = this.breakpoints.watchesMemory ? accessesOf(this.machine, space) : NO_ACCESSES;
  }

  private stopsAfter(step: Step): boolean {
    const { pc, accesses } = this;
    this.reason = this.breakpoints.hit({ from: step.space, pc, accesses }) ?? (this.goal?.(step, pc) ? '' : undefined);
    if (this.reason === undefined) return false;
    this.culprit = / by the /.test(this.reason) ? { space: step.space, address: step.address } : undefined;
    this.goal = undefined;
    return true;
  }
}
