import { RAM_BYTES } from '../../cpu/shared-ram.ts';
import { SAVED_REGISTERS } from '../../cpu/z80/z80.ts';
import type { Machine, MachineState } from '../../machine/machine.ts';
import type { Processor } from '../../machine/observer.ts';
import type { CallStacks, Frame } from './call-stacks.ts';
import type { Location } from './spaces.ts';
import type { Step } from './stepper.ts';

export const KEPT_STEPS = 1 << 19;

/** A step's record: the processor and its registers before the step, then each byte that it overwrote. */
const Z80_WORDS = SAVED_REGISTERS;
const MOS_WORDS = ['a', 'x', 'y', 's', 'p', 'pc'] as const;
const Word = { isZ80: 0, tStates: 1, writeCount: 2, registers: 3, writes: 3 + Z80_WORDS.length };
const MOST_WRITES = 3;
const RECORD_WORDS = Word.writes + 2 * MOST_WRITES;

export interface Write extends Location {
  /** The number of its step. */
  step: number;
  before: number;
  after: number;
}

/**
 * The last steps, which can be undone and redone. Both only exchange registers and RAM with the record, so nothing runs
 * twice, and no device or file takes part.
 */
export class History {
  /** Steps are numbered from the monitor's start. The machine shows the state before this one. */
  position = 0;
  private end = 0;
  private oldest = 0;
  private readonly records = new Uint16Array(KEPT_STEPS * RECORD_WORDS);
  /** The top of the stepping processor's call stack. */
  private readonly frames = new Array<Frame | undefined>(KEPT_STEPS);
  private readonly lastWrites = new Array<Write | undefined>(RAM_BYTES);
  private readonly knownRam: Uint8Array;
  private running: Step | undefined;
  private present: Pick<MachineState, 'z80' | 'cpu6510'> | undefined;
  private undoneTStates = 0;

  constructor(
    private readonly machine: Machine,
    private readonly stacks: CallStacks,
  ) {
    this.knownRam = machine.memory.ram.slice();
    machine.memory.sharedRam.watchWrites((start, length) => this.written(start, length));
  }

  get stepsBack(): number {
    return this.end - this.position;
  }

  /** The processor whose instruction is next, at the point shown. */
  get activeProcessor(): Processor {
    return this.stepsBack === 0 ? this.machine.activeProcessor : this.spaceOf(this.position);
  }

  close(): void {
    while (this.redo());
    this.machine.memory.sharedRam.watchWrites(undefined);
  }

  /** Makes the present the beginning. */
  forget(): void {
    this.oldest = this.end;
  }

  begin(step: Step): void {
    const at = this.offsetOf(this.end);
    this.oldest = Math.max(this.oldest, this.end + 1 - KEPT_STEPS);
    this.records[at + Word.isZ80] = step.space === 'z80' ? 1 : 0;
    this.records[at + Word.writeCount] = 0;
    this.store(step.space, at + Word.registers);
    this.frames[this.end % KEPT_STEPS] = this.stacks.tops[step.space];
    this.running = step;
  }

  commit(step: Step): void {
    this.records[this.offsetOf(this.end) + Word.tStates] = step.tStates;
    this.position = ++this.end;
    this.running = undefined;
  }

  /** The step did not run, so what is written now is the host's doing. */
  cancel(): void {
    this.running = undefined;
  }

  /** False if the record goes back no further. */
  undo(): boolean {
    if (this.position === this.oldest) return false;
    const { z80, cpu6510 } = this.machine;
    this.present ??= { z80: z80.saveState(), cpu6510: cpu6510.saveState() };
    this.undoneTStates += this.exchange(--this.position);
    return true;
  }

  /** False at the present. */
  redo(): boolean {
    if (!this.present) return false;
    this.undoneTStates -= this.exchange(this.position++);
    if (this.stepsBack > 0) return true;
    this.machine.z80.loadState(this.present.z80);
    this.machine.cpu6510.loadState(this.present.cpu6510);
    this.present = undefined;
    return true;
  }

