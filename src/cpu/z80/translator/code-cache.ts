import { loopsOf } from '../../loops.ts';
import { RAM_BYTES } from '../../shared-ram.ts';
import type { Core } from '../core.ts';
import { Stop } from '../stops.ts';
import { CROSSINGS_OFFSET, ENTRIES_OFFSET, MOST_REGIONS, TRACE_INDEX_BITS } from '../workspace.ts';
import { type MarkedRam, moveBlock, searchBlock } from './bulk.ts';
import { compileDispatcher } from './dispatcher.ts';
import { planMerge } from './merging.ts';
import type { RegionImports } from './module.ts';
import { type Hole, holesOf, isPlain } from './plain-ram.ts';
import { planRegion, type Scope } from './planner.ts';
import { Recorder } from './recorder.ts';
import { Region } from './region.ts';
import { compileRegion } from './region-writer.ts';
import type { CodeView } from './trace.ts';

/** Each write to translated code is a trip to JavaScript, even one that changes nothing. */
const MOST_REWRITES = 64;

/** The translated regions. One whose bytes are overwritten rests until they are back, as a compiler's pass soon is. */
export class CodeCache implements MarkedRam {
  readonly entries: Int32Array;
  readonly bytes: Uint8Array;
  readonly ramOffset: number;
  holes: readonly Hole[];

  /** By number, the oldest first. */
  private readonly regions = new Map<number, Region>();
  private readonly imports: RegionImports;
  private table: WebAssembly.Table | undefined;
  /** For each place, how many active regions depend on it. */
  private readonly marks: Uint8Array;
  private readonly marksInPage = new Uint16Array(0x100);
  private readonly markedBytes = new Uint8Array(RAM_BYTES);
  /** For each region's number, how often another has led into it. */
  private readonly crossings: Uint32Array;
  private readonly rewrites = new Map<number, number>();

  constructor(
    private readonly core: Core,
    memory: WebAssembly.Memory,
  ) {
    const { ram } = core;
    this.entries = new Int32Array(ram.buffer, ENTRIES_OFFSET, RAM_BYTES);
    this.crossings = new Uint32Array(ram.buffer, CROSSINGS_OFFSET, MOST_REGIONS);
    this.bytes = ram.bytes;
    this.marks = ram.codeMarks;
    this.ramOffset = core.ramOffset;
    this.holes = holesOf(core);
    this.imports = {
      memory,
      move: (step, hl, de, bc, tStates) => moveBlock(this, step, hl, de, bc, tStates),
      search: (step, hl, a, bc, tStates) => searchBlock(this, step, hl, a, bc, tStates),
    };
    ram.onInvalidate = (start, length) => (length === 1 ? this.written(start) : this.check(start, start + length));
  }

  canTranslate(address: number): boolean {
    const recorder = new Recorder(this.survey().view, address);
    recorder.addInstruction();
    return !recorder.refused;
  }

  /** Gives the addresses of the instructions that it has translated. */
  translate(scope: Scope): number[] {
    const { bytes, holes } = this;
    const { view, rewritten, met } = this.survey();
    const plan = planRegion(view, scope);
    if (!plan) return [];

    const { instructions } = plan;
    const taken = new Set(instructions);
    for (const [region, places] of rewritten) {
      const isOutdated = places && !region.isActive && region.translation.instructions.some((each) => taken.has(each));
      if (isOutdated) this.discard(region);
    }
    const number = this.freeNumber();
    const { run, entries } = compileRegion(this, plan, number, this.imports);
    this.regionTable().set(number, run);
    const places = Uint16Array.from(new Set(plan.dependencies), (address) => this.placeOf(address));
    const region = new Region({ number, entries, instructions, places, volatile: [...met], holes }, bytes);
    this.regions.set(number, region);
    this.crossings[number] = 0;
    this.activate(region);
    return instructions;
  }

  /** Gives the addresses of the instructions that it has translated anew. */
  mergeRegions(mostInstructions: number): number[] {
    const active = [...this.regions.values()].filter(({ isActive }) => isActive);
    const merge = planMerge(active, this.crossings, mostInstructions);
    if (!merge) return [];
    // A region at rest still tells which bytes its program rewrites.
    for (const region of merge.regions) this.rest(region);
    this.crossings.fill(0);
    return this.translate(merge.scope);
  }

