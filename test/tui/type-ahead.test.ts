import { expect, it } from 'vitest';
import { textKeys } from '../../src/console/keys.ts';
import { KeyQueue } from '../../src/session/input/key-queue.ts';
import { TypeAhead } from '../../src/tui/type-ahead.ts';

/** A guest that never waits, and so takes only the keys that are urgent. */
function busyGuest(phase = 'program') {
  const queue = new KeyQueue();
  const typeAhead = new TypeAhead({ input: { queue }, native: { active: false }, cpm: { phase }, waiting: false });
  let nowMs = 0;
  return {
    type(text, manner = 'typed') {
      for (const key of textKeys(text)) typeAhead.add([key], manner, nowMs);
    },
    takesWithin(ms) {
      let taken = '';
      for (const endMs = nowMs + ms; nowMs < endMs; nowMs += 10) {
        if (queue.hasUrgentKey) taken += String.fromCharCode(queue.take(undefined).keystroke);
        typeAhead.update(nowMs);
      }
      return taken;
    },
  };
}

it('gives a game its first key after a pause, and the rest at once', () => {
  const guest = busyGuest();
  guest.type('w');
  expect([guest.takesWithin(300), guest.takesWithin(300)]).toEqual(['', 'w']);
  guest.type('as\r');
  expect(guest.takesWithin(50)).toBe('as\r');
});

it('gives a game a key that is held down', () => {
  const guest = busyGuest();
  const taken = Array.from({ length: 30 }, () => {
    guest.type('w');
    return guest.takesWithin(100);
  });
  expect(taken.join('')).toBe('w'.repeat(30));
});

it.each([
  ['a line', 'program', 'DIR\r', 'typed'],
  ['a paste', 'program', 'text', 'pasted'],
  ['any key during a command of the CCP', 'ccp', 'D', 'typed'],
])('makes %s wait for the guest', (_, phase, text, manner) => {
  const guest = busyGuest(phase);
  guest.type(text, manner);
  expect(guest.takesWithin(60_000)).toBe('');
});

it('gives ^C at once, also past keys that the guest does not take', () => {
  const guest = busyGuest('ccp');
  guest.type('\x03', 'interrupt');
  expect(guest.takesWithin(10)).toBe('\x03');
  guest.type('DIR\r');
  guest.takesWithin(1000);
  guest.type('\x03', 'interrupt');
  expect(guest.takesWithin(10)).toBe('\x03');
});

it('keeps ^S in its place among keys that are typed quickly', () => {
  const guest = busyGuest();
  guest.type('ab');
  guest.type('\x13', 'interrupt');
  expect(guest.takesWithin(1000)).toBe('ab\x13');
});
