import { type Keystroke, textKeys } from '../../console/keys.ts';
import type { Machine } from '../../machine/machine.ts';
import { CURSOR_HIDDEN, isWithinBios, MAILBOX_COMMAND, MailboxCommand } from '../guest/addresses.ts';
import type { BiosKeyboard } from '../guest/bios-keyboard.ts';
import { HeldKey } from './held-key.ts';
import { KeyQueue } from './key-queue.ts';

/** What a waiting loop is likely to want, for when nothing is left to type. */
const LIKELY_KEYS = textKeys('\r YNQ1\x1b');

/** The guest's turn between two keys, so that it can look at each. */
const SCANS_BETWEEN_KEYS = 64;

/** Runs ahead with `keys` typed, then puts the machine back. True if the guest did anything but go on polling. */
function leavesLoop(machine: Machine, bios: BiosKeyboard, keys: Keystroke[], cycles: number): boolean {
  const { ram } = machine.memory;
  const before = machine.saveState();
  const { observer } = machine;
  const held = new HeldKey(machine);
  const queue = new KeyQueue();
  queue.add(keys);
  const end = machine.elapsedCycles + cycles;
  const wasCursorHidden = ram[CURSOR_HIDDEN] !== 0;
  let idleScans = SCANS_BETWEEN_KEYS;
  let lastScanCycles = machine.elapsedCycles;
  let readsMatrix = false;
  let acted = false;

  const scan = (scanner: BiosKeyboard | undefined): void => {
    lastScanCycles = machine.elapsedCycles;
    if (held.phase !== 'up') held.scan(scanner);
    else if (queue.length > 0 && ++idleScans > SCANS_BETWEEN_KEYS) {
      idleScans = 0;
      held.press(queue.take(bios).chord);
    }
  };
  machine.observer = {
    // Stopping before the 6510 serves anything else keeps the trial away from disks and printer.
    switchedTo: (processor) => {
      if (processor === 'z80') return;
      acted = ram[MAILBOX_COMMAND] !== MailboxCommand.scanKeys || (wasCursorHidden && ram[CURSOR_HIDDEN] === 0);
      if (acted) machine.stop();
      else scan(bios);
    },
    z80ReadKeyboard: () => {
      if (isWithinBios(machine.z80.pc, bios.address)) return;
      readsMatrix = true;
      machine.stop();
    },
    z80Reached: () => {},
    cpu6510Reached: () => {},
  };
  const limits = { elapsedCycles: end, z80TStates: Infinity, cpu6510Cycles: Infinity };
  let outcome = machine.run(limits);
  while (outcome === 'stopped' && readsMatrix && !acted) {
    readsMatrix = false;
    scan(undefined);
    outcome = machine.run(limits);
  }
  machine.observer = observer;
  machine.loadState(before);
  return outcome !== 'limit' || end - lastScanCycles > cycles / 2;
}

/** Whether typing `keys` would get the guest out of a loop that it would otherwise stay in for `cycles`. */
export function keysWouldMatter(machine: Machine, bios: BiosKeyboard, keys: Keystroke[], cycles: number): boolean {
  return (
    leavesLoop(machine, bios, keys.length > 0 ? keys : LIKELY_KEYS, cycles) && !leavesLoop(machine, bios, [], cycles)
  );
}
