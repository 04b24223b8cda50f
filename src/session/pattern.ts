import type { RunLoop } from './run-loop.ts';

const FIRST_TRY_MS = 250;

/** Only code that runs in a context can be given a time limit. */
let context: Record<string, unknown> | undefined;

/** Whether `text` holds `pattern`. A regular expression that backtracks for ever ends at the timeout or at a signal. */
export async function holds(text: string, pattern: string | RegExp, loop: RunLoop): Promise<boolean> {
  if (typeof pattern === 'string') return text.includes(pattern);
  const { createContext, runInContext } = await import('node:vm');
  context ??= createContext();
  for (let tryMs = FIRST_TRY_MS; ; tryMs *= 2) {
    context.search = (): number => text.search(pattern);
    try {
      const timeout = Math.max(1, Math.ceil(Math.min(tryMs, loop.remainingMs)));
      return runInContext('search()', context, { timeout }) >= 0;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    } finally {
      context.search = undefined;
    }
    await loop.pause(`a regular expression was still being matched: ${pattern}`);
  }
}
