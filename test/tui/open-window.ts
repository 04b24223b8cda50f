import { onTestFinished } from 'vitest';
import { scratchFolder } from '../support/scratch.ts';
import { GUESTS } from './guests.ts';
import { Window } from './tmux.ts';

/** `c64cpm boot` at its prompt, in a scratch folder whose `work/` is drive B and holds the guest programs. */
export async function openWindow(args: string[] = [], { files = {}, prompt = 'A>', ...settings } = {}) {
  const guests = Object.entries(GUESTS).map(([name, bytes]) => [`work/${name}`, bytes]);
  const folder = scratchFolder({ ...Object.fromEntries(guests), ...files });
  const window = new Window(folder, ['boot', '--drive', 'B=work', ...args], settings);
  onTestFinished(() => window.close());
  await window.shows(prompt);
  return window;
}

export const MENU = '\x1d';
