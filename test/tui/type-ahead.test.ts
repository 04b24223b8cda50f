import { expect, it } from 'vitest';
import { textKeys } from '../../src/console/keys.ts';
import { KeyQueue } from '../../src/session/input/key-queue.ts';
import { TypeAhead } from '../../src/tui/type-ahead.ts';

/** A guest that never waits, and so takes only the keys that are urgent. */
function busyGuest(booting = false) {
  const queue = new KeyQueue();
  const typeAhead = new TypeAhead({ input: { queue }, watchdog: { booting } });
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

it("gives a person's keys at the next polls, in order", () => {
  const guest = busyGuest();
  guest.type('w\x13as\r');
  expect(guest.takesWithin(50)).toBe('w\x13as\r');
});

it.each([
  ['a paste', false, 'pasted'],
  ['a key during the boot', true, 'typed'],
])('makes %s wait for the guest', (_, booting, manner) => {
  const guest = busyGuest(booting);
  guest.type('text', manner);
  expect(guest.takesWithin(60_000)).toBe('');
});

it('keeps a key behind a paste, but lets it pass one that the guest does not take', () => {
  const guest = busyGuest();
  guest.type('DIR', 'pasted');
  guest.type('\r');
  expect(guest.takesWithin(1000)).toBe('');
  guest.type('\x03');
  expect(guest.takesWithin(10)).toBe('\x03');
});
