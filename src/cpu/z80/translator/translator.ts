import { RAM_BYTES } from '../../shared-ram.ts';
import type { Core, Engine } from '../core.ts';
import { OPCODE_FETCH_T_STATES } from '../datapath.ts';
import type { Interpreter } from '../interpreter/interpreter.ts';
import { Slot } from '../slots.ts';
import { HEAT_OFFSET } from '../workspace.ts';
import { CodeCache } from './code-cache.ts';
import { planRegion } from './planner.ts';
import type { CodeView } from './trace.ts';

export interface Tuning {
  /** A shorter run never starts the translator. Interpreting this much takes about as long as the first translations. */
  warmUpTStates: number;
  /** How often the interpreter runs an instruction before it begins a region. */
  hotCount: number;
  /** How often, before it joins one. */
  warmCount: number;
  regionInstructions: number;
  /** Translating an instruction is paid for with this many interpreted ones, which bounds the time that it can take. */
  price: number;
}

export const USUAL_TUNING: Tuning = {
  warmUpTStates: 128_000_000,
  hotCount: 1000,
  warmCount: 1,
  regionInstructions: 2500,
  price: 300,
};

/** Compiling any region costs about as much as translating this many instructions. */
const REGION_OVERHEAD = 20;
const REWRITE_WINDOW_T_STATES = 1 << 22;
const HIGHEST_SURCHARGE = 128;
const SURCHARGE_HALF_LIFE_WINDOWS = 8;
/** The ends of time slices are interpreted, and in a long run would make any code look hot. */
const WINDOWS_PER_COOLING = 128;
/** Code that has run this share of the hot count joins a new region, even if no jump shows the way to it. */
const HINT_SHARE = 1 / 16;
/** Merging regions costs about as much, for each instruction, as this many crossings between them. */
const CROSSINGS_PER_MERGED_INSTRUCTION = 2000;
/** A region that is entered less often than this share of the busiest is left out of a merge. */
const MERGED_SHARE = 1 / 200;

/** V8 keeps each module that has imported a table for as long as the table lives, and updates them all with it. */
const REGIONS_IN_A_LIFETIME = 1000;

const PC = Slot.pc;
const T_STATES_LEFT = Slot.tStatesLeft;

/** Interprets cold code and counts it, and runs hot code as WebAssembly. */
export class Translator implements Engine {
  /** For tests and benchmarks. */
  translatedInstructions = 0;
  readonly run: () => void;
  private readonly cache: CodeCache;
  private readonly view: CodeView;
  private readonly heat: Int32Array;
  private regionsMade = 0;
  private credit = 0;
  /** Multiplies the price. It doubles when a translation is dropped and fades with time, so that none is made in vain for ever. */
  private surcharge = 1;
  private windows = 0;
  private windowEndTStates = 0;
  /** Doubles with each merge, as hot code may be too large for one region. */
  private mergeReluctance = 1;

  constructor(
    private readonly core: Core,
    { handlers, runCommon }: Interpreter,
    memory: WebAssembly.Memory,
    private readonly tuning: Tuning,
  ) {
    const cache = new CodeCache(core, memory);
    const { slots, watches, read } = core;
    const { entries, dispatch } = cache;
    const heat = new Int32Array(memory.buffer, HEAT_OFFSET, RAM_BYTES).fill(0);
    const { hotCount, warmCount } = tuning;
    this.cache = cache;
    this.heat = heat;
    this.view = {
      ramOffset: core.ramOffset,
      get directPlaces(): number {
        return cache.directPlaces;
      },
      stableByte: (address) => cache.stableByte(address),
      isWarm: (address) => heat[address] >= warmCount && watches[address] === 0,
      hasEntry: (address) => entries[address] !== 0,
    };
    cache.onDrop = (instructions) => {
      this.cool(instructions);
      this.surcharge = Math.min(2 * this.surcharge, HIGHEST_SURCHARGE);
    };
    for (let page = 0; page < core.pages.length; page++) this.pageMapped(page);

    this.run = () => {
      let interpreted = 0;
      while (slots[T_STATES_LEFT] > 0) {
        if (entries[slots[PC]] === 0) interpreted += runCommon(hotCount);
        if (slots[T_STATES_LEFT] <= 0) break;
        let pc = slots[PC];
        if (entries[pc] === 0 && ++heat[pc] >= hotCount) {
          this.translate(pc, interpreted);
          interpreted = 0;
        }
        if (entries[pc] !== 0) {
          dispatch(entries[pc]);
          if (slots[T_STATES_LEFT] <= 0) break;
          // Translated code stops only before an instruction that it cannot run.
          pc = slots[PC];
          if (entries[pc] === 0 && ++heat[pc] >= hotCount) continue;
        }
        if (watches[pc] !== 0 && !core.passWatch(pc)) continue;
        slots[PC] = handlers[read(pc, OPCODE_FETCH_T_STATES)]((pc + 1) & 0xffff);
        interpreted++;
      }
      this.credit += interpreted;
    };
  }

