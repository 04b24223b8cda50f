export interface Tuning {
  /** A shorter run never loads the translator. */
  warmUpTStates: number;
  /** How often the samples must show an instruction before it begins a region. */
  hotCount: number;
  /** How often, before it joins one. */
  warmCount: number;
  /** V8 takes longer for each instruction of a larger function, and no process can end while it is at work. */
  regionInstructions: number;
  /** The T-states that must have run for each instruction that is translated. */
  price: number;
  /** For tests: so many of the first samples follow each other without a gap. */
  gaplessSamples?: number;
}

export const USUAL_TUNING: Tuning = {
  warmUpTStates: 250_000_000,
  hotCount: 1500,
  warmCount: 1,
  regionInstructions: 600,
  price: 1_500_000,
};
