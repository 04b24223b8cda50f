import { InputError } from '../common/errors.ts';
import type { HostClock } from '../session/host-clock.ts';

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Only code that runs in a context can be given a time limit. */
let context: Record<string, unknown> | undefined;

export const hostClock: HostClock = {
  nowMs: () => process.uptime() * 1000,

  setAlarm(ms, wake) {
    if (ms <= 0) {
      const immediate = setImmediate(wake);
      return () => clearImmediate(immediate);
    }
    const timer = setTimeout(wake, Math.min(ms, LONGEST_TIMER_MS));
    return () => clearTimeout(timer);
  },

  search(text, pattern, ms) {
    const { createContext, runInContext } = process.getBuiltinModule('node:vm');
    context ??= createContext();
    context.search = (): number => text.search(pattern);
    try {
      return runInContext('search()', context, { timeout: Math.max(1, Math.ceil(ms)) }) >= 0;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return undefined;
      // An expression is compiled only now, and may prove too large or need too deep a stack.
      const cause = String((error as Error).message.split(': ').pop());
      throw new InputError(`a regular expression is too complex to be matched: ${cause}`, { cause: error });
    } finally {
      context.search = undefined;
    }
  },
};
