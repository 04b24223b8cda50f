type SetFlags = (flags: string) => void;

/** The major version. 0 under Bun and Deno, which claim one but are not started as Node is. */
export const V8_VERSION = process.versions.bun || process.versions.deno ? 0 : Number.parseInt(process.versions.v8, 10);

/**
 * A short run would be over before the code that V8 is eager to compile has paid, and must wait for it to end. So each
 * of these has one value at the start, and gets V8's own when the run has lasted so long.
 */
const PATIENT_FLAGS = [
  {
    patient: '--baseline-batch-compilation-threshold=300000',
    usual: '--baseline-batch-compilation-threshold=4096',
    seconds: 0.02,
  },
  {
    patient: '--interrupt-budget=400000 --regexp-tier-up-ticks=200',
    usual: '--interrupt-budget=67584 --regexp-tier-up-ticks=1',
    seconds: 0.15,
  },
];

/** Node 20 gives the function without the 3 ms that node:v8 takes to load, but with a warning. */
function setFlagsOfNode20(): SetFlags {
  const { emitWarning, binding } = process as typeof process & { binding(name: string): Record<string, SetFlags> };
  process.emitWarning = () => {};
  try {
    return binding('v8').setFlagsFromString;
  } finally {
    process.emitWarning = emitWarning;
  }
}

export function setFlags(flags: string): void {
  (V8_VERSION === 11 ? setFlagsOfNode20() : process.getBuiltinModule('node:v8').setFlagsFromString)(flags);
}

let waiting: typeof PATIENT_FLAGS = [];
let startSeconds = 0;

export function optimiseLater(): void {
  if (V8_VERSION !== 11) return;
  try {
    setFlags(PATIENT_FLAGS.map(({ patient }) => patient).join(' '));
    waiting = [...PATIENT_FLAGS];
    startSeconds = process.uptime();
  } catch {
    // Node's permission model forbids it.
  }
}

/** Call it now and then. A timer would take half a millisecond to set. */
export function optimiseIfLong(): void {
  for (; waiting.length > 0 && process.uptime() - startSeconds > waiting[0].seconds; waiting.shift())
    setFlags(waiting[0].usual);
}
