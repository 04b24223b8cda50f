import type { Core } from '../core.ts';
import { OPCODE_FETCH_T_STATES } from '../datapath.ts';
import type { Interpreter } from '../interpreter/interpreter.ts';
import { Slot } from '../slots.ts';
import { CodeCache } from './code-cache.ts';
import { WORDS_OFFSET, Word } from './locals.ts';
import { Profile } from './profile.ts';
import type { Tuning } from './tuning.ts';

export { type Tuning, USUAL_TUNING } from './tuning.ts';

/** Counting slows the interpreter, so it is done in samples. Their distance is prime, so that no loop keeps step. */
const SAMPLE_T_STATES = 1 << 15;
const SAMPLE_DISTANCE_T_STATES = 499_979;
const SAMPLES_PER_WAKING = 2;
const SAMPLES_PER_MERGING = 128;
const SAMPLES_PER_COOLING = 2048;
/** In multiples of the price: how long the interpreter runs between looks for replaced code, and until code has settled. */
const FORGETTING_PRICES = 10;
const SETTLING_PRICES = 20;
/** More than any path through a region takes between two looks at the clock. */
const MOST_SPARE_T_STATES = 2048;

/** Compiling any region costs about as much as translating this many instructions. */
const REGION_OVERHEAD = 20;
/** The time that a translated T-state saves pays for this much more translation. */
const SAVINGS = 3;
/** Where passes follow each other, little code stays hot, and the time counts for only this share. */
const WORTH_OF_REPLACED_CODE = 1 / 4;
/** Code this much cooler than the hottest still begins a trace of the same region. */
const SEED_SHARE = 1 / 64;
/** Code this much cooler than the coolest seed is followed into, as leaving a region is dear. */
const FOLLOWED_SHARE = 1 / 16;
/** The seeds leave the rest of a region to that code. */
const SEEDS_IN_REGION = 3 / 4;
/** A merged region may be this many times the usual size. Past that V8 allocates registers badly. */
const MERGED_SIZE = 2;
const NEVER_HOT = 0x7fffffff;

const PC = Slot.pc;
const T_STATES_LEFT = Slot.tStatesLeft;

/** Finds hot code and translates it, as far as the time that has passed pays for that. The interpreter enters it. */
export class Translator {
  /** For tests and benchmarks. */
  translatedInstructions = 0;
  private readonly cache: CodeCache;
  private readonly profile: Profile;
  private readonly words: Int32Array;
  private samples = 0;
  private sampleEndTStates = 0;
  private nextSampleTStates = 0;
  private isSampling = false;
  /** In T-states. */
  private credit = 0;
  private creditedTStates = 0;
  private interpretedTStates = 0;
  /** Since a program was last replaced. */
  private settledTStates = 0;
  private pagesHaveChanged = false;

  constructor(
    private readonly core: Core,
    private readonly interpreter: Interpreter,
    memory: WebAssembly.Memory,
    private readonly tuning: Tuning,
    startTStates: number,
  ) {
    this.cache = new CodeCache(core, memory);
    this.profile = new Profile(core);
    this.words = new Int32Array(memory.buffer, WORDS_OFFSET, Object.keys(Word).length).fill(0);
    this.creditedTStates = startTStates - tuning.warmUpTStates;
  }

  close(): void {
    this.cache.restAll();
    this.core.ram.watchWrites(undefined);
  }

  pageMapped(): void {
    if (!this.pagesHaveChanged) this.cache.restAll();
    this.pagesHaveChanged = true;
  }

  watchSet(address: number): void {
    this.cache.watchSet(address);
  }

  discount(tStates: number): void {
    this.credit -= tStates;
  }

  /** Says how many of the T-states that may be run the next slice should have. */
  beginSlice(now: number, allowedTStates: number): number {
    if (this.pagesHaveChanged) this.cache.pagesChanged();
    this.pagesHaveChanged = false;
    // Loading a state can put the clock back.
    if (now >= this.nextSampleTStates || now < this.creditedTStates) this.beginSample(now);
    this.isSampling = now < this.sampleEndTStates;
    const slice = Math.min(allowedTStates, (this.isSampling ? this.sampleEndTStates : this.nextSampleTStates) - now);
    this.words[Word.spareTStates] = Math.min(allowedTStates - slice, MOST_SPARE_T_STATES);
    return slice;
  }

  run(): void {
    if (this.isSampling) this.runSample();
    else this.interpreter.run();
  }

  /** How many instructions may be translated now, for a region of so many times the usual size. */
  private affordable(size: number = 1): number {
    const { price, regionInstructions } = this.tuning;
    return Math.min(size * regionInstructions, price === 0 ? Infinity : this.credit / price - REGION_OVERHEAD);
  }

