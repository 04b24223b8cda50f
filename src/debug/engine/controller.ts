import { InputError } from '../../common/errors.ts';
import type { Machine } from '../../machine/machine.ts';
import { type Access, accessesOf } from './accesses.ts';
import { Breakpoints, type Hit } from './breakpoints.ts';
import { CallStacks } from './call-stacks.ts';
import { History } from './history.ts';
import { type Location, pcOf, peekAt, stackPointerOf } from './spaces.ts';
import { isInterrupt, type Step, type StepObserver } from './stepper.ts';
import type { Target } from './target.ts';

/** Asked after each step, with the place of the next. */
export type Goal = (step: Step, pc: Location) => boolean;

/** Why the machine stands. The `culprit` is the instruction that set off a watchpoint. */
export type Stop =
  | { kind: 'goal' }
  | { kind: 'breakpoint'; hit: Hit; culprit?: Location }
  | { kind: 'stuck' | 'waiting' | 'beginning'; text: string };

const NO_ACCESSES: Access[] = [];
/** A goal that is further off than this is left to whatever runs the machine usually. */
const NEAR_CYCLES = 200_000;

/** Decides where the machine stops, whether it runs, replays its history or goes back through it. */
export class Controller implements StepObserver {
  readonly breakpoints: Breakpoints;
  readonly stacks: CallStacks;
  readonly history: History;
  goal: Goal | undefined;
  stop: Stop | undefined;
  /** Nothing stops the machine before or after the program. */
  keepsToProgram = false;
  private readonly machine: Machine;
  private accesses = NO_ACCESSES;

  /** It takes part in every step until it is closed. */
  constructor(readonly target: Target) {
    this.machine = target.session.machine;
    // The translator must let go of the RAM's marks before the history takes them.
    target.stepper.add(this);
    this.breakpoints = new Breakpoints(target.session, target.symbols);
    this.stacks = new CallStacks(this.machine);
    this.history = new History(this.machine, this.stacks);
  }

  get pc(): Location {
    return pcOf(this.machine, this.history.activeProcessor);
  }

  close(): void {
    this.history.close();
    this.target.stepper.remove(this);
  }

  /** Call before changing registers or memory. */
  beginEdit(): void {
    const { history } = this;
    if (history.dropFuture()) return;
    throw new InputError(
      `the 6510 has worked since this point, so it cannot be changed; the present is ${history.stepsBack} steps on`,
    );
  }

  /**
   * Goes forward as far as that takes no time: through what was undone, and a little further. True if it has stopped.
   */
  proceed(goal: Goal | undefined): boolean {
    const { session } = this.target;
    this.goal = goal;
    this.stop = undefined;
    return this.replay() || (goal !== undefined && session.advance(NEAR_CYCLES, session.waiting) === 'paused');
  }

  /** Goes back to where `goal` holds or a breakpoint is hit; to a watchpoint, before the access. */
  rewind(goal: ((pc: Location) => boolean) | undefined): void {
    this.stop = undefined;
    while (!this.stop && this.history.undo()) {
      const { pc } = this;
      this.lookAhead(pc);
      const hit = this.breakpoints.hit({ from: pc.space, pc, accesses: this.accesses });
      if (hit) this.stop = { kind: 'breakpoint', hit };
      else if (goal?.(pc)) this.stop = { kind: 'goal' };
    }
    this.stop ??= { kind: 'beginning', text: 'the history begins here' };
  }

  before(step: Step): void {
    this.lookAhead(step);
    this.history.begin(step);
  }

  cancel(): void {
    this.history.cancel();
  }

  after(step: Step): boolean {
    const { machine, stacks } = this;
    this.history.commit(step);
    stacks.follow(step);
    if (step.startsProgram) stacks.programStarted();
    else if (step.space === 'z80' && machine.z80.pc === this.target.session.cpm.layout?.warmBoot)
      stacks.tops.z80 = undefined;
    if (isInterrupt(machine, step)) this.accesses = NO_ACCESSES;
    return (!this.keepsToProgram || this.target.programs.isRunning) && this.stopsAfter(step);
  }

  stuck(): boolean {
    const text = this.machine.activeProcessor === 'z80' ? 'the Z80 has halted' : 'the 6510 has jammed';
    this.stop = { kind: 'stuck', text };
    return true;
  }

  /** True if it stops before the present, or just there. */
  private replay(): boolean {
    const { machine, history } = this;
    while (history.stepsBack > 0) {
      const { pc } = this;
      const stackPointer = stackPointerOf(machine, pc.space);
      const step = { ...pc, opcode: peekAt(machine, pc), stackPointer, tStates: 0, startsProgram: false };
      this.lookAhead(step);
      history.redo();
      if (this.stopsAfter(step)) return true;
    }
    return false;
  }

  private lookAhead({ space }: Location): void {
    this.accesses = this.breakpoints.watchesMemory ? accessesOf(this.machine, space) : NO_ACCESSES;
  }

  private stopsAfter(step: Step): boolean {
    const { pc, accesses } = this;
    const hit = this.breakpoints.hit({ from: step.space, pc, accesses });
    if (!hit && !this.goal?.(step, pc)) return false;
    const culprit = hit?.point.kind === 'watch' ? { space: step.space, address: step.address } : undefined;
    this.stop = hit ? { kind: 'breakpoint', hit, culprit } : { kind: 'goal' };
    this.goal = undefined;
    return true;
  }
}