  /** It is time for a new translator, which lets the dropped regions be freed. */
  get isWornOut(): boolean {
    return this.regionsMade >= REGIONS_IN_A_LIFETIME;
  }

  close(): void {
    this.cache.clear();
    this.core.ram.watchWrites(undefined);
  }

  pageMapped(page: number): void {
    if (this.core.pages[page] !== 0) this.cache.limitTo(((page << 8) + this.core.ramOffset) & 0xffff);
  }

  watchSet(address: number): void {
    this.cache.dropAt(address);
  }

  timePassed(tStates: number): void {
    if (tStates < this.windowEndTStates) return;
    this.windowEndTStates = tStates + REWRITE_WINDOW_T_STATES;
    this.cache.volatility.forgetRewrites();
    this.mergeRegions();
    if (++this.windows % WINDOWS_PER_COOLING === 0) this.coolAll();
    if (this.windows % SURCHARGE_HALF_LIFE_WINDOWS === 0) this.surcharge = Math.max(1, this.surcharge / 2);
  }

  private translate(address: number, interpreted: number): void {
    const { cache, tuning, heat } = this;
    this.credit += interpreted;
    heat[address] = tuning.hotCount >> 1;
    if (this.credit < 0) return;
    if (cache.volatility.forgetReplacedCode()) this.mergeReluctance = 1;
    if (!planRegion(this.view, [address], [], 1)) {
      this.cool([address]);
      return;
    }
    const hints: number[] = [];
    const hintCount = Math.max(tuning.warmCount + 1, tuning.hotCount * HINT_SHARE);
    for (let each = 0; each < RAM_BYTES; each++) {
      if (each === address || (heat[each] >= hintCount && !cache.covers(each))) hints.push(each);
    }
    const count = this.addRegion([], hints);
    this.credit -= tuning.price * this.surcharge * (count + REGION_OVERHEAD);
  }

  /** Regions that grew piece by piece are made anew as one, once the crossings between them have cost as much. */
  private mergeRegions(): void {
    const all = this.cache.crossingsByRegion();
    const busy = all.filter(({ crossings }) => crossings > all[0].crossings * MERGED_SHARE);
    const size = busy.reduce((sum, { region }) => sum + region.instructions.length, REGION_OVERHEAD);
    const crossings = busy.reduce((sum, each) => sum + each.crossings, 0);
    if (crossings < size * CROSSINGS_PER_MERGED_INSTRUCTION * this.mergeReluctance) return;
    this.mergeReluctance *= 2;
    for (const { region } of busy) this.cache.remove(region);
    this.addRegion(
      busy.flatMap(({ region }) => region.heads),
      [],
    );
  }

  /** Returns its size in instructions. */
  private addRegion(entries: number[], hints: number[]): number {
    const plan = planRegion(this.view, entries, hints, this.tuning.regionInstructions);
    if (!plan) return 0;
    this.cache.add(plan);
    this.regionsMade++;
    this.cool(plan.instructions);
    this.translatedInstructions += plan.instructions.length;
    return plan.instructions.length;
  }

  private coolAll(): void {
    const { heat, tuning } = this;
    for (let address = 0; address < RAM_BYTES; address++) if (heat[address] > 2 * tuning.warmCount) heat[address] >>= 1;
  }

  private cool(instructions: number[]): void {
    for (const address of instructions) this.heat[address] = this.tuning.warmCount;
  }
}
