import { RunError } from '../common/run-error.ts';

const SIGNAL_NUMBERS = { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 };

/** Ends a run as a signal asks, with the status that shells give to that. */
export function interruption(name: keyof typeof SIGNAL_NUMBERS): RunError {
  return new RunError(128 + SIGNAL_NUMBERS[name], `stopped by ${name}`);
}

/** From now on a signal calls `stop` and does not kill, so that finished work can be saved first. */
export function onSignal(stop: (reason: RunError) => void): void {
  for (const name of ['SIGHUP', 'SIGINT', 'SIGTERM'] as const) process.on(name, () => stop(interruption(name)));
}
