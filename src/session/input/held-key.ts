import { type Chord, COMMODORE_KEY, CONTROL_KEY, NO_KEY, SHIFT_KEY } from '../../console/keys.ts';
import type { Machine } from '../../machine/machine.ts';
import type { BiosKeyboard } from '../guest/bios-keyboard.ts';

/** A program that scans for itself gets about what a person would give it. */
const OTHER_SCANS = 3;
const OTHER_SECONDS = 0.04;

export interface HeldKeyState {
  phase: 'up' | 'pressing' | 'releasing';
  key: number;
  scans: number;
  sinceCycles: number;
  /** It went down for a program on the 6510. */
  forKernal: boolean;
}

/** Holds one chord on the matrix until the guest has taken it, then keeps off until it has seen the release. */
export class HeldKey {
  private state: HeldKeyState = { phase: 'up', key: NO_KEY, scans: 0, sinceCycles: 0, forKernal: false };

  constructor(private readonly machine: Machine) {}

  get phase(): HeldKeyState['phase'] {
    return this.state.phase;
  }

  /** The scan that is about to happen is the one at which the BIOS accepts a real key's press or release. */
  get atSecondScan(): boolean {
    return this.state.scans === 2 && this.state.key !== NO_KEY;
  }

  /** Only modifiers went down, and a scan has seen them. */
  get isSeenTap(): boolean {
    const { phase, key, scans } = this.state;
    return key === NO_KEY && (phase === 'releasing' || scans > 1);
  }

  /** No key is down, and the BIOS knows. */
  isOver(bios: BiosKeyboard | undefined): boolean {
    const { phase, key } = this.state;
    return phase === 'up' || (phase === 'releasing' && key !== NO_KEY && bios?.lastKey === NO_KEY);
  }

  /** Call just before a scan. */
  press({ key, shift, control, commodore }: Chord, forKernal: boolean): void {
    const { keyboard } = this.machine;
    if (key !== NO_KEY) keyboard.press(key);
    if (shift) keyboard.press(SHIFT_KEY);
    if (control) keyboard.press(CONTROL_KEY);
    if (commodore) keyboard.press(COMMODORE_KEY);
    this.begin('pressing', key);
    this.state.forKernal = forKernal;
  }

  /** Call just before each later scan. */
  scan(scanner: 'mailbox' | 'z80' | 'kernal', bios: BiosKeyboard | undefined): void {
    const { phase, key, forKernal } = this.state;
    const byBios = scanner === 'mailbox';
    // CP/M must not get a key that a routine on the 6510 has had.
    const isSpent = forKernal && byBios;
    if (!isSpent && !this.hasBeenSeen(phase === 'pressing' ? key : NO_KEY, byBios ? bios : undefined))
      this.state.scans++;
    else if (phase === 'releasing') this.begin('up', NO_KEY);
    else {
      this.machine.keyboard.releaseAll();
      this.begin('releasing', key);
    }
  }

  release(): void {
    this.machine.keyboard.releaseAll();
    this.begin('up', NO_KEY);
  }

  saveState(): HeldKeyState {
    return { ...this.state };
  }

  loadState(state: HeldKeyState): void {
    this.state = { ...state };
  }

  private begin(phase: HeldKeyState['phase'], key: number): void {
    this.state = { phase, key, scans: 1, sinceCycles: this.machine.elapsedCycles, forKernal: false };
  }

  private hasBeenSeen(key: number, bios: BiosKeyboard | undefined): boolean {
    const { machine, state } = this;
    // The BIOS looks at the modifiers only when a program takes the key.
    if (bios?.hasKey && state.phase === 'pressing') return false;
    if (bios?.lastKey === key) return state.scans >= bios.system.debounceScans;
    const heldSeconds = (machine.elapsedCycles - state.sinceCycles) / machine.cyclesPerSecond;
    return state.scans >= OTHER_SCANS && heldSeconds >= OTHER_SECONDS;
  }
}