  /** Makes the point shown the present. False if the 6510 has worked since, as its devices cannot be wound back. */
  dropFuture(): boolean {
    if (!this.present) return true;
    const steps = Array.from({ length: this.stepsBack }, (_, index) => this.spaceOf(this.position + index));
    if ([...steps, this.machine.activeProcessor].includes('6510')) return false;
    this.machine.z80.tStates -= this.undoneTStates;
    this.machine.z80.halted = false;
    for (const [place, write] of this.lastWrites.entries()) {
      if (write && write.step >= this.position) this.lastWrites[place] = undefined;
    }
    this.end = this.position;
    this.present = undefined;
    this.undoneTStates = 0;
    return true;
  }

  /** The last write to a byte of RAM before the point shown. */
  lastWrite(place: number): Write | undefined {
    const latest = this.lastWrites[place];
    if (latest && latest.step < this.position) return latest;
    for (let step = this.position - 1; step >= this.oldest; step--) {
      const at = this.offsetOf(step);
      for (let index = 0; index < this.records[at + Word.writeCount]; index++) {
        const [written, before] = this.records.subarray(at + Word.writes + 2 * index);
        if (written === place) return { ...this.locationOf(step), step, before, after: this.machine.memory.ram[place] };
      }
    }
    return undefined;
  }

  private offsetOf(step: number): number {
    return (step % KEPT_STEPS) * RECORD_WORDS;
  }

  private spaceOf(step: number): Processor {
    return this.records[this.offsetOf(step) + Word.isZ80] ? 'z80' : '6510';
  }

  private locationOf(step: number): Location {
    const space = this.spaceOf(step);
    const index = (space === 'z80' ? Z80_WORDS : MOS_WORDS).indexOf('pc');
    return { space, address: this.records[this.offsetOf(step) + Word.registers + index] };
  }

  /** In the order of Z80_WORDS and MOS_WORDS. Looking each name up would take a third of a step's time. */
  private store(space: Processor, at: number): void {
    const { z80: z, cpu6510: m } = this.machine;
    // biome-ignore format: one list
    const words = space === 'z80'
      ? [z.af, z.bc, z.de, z.hl, z.ix, z.iy, z.sp, z.pc, z.afAlt, z.bcAlt, z.deAlt, z.hlAlt, z.memptr, z.q, z.i, z.r,
         z.iff1, z.iff2, z.interruptMode]
      : [m.a, m.x, m.y, m.s, m.p, m.pc];
    for (let index = 0; index < words.length; index++) this.records[at + index] = words[index];
  }

  /** Returns the step's T-states. */
  private exchange(step: number): number {
    const { records, knownRam } = this;
    const { z80, cpu6510, memory } = this.machine;
    const at = this.offsetOf(step);
    const space = this.spaceOf(step);
    const [{ tops }, slot] = [this.stacks, step % KEPT_STEPS];
    [tops[space], this.frames[slot]] = [this.frames[slot], tops[space]];
    const words = records.slice(at + Word.registers, at + Word.writes);
    this.store(space, at + Word.registers);
    if (space === 'z80') for (const [index, name] of Z80_WORDS.entries()) z80[name] = words[index];
    else for (const [index, name] of MOS_WORDS.entries()) cpu6510[name] = words[index];
    for (let index = 0; index < records[at + Word.writeCount]; index++) {
      const entry = at + Word.writes + 2 * index;
      const [place, byte] = records.subarray(entry);
      records[entry + 1] = memory.ram[place];
      memory.ram[place] = knownRam[place] = byte;
    }
    return records[at + Word.tStates];
  }

  private written(place: number, length: number): void {
    const { records, knownRam, running } = this;
    const { ram } = this.machine.memory;
    const at = this.offsetOf(this.end);
    if (running && length === 1 && records[at + Word.writeCount] < MOST_WRITES) {
      const entry = at + Word.writes + 2 * records[at + Word.writeCount]++;
      records[entry] = place;
      records[entry + 1] = knownRam[place];
      const { space, address } = running;
      this.lastWrites[place] = { space, address, step: this.end, before: knownRam[place], after: ram[place] };
    }
    if (length === 1) knownRam[place] = ram[place];
    else knownRam.set(ram);
  }
}
