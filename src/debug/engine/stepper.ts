import type { Limits, Machine } from '../../machine/machine.ts';
import type { Processor } from '../../machine/observer.ts';
import type { Execute, Session } from '../../session/session.ts';
import type { Programs } from './programs.ts';
import { pcOf, peekAt, stackPointerOf } from './spaces.ts';

/** An instruction, or the 6510's entry to an interrupt handler. The same object serves for every step. */
export interface Step {
  space: Processor;
  address: number;
  opcode: number;
  /** Before it. */
  stackPointer: number;
  /** Known after it. A 6510 cycle counts as two. */
  tStates: number;
  /** Known after it: the next is the first instruction of a command's program. */
  startsProgram: boolean;
}

/** After the step. Only an interrupt and BRK push three bytes. */
export function isInterrupt({ cpu6510 }: Machine, { space, opcode, stackPointer, tStates }: Step): boolean {
  return space === '6510' && opcode !== 0 && tStates === 14 && cpu6510.s === ((stackPointer - 3) & 0xff);
}

export interface StepObserver {
  before?(step: Step): void;
  /** The step did not run. */
  cancel?(): void;
  /** True pauses the machine. */
  after(step: Step): boolean;
  /** The processor has halted or jammed. True pauses the machine, once, before the run fails. */
  stuck?(): boolean;
}

/** Runs a session one instruction at a time for as long as it has observers. That changes no result. */
export class Stepper {
  private observers: StepObserver[] = [];
  private readonly step: Step = {
    space: '6510',
    address: 0,
    opcode: 0,
    stackPointer: 0,
    tStates: 0,
    startsProgram: false,
  };
  private readonly usualExecute: Execute;

  constructor(
    private readonly session: Session,
    private readonly programs: Programs,
  ) {
    this.usualExecute = session.execute;
  }

  add(observer: StepObserver): void {
    if (this.observers.length === 0) {
      this.session.machine.z80.allowTranslation(false);
      this.programs.isRunning = this.session.cpm.phase === 'program';
    }
    this.observers = [...this.observers, observer];
    this.session.execute = (limits) => this.run(limits);
  }

  remove(observer: StepObserver): void {
    this.observers = this.observers.filter((each) => each !== observer);
    if (this.observers.length > 0) return;
    this.session.execute = this.usualExecute;
    this.session.machine.z80.allowTranslation(true);
  }

  private run({ elapsedCycles, z80TStates, cpu6510Cycles }: Limits): ReturnType<Execute> {
    const { machine } = this.session;
    const { z80, cpu6510 } = machine;
    const { step, observers } = this;
    const limits = { elapsedCycles, z80TStates, cpu6510Cycles };
    for (;;) {
      const { tStates } = z80;
      const { cycles } = cpu6510;
      const pc = pcOf(machine, machine.activeProcessor);
      step.space = pc.space;
      step.address = pc.address;
      step.opcode = peekAt(machine, pc);
      step.stackPointer = stackPointerOf(machine, pc.space);
      for (const observer of observers) observer.before?.(step);
      limits.z80TStates = Math.min(z80TStates, tStates + 1);
      limits.cpu6510Cycles = Math.min(cpu6510Cycles, cycles + 1);
      const outcome = machine.run(limits);
      step.tStates = z80.tStates - tStates + 2 * (cpu6510.cycles - cycles);
      if (step.tStates === 0) {
        for (const observer of observers) observer.cancel?.();
        return outcome;
      }
      step.startsProgram = step.space === 'z80' && this.programs.follow();
      let pauses = false;
      for (const observer of observers) pauses = observer.after(step) || pauses;
      if (outcome === 'halted' || outcome === 'jammed') pauses = observers.some((each) => each.stuck?.()) || pauses;
      if (pauses) return 'paused';
      if (outcome !== 'limit') return outcome;
    }
  }
}
