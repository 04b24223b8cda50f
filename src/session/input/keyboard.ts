import { type Keystroke, NO_KEY } from '../../console/keys.ts';
import type { Machine } from '../../machine/machine.ts';
import { isWithinBios } from '../guest/addresses.ts';
import type { BiosKeyboard } from '../guest/bios-keyboard.ts';
import { HeldKey } from './held-key.ts';
import { KeyQueue } from './key-queue.ts';

/**
 * Who is about to look at the keyboard: the mailbox's key scan, a program on the Z80, the KERNAL for a program on the
 * 6510, or our BIOS, which only glances at the matrix between its scans.
 */
export type Scanner = 'mailbox' | 'z80' | 'kernal' | 'glance';

/**
 * Puts keys on the matrix. A key moves only just before a scan, where the machine is stopped for it, so that no host
 * timing decides when. By itself it presses only urgent keys.
 */
export class Keyboard {
  readonly queue = new KeyQueue();
  readonly held: HeldKey;
  /** CP/M's BIOS, while there is one. */
  bios: BiosKeyboard | undefined;
  /** Set while the machine stands just before a scan at which a key could go down. */
  openScan: Scanner | undefined;
  /** The Z80's time at the last scan, or the last glance that mattered. */
  lastLookTStates = 0;
  private hasReadMatrix = false;
  private wasGlance = false;

  constructor(protected readonly machine: Machine) {
    this.held = new HeldKey(machine);
  }

  /** Call just before each scan. `blocked` says that the caller knows the guest to be waiting. */
  scan(scanner: Scanner, blocked: boolean = false): void {
    this.lastLookTStates = this.machine.z80.tStates;
    if (scanner === 'glance') this.held.release();
    else if (this.held.phase !== 'up') this.held.scan(scanner, this.bios);
    const mayPress = this.judge(scanner, blocked);
    if (this.held.phase !== 'up' || !(mayPress || this.queue.hasUrgentKey)) return;
    this.openScan = scanner;
    this.machine.stop();
  }

  /**
   * The Z80 is reading the matrix. Its registers are known only between instructions, so the scan follows this one.
   * After a glance that is let pass, the next may go unreported, so such a glance must change nothing.
   */
  z80Reads(): void {
    const { z80 } = this.machine;
    this.wasGlance = isWithinBios(z80.pc, this.bios?.address);
    if (this.wasGlance) {
      // The next key need not wait for further scans, which may be far apart. Two taps need one between them.
      const isFree =
        this.held.isOver(this.bios) || (this.held.isSeenTap && typeof this.queue.upcoming(1)[0] === 'number');
      if (!isFree || !(this.queue.hasUrgentKey || this.wantsGlance())) return;
    }
    this.hasReadMatrix = true;
    this.machine.stop();
  }

  /** Call whenever the machine has stopped. True if that was for a read of the Z80's. */
  machineStopped(): boolean {
    if (!this.hasReadMatrix) return false;
    this.hasReadMatrix = false;
    this.scan(this.wasGlance ? 'glance' : 'z80');
    return true;
  }

  /** Presses the next key at an open scan, and returns it unless only modifiers went down, which no program sees. */
  pressNext(): Keystroke | undefined {
    const forKernal = this.openScan === 'kernal';
    this.openScan = undefined;
    const { keystroke, chord } = this.queue.take(forKernal ? undefined : this.bios);
    this.held.press(chord, forKernal);
    return chord.key === NO_KEY ? undefined : keystroke;
  }

  /** Sees each scan, after a held key has moved. True opens it for keys that are not urgent. */
  protected judge(_scanner: Scanner, _blocked: boolean): boolean {
    return false;
  }

  /** Glances are many, so the machine stops for one only if it matters. */
  protected wantsGlance(): boolean {
    return false;
  }
}
