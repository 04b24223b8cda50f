import { USUAL_TUNING } from '../../src/cpu/z80/translator/translator.ts';

// Few tests run for as long as the product waits before it translates.
USUAL_TUNING.warmUpTStates = 4_000_000;
