import { setFlagsFromString } from 'node:v8';

const DELAY_MS = 50;
/** In bytes of WebAssembly that a function runs before it is optimised. */
const TIERING_BUDGETS = { usual: 1_800_000, largest: 2_000_000_000, small: 16_000 };

function setTieringBudget(budget: number): void {
  setFlagsFromString(`--wasm-tiering-budget=${budget}`);
}

/**
 * A process cannot end while V8 is optimising a function, which takes longer than a short run. So the optimisers are
 * kept from the machine that `build` makes until it has run for a while.
 */
export async function withLateOptimisers<Result>(build: () => Promise<Result>): Promise<Result> {
  // V8 refuses a code cache that was made under other flags.
  if ('c64cpmWritesCache' in globalThis) return build();
  setFlagsFromString('--no-opt');
  // An instance takes its budget when it is made.
  setTieringBudget(TIERING_BUDGETS.largest);
  try {
    return await build();
  } finally {
    // Code that is compiled from now on spends at most a quarter of this on each round of a loop.
    setTieringBudget(TIERING_BUDGETS.small);
    setTimeout(() => {
      setFlagsFromString('--opt');
      setTieringBudget(TIERING_BUDGETS.usual);
    }, DELAY_MS).unref();
  }
}
