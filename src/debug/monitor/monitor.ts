import { InputError } from '../../common/errors.ts';
import { counted, printable } from '../../common/text.ts';
import type { Processor } from '../../machine/observer.ts';
import type { Driver } from '../../session/driver.ts';
import type { Session } from '../../session/session.ts';
import { instructionLine, lineText, stopLine } from '../code-texts.ts';
import { Controller } from '../engine/controller.ts';
import { type Location, locationText } from '../engine/spaces.ts';
import type { Target } from '../engine/target.ts';
import { Sources } from '../symbols/project-files.ts';
import type { Symbols } from '../symbols/symbols.ts';
import { Arguments } from './arguments.ts';
import { findCommand, usageOf } from './commands/all.ts';
import type { Command, Outcome, Workbench } from './commands/command.ts';

export interface MonitorConsole {
  print(text: string): void;
  /** Undefined at the end of the input. */
  readLine(prompt: string): Promise<string | undefined>;
  /** No line is wanted until the monitor opens again. */
  release(): void;
}

const COLUMNS = 80;
const LINE_FEED = 0x0a;

/** Takes commands while the machine stands still. */
export class Monitor implements Workbench {
  readonly session: Session;
  readonly symbols: Symbols;
  readonly controller: Controller;
  defaultSpace: Processor;
  nextMemory: Location | undefined;
  nextCode: Location | undefined;
  private readonly sources = new Sources('.');
  private guestIsInLine = false;

  constructor(
    private readonly driver: Driver,
    target: Target,
    private readonly console: MonitorConsole,
  ) {
    this.session = driver.session;
    this.symbols = target.symbols;
    this.controller = new Controller(target);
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
    const { stop, history, pc } = controller;
    if (stop?.kind === 'breakpoint') {
      this.say(`#${stop.hit.number}: ${stop.hit.text}`);
      if (stop.culprit) this.say(instructionLine(session.machine, symbols, stop.culprit));
    } else if (stop && stop.kind !== 'goal') this.say(stop.text);
    if (history.stepsBack > 0) this.say(`${counted(history.stepsBack, 'step')} back`);
    this.say(stopLine(session.machine, symbols, pc));
    const statement = symbols.statementAt(pc);
    if (statement) {
      const text = this.sources.lines(statement.file)[statement.line - 1] ?? '';
      this.say(`${lineText(statement)}  ${printable(text.replace(/\s+/g, ' ').trim())}`.slice(0, COLUMNS).trimEnd());
    }
    controller.stop = this.nextCode = undefined;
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
        if (!controller.proceed(typeof outcome === 'function' ? outcome : undefined))
          return outcome === 'exit' ? outcome : 'go';
        this.showPosition();
      }
    } finally {
      console.release();
    }
  }

  private perform(line: string): Outcome {
    const [, name, rest] = /^([>?]|[^\s;]\S*)\s*(.*)$/s.exec(line) ?? [];
    let command: Command | undefined;
    try {
      command = name === undefined ? undefined : findCommand(name);
      return (
        command?.run(new Arguments(rest, this.session.machine, this.symbols, this.defaultSpace), this) ?? undefined
      );
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.say(error.message, ...(command ? [`usage: ${usageOf(command)}`] : []));
      return undefined;
    }
  }
}
