type SetFlags = (flags: string) => void;

/** The major version. 0 under Bun and Deno, which claim one but are not started as Node is. */
export const V8_VERSION = process.versions.bun || process.versions.deno ? 0 : Number.parseInt(process.versions.v8, 10);

/** In bytes of bytecode that a function runs between V8's looks at it. */
const INTERRUPT_BUDGETS = { usual: 67_584, patient: 400_000 };
const PATIENCE_SECONDS = 0.2;
/** V8 would compile a regular expression to machine code for its second use. */
const INTERPRETED_MATCHES = 200;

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

let isPatient = false;

/** A short run would be over before the code that V8 is eager to optimise is ready, and must wait for it to end. */
export function optimiseLater(): void {
  if (V8_VERSION !== 11) return;
  try {
    setFlags(`--interrupt-budget=${INTERRUPT_BUDGETS.patient} --regexp-tier-up-ticks=${INTERPRETED_MATCHES}`);
    isPatient = true;
  } catch {
    // Node's permission model forbids it.
  }
}

/** Call it now and then. A timer would take half a millisecond to set. */
export function optimiseIfLong(): void {
  if (!isPatient || process.uptime() < PATIENCE_SECONDS) return;
  isPatient = false;
  setFlags(`--interrupt-budget=${INTERRUPT_BUDGETS.usual}`);
}
