import { USUAL_TUNING } from '../../src/cpu/z80/translator/tuning.ts';
import { loadTranslator } from '../../src/cpu/z80/z80.ts';

// Few tests run for as long as the product waits before it translates, and some never let a module load.
Object.assign(USUAL_TUNING, { warmUpTStates: 4_000_000, hotCount: 200, price: 20_000, gaplessSamples: 30 });
await loadTranslator();
