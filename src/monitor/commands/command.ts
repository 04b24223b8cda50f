import { InputError } from '../../common/errors.ts';
import type { Processor } from '../../machine/machine.ts';
import type { Session } from '../../session/session.ts';
import type { Arguments } from '../arguments.ts';
import type { Controller, Goal } from '../controller.ts';
import type { Location } from '../spaces.ts';
import type { Symbols } from '../symbols.ts';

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

/** Call before changing the machine. */
export function beginEdit({ controller: { history } }: Workbench): void {
  if (history.dropFuture()) return;
  throw new InputError(
    `the 6510 has worked since this point, so it cannot be changed; "z ${history.stepsBack}" leads to the present`,
  );
}
