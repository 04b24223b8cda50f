import type { Processor } from '../../../machine/observer.ts';
import type { Session } from '../../../session/session.ts';
import type { Controller, Goal } from '../../engine/controller.ts';
import type { Location } from '../../engine/spaces.ts';
import type { Symbols } from '../../symbols/symbols.ts';
import type { Arguments } from '../arguments.ts';

/** What the commands work on. */
export interface Workbench {
  readonly session: Session;
  readonly symbols: Symbols;
  readonly controller: Controller;
  defaultSpace: Processor;
  /** Where `m` and `d` go on. */
  nextMemory: Location | undefined;
  nextCode: Location | undefined;
  say(...lines: string[]): void;
  showPosition(): void;
}

/** Nothing keeps the prompt; a goal runs the machine until that is reached. */
export type Outcome = undefined | Goal | 'go' | 'exit' | 'quit';

export interface Command {
  /** The full name first. */
  names: string[];
  usage: string;
  summary: string;
  /** Reads all arguments before it changes anything. */
  run: ((args: Arguments, bench: Workbench) => Outcome) | ((args: Arguments, bench: Workbench) => void);
}
