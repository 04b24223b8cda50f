import { petsciiToAscii } from '../../console/transcript.ts';
import { readDisplay } from '../../machine/display.ts';
import type { Machine } from '../../machine/machine.ts';
import {
  CHROUT,
  CURSOR_HIDDEN,
  GETIN,
  KEYS_BUFFERED,
  MAILBOX_COMMAND,
  MailboxCommand,
  MESSAGE_MODE,
  OUTPUT_DEVICE,
} from './addresses.ts';

export interface NativeWatcherState {
  active: boolean;
  nextFrameCycles: number;
  askedForKey: boolean;
  /** Frames in a row in which a program asked for a key and printed nothing. */
  askingFrames: number;
  loadsCpm: boolean;
  /** Under CP/M, a routine on the 6510 is followed until a whole frame passes without one. */
  routine: 'none' | 'called' | 'recent';
}

const FRAMES_PER_SECOND = 60;
const ASKING_FRAMES_OF_A_WAIT = 30;
const INPUT_DEVICE = 0x99;
const KEYBOARD_DEVICE = 0;
const SCREEN_DEVICE = 3;
const DIRECT_MODE = 0x80;
const CR = 0x0d;
const LF = 0x0a;

/** Follows programs on the 6510: whether they wait for a key and, while no CP/M runs, what they print. */
export class NativeWatcher {
  private state: NativeWatcherState = {
    active: false,
    nextFrameCycles: 0,
    askedForKey: false,
    askingFrames: 0,
    loadsCpm: false,
    routine: 'none',
  };
  private readonly ram: Uint8Array;

  constructor(
    private readonly machine: Machine,
    private readonly output: (byte: number) => void,
  ) {
    this.ram = machine.memory.ram;
  }

  get active(): boolean {
    return this.state.active;
  }

  /** The KERNAL scans the keys in its interrupt, so the host looks at the same rate. */
  get nextFrameCycles(): number {
    return this.state.active || this.state.routine !== 'none' ? this.state.nextFrameCycles : Infinity;
  }

  get atReadyPrompt(): boolean {
    return this.state.active && this.editorWaits() && (this.ram[MESSAGE_MODE] & DIRECT_MODE) !== 0;
  }

  /** Under CP/M, the 6510 is at work for a program. */
  get runsRoutine(): boolean {
    return this.machine.activeProcessor === '6510' && this.ram[MAILBOX_COMMAND] > MailboxCommand.format;
  }

  setActive(active: boolean): void {
    this.loadState({
      active,
      nextFrameCycles: this.frameEnd(),
      askedForKey: false,
      askingFrames: 0,
      loadsCpm: false,
      routine: 'none',
    });
  }

  /** Ends a frame, and says whether the KERNAL's scan is for a program, and whether that waits for a key. */
  endFrame(): 'noScan' | 'works' | 'waits' {
    const { state } = this;
    const { askedForKey } = state;
    const has6510 = this.machine.activeProcessor === '6510';
    state.nextFrameCycles = this.frameEnd();
    state.askingFrames = askedForKey ? state.askingFrames + 1 : 0;
    state.askedForKey = false;
    if (!state.active) {
      const isRunning = this.runsRoutine;
      // The editor's wait shows in the cursor, which the BIOS shows too, but never for a whole frame in a routine.
      const readsLine = isRunning && state.routine === 'recent' && this.editorWaits();
      this.loadState({ ...state, routine: isRunning || state.routine === 'called' ? 'recent' : 'none' });
      if (!askedForKey && !readsLine) return 'noScan';
      if (!readsLine) return has6510 ? this.verdict(false) : 'noScan';
    }
    return has6510 ? this.verdict(this.editorWaits()) : 'noScan';
  }

  /** CP/M has handed over for a routine of the user's, which may read keys through the KERNAL. */
  routineCalled(): void {
    if (this.state.routine !== 'none') {
      this.state.routine = 'called';
      return;
    }
    this.loadState({ ...this.state, routine: 'called', nextFrameCycles: this.frameEnd() });
    this.machine.stop();
  }

  /** CP/M has printed something. */
  printed(): void {
    this.state.askingFrames = 0;
  }

  /** The Z80 has handed over. CP/M's loader begins by asking for a sector, and its asterisks are no output. */
  z80Called(): void {
    const { pc } = this.machine.z80;
    this.state.loadsCpm ||= pc < 0x100 && this.ram[MAILBOX_COMMAND] === MailboxCommand.read && this.inBios65();
  }

  reached(address: number): void {
    if (address === GETIN) this.state.askedForKey ||= this.ram[INPUT_DEVICE] === KEYBOARD_DEVICE;
    else if (address === CHROUT && this.ram[OUTPUT_DEVICE] === SCREEN_DEVICE && !this.state.loadsCpm) {
      this.state.askingFrames = 0;
      this.print(this.machine.cpu6510.a);
    }
  }

  /** The screen editor shows typed characters without calling CHROUT. */
  keyPressed(code: number): void {
    this.state.askingFrames = 0;
    if (this.state.active && this.editorWaits() && code >= 0x20)
      this.print(String.fromCharCode(code).toUpperCase().charCodeAt(0));
  }

  saveState(): NativeWatcherState {
    return { ...this.state };
  }

  loadState(state: NativeWatcherState): void {
    this.state = { ...state };
    for (const address of [CHROUT, GETIN]) {
      if (state.active || (address === GETIN && state.routine !== 'none')) this.machine.cpu6510.watch(address);
      else this.machine.cpu6510.unwatch(address);
    }
  }

  private verdict(readsLine: boolean): 'works' | 'waits' {
    const waits = readsLine || this.state.askingFrames >= ASKING_FRAMES_OF_A_WAIT;
    return waits && this.ram[KEYS_BUFFERED] === 0 ? 'waits' : 'works';
  }

  private frameEnd(): number {
    return this.machine.elapsedCycles + Math.round(this.machine.cyclesPerSecond / FRAMES_PER_SECOND);
  }

  private inBios65(): boolean {
    return this.machine.cpu6510.pc >> 8 === 0x0a;
  }

  /** The ROMs take over two seconds to clear their variables, so zeros alone prove nothing. */
  private editorWaits(): boolean {
    return (
      this.ram[CURSOR_HIDDEN] === 0 &&
      this.ram[OUTPUT_DEVICE] === SCREEN_DEVICE &&
      (this.machine.cpu6510.p & 0x04) === 0
    );
  }

  private print(petscii: number): void {
    if ((petscii & 0x7f) === CR) {
      this.output(CR);
      this.output(LF);
      return;
    }
    const code = petsciiToAscii(petscii, readDisplay(this.machine).lowerCase);
    if (code !== undefined) this.output(code);
  }
}
