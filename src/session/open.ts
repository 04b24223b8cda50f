import type { SessionOptions } from './options.ts';
import { Session } from './session.ts';

/** A machine at power-on, or as a snapshot has it. */
export async function openSession(options: SessionOptions): Promise<Session> {
  if (options.state === undefined) return new Session(options);
  return (await import('./snapshot.ts')).resumeSnapshot(options.state, options);
}