  private pay(instructions: number[]): void {
    for (const address of instructions) this.profile.heat[address] = 0;
    this.translatedInstructions += instructions.length;
    if (instructions.length > 0) this.credit -= this.tuning.price * (instructions.length + REGION_OVERHEAD);
  }

  private beginSample(now: number): void {
    const { words, profile } = this;
    const longest = this.samples === 0 ? Infinity : 2 * SAMPLE_DISTANCE_T_STATES;
    const passed = Math.min(Math.max(0, now - this.creditedTStates), longest);
    this.credit += passed + SAVINGS * words[Word.translatedTStates];
    this.interpretedTStates += passed - words[Word.translatedTStates];
    this.creditedTStates = now;
    words[Word.translatedTStates] = 0;
    const isGapless = this.samples < (this.tuning.gaplessSamples ?? 0);
    this.sampleEndTStates = now + SAMPLE_T_STATES;
    this.nextSampleTStates = now + (isGapless ? SAMPLE_T_STATES : SAMPLE_DISTANCE_T_STATES);
    const pc = this.core.slots[PC];
    if (this.cache.entries[pc] === 0) profile.sampleBegins(pc, SAMPLE_T_STATES);
    this.samples++;
    if (this.samples % SAMPLES_PER_WAKING === 0) this.cache.wakeRegions();
    if (this.interpretedTStates >= FORGETTING_PRICES * this.tuning.price) this.forgetChangedCode();
    if (this.samples % SAMPLES_PER_MERGING === 0) this.pay(this.cache.mergeRegions(this.affordable(MERGED_SIZE)));
    if (this.samples % SAMPLES_PER_COOLING === 0) profile.cool();
  }

  private forgetChangedCode(): void {
    const isReplaced = this.profile.forgetChangedCode();
    if (isReplaced) this.credit -= this.interpretedTStates * (1 - WORTH_OF_REPLACED_CODE);
    this.settledTStates = isReplaced || this.samples === 1 ? 0 : this.settledTStates + this.interpretedTStates;
    this.interpretedTStates = 0;
  }

  /**
   * Small regions cost crossings, so each waits until it can be as large as all before it together. Among passes that
   * come and go, only one of full size is worth its start.
   */
  private get hotCount(): number {
    const { hotCount, regionInstructions, price } = this.tuning;
    const hasSettled = this.settledTStates >= SETTLING_PRICES * price;
    const size = hasSettled ? Math.max(REGION_OVERHEAD, this.translatedInstructions) : Infinity;
    const wanted = Math.min(regionInstructions, size);
    return this.affordable() >= wanted ? hotCount : NEVER_HOT;
  }

  private runSample(): void {
    const { core } = this;
    const { slots, watches, read } = core;
    const { handlers, runCommon } = this.interpreter;
    const [{ heat }, { entries }] = [this.profile, this.cache];
    for (let { hotCount } = this; slots[T_STATES_LEFT] > 0; ) {
      runCommon(hotCount);
      if (slots[T_STATES_LEFT] <= 0) return;
      const pc = slots[PC];
      if (entries[pc] === 0 && watches[pc] === 0 && ++heat[pc] >= hotCount) {
        this.translate(pc);
        hotCount = this.hotCount;
        if (entries[pc] !== 0) continue;
      }
      if (watches[pc] !== 0 && !core.passWatch(pc)) continue;
      slots[PC] = handlers[read(pc, OPCODE_FETCH_T_STATES)]((pc + 1) & 0xffff);
    }
  }

  private translate(address: number): void {
    const { cache, profile, tuning } = this;
    const { heat } = profile;
    if (this.pagesHaveChanged) return;
    if (tuning.hotCount > 0) {
      this.forgetChangedCode();
      cache.wakeRegions();
    }
    if (heat[address] < tuning.hotCount || cache.entries[address] !== 0) return;
    const allows = (each: number): boolean => cache.entries[each] === 0 && this.core.watches[each] === 0;
    if (!cache.canTranslate(address)) {
      heat[address] = 0;
      return;
    }
    const mostInstructions = this.affordable();
    if (mostInstructions < 1) return;
    const candidates = tuning.hotCount > 0 ? profile.hottest(Math.ceil(tuning.hotCount * SEED_SHARE)) : [];
    const seeds = candidates.slice(0, mostInstructions * SEEDS_IN_REGION);
    const coolest = heat[seeds.at(-1) ?? address];
    const warmCount = tuning.warmCount && Math.max(tuning.warmCount, coolest * FOLLOWED_SHARE);
    const instructions = cache.translate({
      seeds: [...(heat[address] >= coolest ? [address] : []), ...seeds.sort((a, b) => a - b)],
      mostInstructions,
      allows,
      isWarm: (each) => heat[each] >= warmCount,
    });
    heat[address] = 0;
    this.pay(instructions);
  }
}
