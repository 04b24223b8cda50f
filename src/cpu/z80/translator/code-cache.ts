import { RAM_BYTES } from '../../shared-ram.ts';
import type { Core } from '../core.ts';
import { CROSSINGS_OFFSET, ENTRIES_OFFSET, MOST_REGIONS, TRACE_INDEX_BITS } from '../workspace.ts';
import { moveBlock, searchBlock } from './bulk.ts';
import type { CompiledFunction, Imports } from './module.ts';
import type { Plan } from './planner.ts';
import { compileDispatcher, compileRegion } from './region-writer.ts';
import { Volatility } from './volatility.ts';

export interface Region {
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
  readonly volatility: Volatility;
  readonly dispatch: CompiledFunction;
  /** The last place is never direct, so that no word can straddle the end of RAM. */
  directPlaces = RAM_BYTES - 1;
  /** Called with the instructions of each region that is dropped. */
  onDrop: (instructions: number[]) => void = () => {};

  private readonly imports: Imports;
  private readonly regions = new Map<number, Region>();
  private readonly marks: Uint8Array;
  private readonly marksInPage = new Uint16Array(0x100);
  private readonly crossings: Int32Array;

  constructor({ ram, ramOffset }: Core, memory: WebAssembly.Memory) {
    this.entries = new Int32Array(ram.buffer, ENTRIES_OFFSET, RAM_BYTES);
    this.crossings = new Int32Array(ram.buffer, CROSSINGS_OFFSET, MOST_REGIONS);
    this.bytes = ram.bytes;
    this.volatility = new Volatility(ram.bytes);
    this.marks = ram.codeMarks;
    this.ramOffset = ramOffset;
    this.imports = {
      memory,
      regions: new WebAssembly.Table({ element: 'anyfunc', initial: MOST_REGIONS }),
      move: (step, hl, de, bc, tStates) => moveBlock(this, step, hl, de, bc, tStates),
      search: (step, hl, a, bc, tStates) => searchBlock(this, step, hl, a, bc, tStates),
    };
    this.dispatch = compileDispatcher(this.imports);
    this.marks.fill(1, this.directPlaces);
    ram.onInvalidate = (start, length) => (length === 1 ? this.written(start) : this.check(start, start + length));
  }

  /** How often each region has been entered from another since it was made, the most often first. */
  crossingsByRegion(): { region: Region; crossings: number }[] {
    const counts = [...this.regions.values()].map((region) => ({
      region,
      crossings: this.crossings[region.number] >>> 0,
    }));
    return counts.sort((a, b) => b.crossings - a.crossings);
  }

  stableByte(address: number): number | undefined {
    const place = this.placeOf(address);
    return place < this.directPlaces && !this.volatility.has(place) ? this.bytes[place] : undefined;
  }

  add({ traces, instructions, dependencies }: Plan): void {
    if (this.regions.size === MOST_REGIONS - 1) this.clear();
    let number = 1;
    while (this.regions.has(number)) number++;
    this.imports.regions.set(number, compileRegion(this, traces, number, this.imports));
    const heads = traces.map(({ address }) => address);
    const places = new Set(dependencies.map((address) => this.placeOf(address)));
    for (const [index, address] of heads.entries()) this.entries[address] = (number << TRACE_INDEX_BITS) | index;
    for (const place of places) this.mark(place);
    this.crossings[number] = 0;
    this.regions.set(number, { number, heads, instructions, places });
  }

  /** Leaves RAM from `place` on to the interpreter. */
  limitTo(place: number): void {
    if (place >= this.directPlaces) return;
    this.clear();
    this.directPlaces = place;
    this.marks.fill(1, place);
  }

  /** Whether any translation depends on this byte. */
  covers(address: number): boolean {
    return this.marks[this.placeOf(address)] !== 0;
  }

  dropAt(address: number): void {
    if (this.covers(address)) this.drop(this.placeOf(address));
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
    this.volatility.translated(place);
  }

  clear(): void {
    for (const region of this.regions.values()) this.remove(region);
  }

  private written(place: number): void {
    if (place < this.directPlaces && this.volatility.written(place)) this.drop(place);
  }

  private check(start: number, end: number): void {
    for (let place = start; place < Math.min(end, this.directPlaces); place++) {
      if (this.marks[place] !== 0 && this.volatility.hasChanged(place)) this.drop(place);
    }
  }

  private drop(place: number): void {
    for (const region of this.regions.values()) {
      if (!region.places.has(place)) continue;
      this.remove(region);
      this.volatility.dropped(region.places);
      this.onDrop(region.instructions);
    }
  }

  remove({ number, heads, places }: Region): void {
    for (const address of heads) this.entries[address] = 0;
    for (const place of places) {
      if (this.marks[place] < 0xff && --this.marks[place] === 0) this.marksInPage[place >> 8]--;
    }
    this.imports.regions.set(number, null);
    this.regions.delete(number);
  }
}
