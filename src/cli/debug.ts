import type { Debugging } from '../monitor/debugging.ts';
export function startDebugging(..._: unknown[]): Debugging {
  throw new Error();
}
