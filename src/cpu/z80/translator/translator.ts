import { RAM_BYTES } from '../../shared-ram.ts';
import type { Core, Engine } from '../core.ts';
import { OPCODE_FETCH_T_STATES } from '../datapath.ts';
import type { Interpreter } from '../interpreter/interpreter.ts';
import { Slot } from '../slots.ts';
import { CodeCache } from './code-cache.ts';
import { planRegion } from './planner.ts';
import type { CodeView } from './trace.ts';

export interface Tuning {
  /** A run that is shorter than this never starts the translator. */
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
  warmUpTStates: 4_000_000,
  hotCount: 1000,
  warmCount: 1,
  regionInstructions: 400,
  price: 300,
};

/** Compiling any region costs about as much as translating this many instructions. */
const REGION_OVERHEAD = 20;
const REWRITE_WINDOW_T_STATES = 1 << 22;
const FIRST_GENERATION_T_STATES = 1e9;
const GENERATION_GROWTH = 4;

const PC = Slot.pc;
const T_STATES_LEFT = Slot.tStatesLeft;

/** Interprets cold code and counts it, and runs hot code as WebAssembly. */
export class Translator implements Engine {
  /** For tests and benchmarks. */
  translatedInstructions = 0;
  readonly run: () => void;
  private readonly cache: CodeCache;
  private readonly view: CodeView;
  /** How often each address has been interpreted. */
  private readonly heat = new Int32Array(RAM_BYTES);
  private credit = 0;
  private windowEndTStates = 0;
  private generationEndTStates = FIRST_GENERATION_T_STATES;

  constructor(
    private readonly core: Core,
    { handlers }: Interpreter,
    memory: WebAssembly.Memory,
    private readonly tuning: Tuning,
  ) {
    const cache = new CodeCache(core, memory);
    const { slots, watches, read } = core;
    const { entries, dispatch } = cache;
    const { heat } = this;
    const { hotCount, warmCount } = tuning;
    this.cache = cache;
    this.view = {
      ramOffset: core.ramOffset,
      get directPlaces(): number {
        return cache.directPlaces;
      },
      stableByte: (address) => cache.stableByte(address),
      isWarm: (address) => heat[address] >= warmCount && watches[address] === 0,
      hasEntry: (address) => entries[address] !== 0,
    };
    cache.onDrop = (instructions) => this.cool(instructions);
    for (let page = 0; page < core.pages.length; page++) this.pageMapped(page);

    this.run = () => {
      let interpreted = 0;
      while (slots[T_STATES_LEFT] > 0) {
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

  pageMapped(page: number): void {
    if (this.core.pages[page] !== 0) this.cache.limitTo(((page << 8) + this.core.ramOffset) & 0xffff);
  }

  watchSet(address: number): void {
    this.cache.dropAt(address);
  }

  /** Regions that grew piece by piece are made anew, in one piece, at ever longer intervals. */
  timePassed(tStates: number): void {
    if (tStates < this.windowEndTStates) return;
    this.windowEndTStates = tStates + REWRITE_WINDOW_T_STATES;
    this.cache.forgetRewrites();
    if (tStates < this.generationEndTStates) return;
    this.generationEndTStates = tStates * GENERATION_GROWTH;
    if (this.cache.regionCount > 1) this.cache.clear();
  }

  private translate(address: number, interpreted: number): void {
    const { tuning } = this;
    this.credit += interpreted;
    const plan = this.credit >= 0 ? planRegion(this.view, address, tuning.regionInstructions) : undefined;
    this.cool(plan?.instructions ?? [address]);
    if (!plan) return;
    this.cache.add(plan);
    this.translatedInstructions += plan.instructions.length;
    this.credit -= tuning.price * (plan.instructions.length + REGION_OVERHEAD);
  }

  private cool(instructions: number[]): void {
    for (const address of instructions) this.heat[address] = this.tuning.warmCount;
  }
}