  /** Call it now and then. */
  wakeRegions(): void {
    const { watches } = this.core;
    // A warm boot rewrites the system alike, but not as often as a loop would.
    this.rewrites.clear();
    for (const region of this.regions.values()) {
      if (region.isActive || !region.matchesMemory()) continue;
      const { holes, instructions } = region.translation;
      const fitsMap = holes === this.holes || JSON.stringify(holes) === JSON.stringify(this.holes);
      if (fitsMap && instructions.every((address) => watches[address] === 0)) this.activate(region);
    }
  }

  pagesChanged(): void {
    this.restAll();
    this.holes = holesOf(this.core);
  }

  restAll(): void {
    for (const region of this.regions.values()) this.rest(region);
  }

  watchSet(address: number): void {
    if (this.marks[this.placeOf(address)] === 0) return;
    for (const region of this.regions.values())
      if (region.translation.instructions.includes(address)) this.rest(region);
  }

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

  /** The view hides the bytes that are `rewritten`, and notes in `met` those that it was asked for. */
  private survey(): { view: CodeView; rewritten: Map<Region, number[] | undefined>; met: Set<number> } {
    const { bytes, ramOffset, holes } = this;
    const rewritten = new Map([...this.regions.values()].map((region) => [region, region.rewrittenPlaces()]));
    const volatile = new Set([...rewritten.values()].flatMap((places) => places ?? []));
    const met = new Set<number>();
    const stableByte = (address: number): number | undefined => {
      const place = this.placeOf(address);
      if (volatile.has(place)) met.add(place);
      return volatile.has(place) || !isPlain(this, place, 1) ? undefined : bytes[place];
    };
    return { view: { ramOffset, holes, stableByte }, rewritten, met };
  }

  private placeOf(address: number): number {
    return (address + this.ramOffset) & 0xffff;
  }

  private regionTable(): WebAssembly.Table {
    if (this.table) return this.table;
    this.table = new WebAssembly.Table({ element: 'anyfunc', initial: MOST_REGIONS });
    loopsOf(this.core.ram)?.table.set(0, compileDispatcher(this.imports.memory, this.table));
    return this.table;
  }

  /** Number 0 would make an entry of 0. */
  private freeNumber(): number {
    if (this.regions.size === MOST_REGIONS - 1) {
      const all = [...this.regions.values()];
      this.discard(all.find((region) => !region.isActive) ?? all[0]);
    }
    let number = 1;
    while (this.regions.has(number)) number++;
    return number;
  }

  private written(place: number): void {
    const rewrites = (this.rewrites.get(place) ?? 0) + 1;
    this.rewrites.set(place, rewrites);
    if (rewrites >= MOST_REWRITES || this.bytes[place] !== this.markedBytes[place]) this.changed(place);
  }

  private check(start: number, end: number): void {
    for (let place = start; place < Math.min(end, RAM_BYTES); place++) {
      if (this.marks[place] !== 0 && this.bytes[place] !== this.markedBytes[place]) this.changed(place);
    }
  }

  private changed(place: number): void {
    for (const region of this.regions.values()) {
      if (region.isActive && region.translation.places.includes(place)) this.rest(region, place);
    }
  }

  private activate(region: Region): void {
    const { number, entries, places } = region.translation;
    region.isActive = true;
    for (const [index, address] of entries.entries()) {
      if (this.entries[address] === 0) this.setEntry(address, (number << TRACE_INDEX_BITS) | index);
    }
    for (const place of places) {
      if (this.marks[place]++ === 0) this.marksInPage[place >> 8]++;
      this.markedBytes[place] = this.bytes[place];
    }
  }

  private rest(region: Region, cause?: number): void {
    if (!region.isActive) return;
    const { number, entries, places } = region.translation;
    region.isActive = false;
    region.cause = cause;
    for (const address of entries) if (this.entries[address] >> TRACE_INDEX_BITS === number) this.setEntry(address, 0);
    for (const place of places) if (--this.marks[place] === 0) this.marksInPage[place >> 8]--;
  }

  private discard(region: Region): void {
    this.rest(region);
    this.regions.delete(region.translation.number);
  }

  private setEntry(address: number, entry: number): void {
    const [{ stops }, place] = [this.core, this.placeOf(address)];
    this.entries[address] = entry;
    stops[place] = entry === 0 ? stops[place] & ~Stop.entry : stops[place] | Stop.entry;
  }
}
