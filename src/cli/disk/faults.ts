import { InputError } from '../../common/errors.ts';
import { say } from '../stdio.ts';

/** For a command that does all it can: it names each fault at the end, and then has status 2. */
export class Faults {
  private readonly messages: string[] = [];

  add(...messages: string[]): void {
    this.messages.push(...messages);
  }

  /** Undefined if the work fails. */
  attempt<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.add(error.message);
      return undefined;
    }
  }

  report(): void {
    const last = this.messages.pop();
    for (const message of this.messages) say(message);
    if (last !== undefined) throw new InputError(last);
  }
}
