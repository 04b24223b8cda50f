import { InputError } from '../common/errors.ts';
import { counted } from '../common/text.ts';
import type { Processor } from '../machine/machine.ts';
import type { Driver } from '../session/driver.ts';
import type { Session } from '../session/session.ts';
import { Arguments } from './arguments.ts';
import { findCommand, usageOf } from './commands/all.ts';
import type { Command, Outcome, Workbench } from './commands/command.ts';
import { Controller } from './controller.ts';
import { instructionLine, stepLine } from './listing.ts';
import { type Location, locationText } from './spaces.ts';
import type { Symbols } from './symbols.ts';

export interface MonitorConsole {
  print(text: string): void;
  /** Undefined at the end of the input. */
  readLine(prompt: string): Promise<string | undefined>;
  /** No line is wanted until the monitor opens again. */
  release(): void;
}

/** A goal that is further off than this is left to whatever runs the machine usually. */
const NEAR_CYCLES = 200_000;
const LINE_FEED = 0x0a;

/** Takes commands while the machine stands still. */
export class Monitor implements Workbench {
  readonly session: Session;
  readonly controller: Controller;
  defaultSpace: Processor;
  nextMemory: Location | undefined;
  nextCode: Location | undefined;
  private guestIsInLine = false;

  constructor(
    private readonly driver: Driver,
    readonly symbols: Symbols,
    private readonly console: MonitorConsole,
  ) {
    this.session = driver.session;
    this.controller = new Controller(this.session);
    this.defaultSpace = this.session.options.native ? '6510' : 'z80';
    this.session.output.listen((bytes) => {
      this.guestIsInLine = bytes.at(-1) !== LINE_FEED;
    });
  }

  readonly say = (...lines: string[]): void => {
    this.console.print(`${this.guestIsInLine ? '\n' : ''}${lines.join('\n')}\n`);
    this.guestIsInLine = false;
  };

  showPosition(): void {
    const { controller, symbols, session } = this;
    const { reason, culprit, history, pc } = controller;
    if (reason) this.say(reason);
    if (culprit) this.say(instructionLine(session.machine, symbols, culprit));
    if (history.stepsBack > 0) this.say(`${counted(history.stepsBack, 'step')} back`);
    this.say(stepLine(session.machine, symbols, pc));
    controller.reason = controller.culprit = this.nextCode = undefined;
  }

  /** Resolves when the machine is to run on. `ended` is the end of the input. */
  async open(): Promise<'go' | 'exit' | 'quit' | 'ended'> {
    const { controller, console } = this;
    controller.goal = undefined;
    this.showPosition();
    try {
      for (;;) {
        const line = await this.driver.wait(console.readLine(`(${locationText(controller.pc)}) `));
        const outcome = line === undefined ? 'ended' : this.perform(line.trim());
        if (outcome === 'ended' || outcome === 'quit') {
          while (controller.history.redo());
          return outcome;
        }
        if (outcome === undefined) continue;
        controller.goal = typeof outcome === 'function' ? outcome : undefined;
        if (!controller.replay() && !(controller.goal && this.runNearby())) return outcome === 'exit' ? outcome : 'go';
        this.showPosition();
      }
    } finally {
      console.release();
    }
  }

  /** True if the machine has stopped again. */
  private runNearby(): boolean {
    return this.session.advance(NEAR_CYCLES, this.session.waiting) === 'paused';
  }

  private perform(line: string): Outcome {
    const [, name, rest] = /^([>?]|[^\s;]\S*)\s*(.*)$/s.exec(line) ?? [];
    let command: Command | undefined;
    try {
      command = name === undefined ? undefined : findCommand(name);
      return command?.run(new Arguments(rest, this.symbols, this.defaultSpace), this) ?? undefined;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.say(error.message, ...(command ? [`usage: ${usageOf(command)}`] : []));
      return undefined;
    }
  }
}
