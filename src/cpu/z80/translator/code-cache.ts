import { RAM_BYTES } from '../../shared-ram.ts';
import type { Core } from '../core.ts';
import { moveBlock } from './block-move.ts';
import type { Plan } from './planner.ts';
import { compileDispatcher, compileRegion } from './region-writer.ts';
import type { CompiledFunction, Imports } from './wasm.ts';
import { ENTRIES_OFFSET, fillTables, TRACE_INDEX_BITS } from './workspace.ts';

const MOST_REGIONS = 1024;
/** A byte is volatile once it has changed under a translation this often, or been rewritten alike this often of late. */
const MOST_CHANGES = 2;
const MOST_REWRITES = 64;

interface Region {
  number: number;
  heads: number[];
  instructions: number[];
  places: Set<number>;
}

/** The translated regions, and what each has taken for granted. A place is an address in RAM, and not the Z80's. */
export class CodeCache {
  readonly entries: Int32Array;
  readonly bytes: Uint8Array;
  readonly ramOffset: number;
  readonly dispatch: CompiledFunction;
  /** The last place is never direct, so that no word can straddle the end of RAM. */
  directPlaces = RAM_BYTES - 1;
  /** Called with the instructions of each region that is dropped. */
  onDrop: (instructions: number[]) => void = () => {};

  private readonly imports: Imports;
  private readonly regions = new Map<number, Region>();
  private readonly marks: Uint8Array;
  private readonly marksInPage = new Uint16Array(0x100);
  private readonly translatedBytes = new Uint8Array(RAM_BYTES);
  private readonly changes = new Uint8Array(RAM_BYTES);
  private readonly rewrites = new Map<number, number>();

  constructor({ ram, ramOffset }: Core, memory: WebAssembly.Memory) {
    this.entries = new Int32Array(ram.buffer, ENTRIES_OFFSET, RAM_BYTES);
    this.bytes = ram.bytes;
    this.marks = ram.codeMarks;
    this.ramOffset = ramOffset;
    this.imports = {
      memory,
      regions: new WebAssembly.Table({ element: 'anyfunc', initial: MOST_REGIONS }),
      moveBlock: (step, from, to, count, tStates) => moveBlock(this, step, from, to, count, tStates),
    };
    this.dispatch = compileDispatcher(this.imports);
    fillTables(ram.buffer);
    this.marks.fill(1, this.directPlaces);
    ram.onInvalidate = (start, length) => (length === 1 ? this.written(start) : this.check(start, start + length));
  }

  get regionCount(): number {
    return this.regions.size;
  }

  stableByte(address: number): number | undefined {
    const place = this.placeOf(address);
    return place < this.directPlaces && this.changes[place] < MOST_CHANGES ? this.bytes[place] : undefined;
  }

  add({ traces, instructions, dependencies }: Plan): void {
    if (this.regions.size === MOST_REGIONS - 1) this.clear();
    let number = 1;
    while (this.regions.has(number)) number++;
    this.imports.regions.set(number, compileRegion(traces, number, this.imports));
    const heads = traces.map(({ address }) => address);
    const places = new Set(dependencies.map((address) => this.placeOf(address)));
    for (const [index, address] of heads.entries()) this.entries[address] = (number << TRACE_INDEX_BITS) | index;
    for (const place of places) this.mark(place);
    this.regions.set(number, { number, heads, instructions, places });
  }

  /** Drops all translations, and gives volatile bytes another chance. */
  clear(): void {
    for (const region of this.regions.values()) this.remove(region);
    this.changes.fill(0);
  }

  forgetRewrites(): void {
    this.rewrites.clear();
  }

  /** Leaves RAM from `place` on to the interpreter. */
  limitTo(place: number): void {
    if (place >= this.directPlaces) return;
    this.clear();
    this.directPlaces = place;
    this.marks.fill(1, place);
  }

  dropAt(address: number): void {
    if (this.marks[this.placeOf(address)] !== 0) this.drop(this.placeOf(address));
  }

  /** How many places from `first` on, upwards or downwards, hold no translated code; at most `count`. */
  unmarkedRun(first: number, step: number, count: number): number {
    let run = 0;
    while (run < count) {
      const place = first + run * step;
      if (this.marksInPage[place >> 8] === 0) run += step > 0 ? 0x100 - (place & 0xff) : (place & 0xff) + 1;
      else if (this.marks[place] === 0) run++;
      else break;
    }
    return Math.min(run, count);
  }

  private placeOf(address: number): number {
    return (address + this.ramOffset) & 0xffff;
  }

  /** A mark counts the regions that depend on its byte. One that reaches the top stays, which is only slower. */
  private mark(place: number): void {
    if (this.marks[place] === 0) this.marksInPage[place >> 8]++;
    if (this.marks[place] < 0xff) this.marks[place]++;
    this.translatedBytes[place] = this.bytes[place];
  }

  private written(place: number): void {
    if (place >= this.directPlaces) return;
    if (this.bytes[place] !== this.translatedBytes[place]) this.changes[place]++;
    else {
      const rewrites = (this.rewrites.get(place) ?? 0) + 1;
      this.rewrites.set(place, rewrites);
      if (rewrites < MOST_REWRITES) return;
      this.changes[place] = MOST_CHANGES;
    }
    this.drop(place);
  }

  private check(start: number, end: number): void {
    for (let place = start; place < Math.min(end, this.directPlaces); place++) {
      if (this.marks[place] !== 0 && this.bytes[place] !== this.translatedBytes[place]) this.drop(place);
    }
  }

  private drop(place: number): void {
    for (const region of this.regions.values()) {
      if (!region.places.has(place)) continue;
      this.remove(region);
      this.onDrop(region.instructions);
    }
  }

  private remove({ number, heads, places }: Region): void {
    for (const address of heads) this.entries[address] = 0;
    for (const place of places) {
      if (this.marks[place] < 0xff && --this.marks[place] === 0) this.marksInPage[place >> 8]--;
    }
    this.imports.regions.set(number, null);
    this.regions.delete(number);
  }
}
