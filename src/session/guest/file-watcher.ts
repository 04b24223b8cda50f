import { FIELD_LENGTH, fieldMatches } from '../../disk/names.ts';
import type { Machine } from '../../machine/machine.ts';
import type { Unfinished } from '../drives/volume.ts';
import { BDOS_BYTES, BIOS_BYTES, z80Byte } from './addresses.ts';
import { BdosFunction } from './bdos-functions.ts';
import type { Layout } from './layout.ts';

export interface FileWatcherState {
  drive: number;
  user: number;
  /** Name fields: made and not yet closed; written since the last close; erased, perhaps to be made anew. */
  made: string[];
  written: string[];
  erased: string[];
  lastFunction: number;
  lastFcb: number;
}

const NEW_NAME_OFFSET = 16;
const ASK_USER = 0xff;
const MOST_KEPT_FIELDS = 512;
const CHANGE_DIRECTORY: number[] = [BdosFunction.erase, BdosFunction.rename, BdosFunction.setAttributes];

function added(fields: string[], field: string): string[] {
  return fields.includes(field) ? fields : [...fields.slice(1 - MOST_KEPT_FIELDS), field];
}

/** Follows the guest's file calls, so that the host saves no file that is half made. */
export class FileWatcher {
  private state: FileWatcherState = {
    drive: 0,
    user: 0,
    made: [],
    written: [],
    erased: [],
    lastFunction: 0,
    lastFcb: 0,
  };

  constructor(
    private readonly machine: Machine,
    private readonly fileNamed: (drive: number, user: number, field: string) => void,
  ) {}

  bdosCalled(): void {
    const { state } = this;
    const { c, de } = this.machine.z80;
    const repeats = c === state.lastFunction && de === state.lastFcb;
    state.lastFunction = c;
    state.lastFcb = de;
    switch (c) {
      case BdosFunction.resetDisks:
        state.drive = 0;
        break;
      case BdosFunction.selectDisk:
        state.drive = de & 0x0f;
        break;
      case BdosFunction.user:
        if ((de & 0xff) !== ASK_USER) state.user = de & 0x1f;
        break;
      case BdosFunction.open:
      case BdosFunction.searchFirst:
      case BdosFunction.fileSize:
      case BdosFunction.setAttributes:
        this.named(de);
        break;
      case BdosFunction.make:
        state.made = added(state.made, this.named(de));
        break;
      case BdosFunction.erase: {
        const pattern = this.named(de);
        state.made = state.made.filter((field) => !fieldMatches(pattern, field));
        state.erased = added(state.erased, pattern);
        break;
      }
      case BdosFunction.rename:
        this.named(de);
        this.finished(this.named(de, NEW_NAME_OFFSET));
        break;
      case BdosFunction.close:
        this.finished(this.fieldAt(de));
        break;
      case BdosFunction.write:
      case BdosFunction.writeRandom:
      case BdosFunction.writeRandomZeroed:
        if (!repeats) state.written = added(state.written, this.fieldAt(de));
    }
  }

  programEnded(): void {
    Object.assign(this.state, { made: [], written: [], erased: [], lastFunction: 0 });
  }

  waitBegan(atPrompt: boolean): void {
    if (atPrompt) this.programEnded();
    this.state.erased = [];
  }

  /** The BDOS may have changed only some of a file's entries so far. */
  changesDirectory(layout: Layout | undefined): boolean {
    const { pc } = this.machine.z80;
    const inSystem = layout !== undefined && pc >= layout.bios - BDOS_BYTES && pc < layout.bios + BIOS_BYTES;
    const { lastFunction } = this.state;
    return inSystem && (CHANGE_DIRECTORY.includes(lastFunction) || lastFunction === BdosFunction.close);
  }

  /** At the `ending` only a file that was never closed is withheld: the rest is as a real disk would have it. */
  unfinished(ending: boolean, layout: Layout | undefined): Unfinished {
    const { made, written, erased } = this.state;
    if (ending) return { fields: made, changingDirectory: false };
    return { fields: [...made, ...written, ...erased], changingDirectory: this.changesDirectory(layout) };
  }

  saveState(): FileWatcherState {
    return { ...this.state };
  }

  loadState(state: FileWatcherState): void {
    this.state = { ...state };
  }

  private fieldAt(fcb: number): string {
    const { ram } = this.machine.memory;
    let field = '';
    for (let index = 1; index <= FIELD_LENGTH; index++) field += String.fromCharCode(z80Byte(ram, fcb + index) & 0x7f);
    return field;
  }

  private named(fcb: number, offset: number = 0): string {
    const field = this.fieldAt(fcb + offset);
    const drive = z80Byte(this.machine.memory.ram, fcb);
    this.fileNamed(drive === 0 ? this.state.drive : drive - 1, this.state.user, field);
    return field;
  }

  private finished(field: string): void {
    for (const list of ['made', 'written', 'erased'] as const) {
      this.state[list] = this.state[list].filter((each) => !fieldMatches(each, field));
    }
  }
}
