// V8 begins a WebAssembly module with quick, poor code, and optimises it while a short run is already ending. Its
// internal functions for saving a compiled module let every run begin with the best code instead.
import { Script } from 'node:vm';
import { LOOPS_BYTES, useLoopsModule } from '../../cpu/loops.ts';
import { setFlags, V8_VERSION } from './flags.ts';
import type { Startup } from './loader.ts';

type Save = (module: WebAssembly.Module) => ArrayBuffer;
/** Undefined if the code was made for another version of V8, other flags, or another kind of processor. */
type Restore = (code: ArrayBuffer, bytes: Uint8Array) => WebAssembly.Module | undefined;

/** That of Node 24. A later one may complain of the flags, or abort in the internal functions. */
const NEWEST_TRIED_V8 = 13;

/** Without saved code: the bytes that a function runs before it is optimised. No start should have to wait for that. */
const TIERING_BUDGET = 400_000_000;

/** The brackets have V8 compile the functions at once. From their code cache they then load without any flag. */
const INTERNALS = `[
  (function (module) { return %SerializeWasmModule(module); }),
  (function (code, bytes) { return %DeserializeWasmModule(code, bytes); }),
]`;

/** V8 refuses cached code under other flags, so they are put back at once. */
function withFlags<Result>(during: string, after: string, action: () => Result): Result {
  setFlags(during);
  try {
    return action();
  } finally {
    setFlags(after);
  }
}

function restore({ cache }: Startup, name: string): WebAssembly.Module | undefined {
  const internals = cache.find(`${name}.internals`, (cachedData) => new Script(INTERNALS, { cachedData }));
  const [, restoreModule]: [Save, Restore] = internals?.runInThisContext() ?? [];
  return restoreModule && cache.find(name, (code) => restoreModule(code.buffer, LOOPS_BYTES));
}

function compileAndSave({ cache }: Startup, name: string): WebAssembly.Module {
  const internals = withFlags('--allow-natives-syntax', '--no-allow-natives-syntax', () => new Script(INTERNALS));
  const [saveModule]: [Save] = internals.runInThisContext();
  const module = withFlags(
    '--no-liftoff --no-wasm-lazy-compilation --no-wasm-stack-checks',
    '--liftoff --wasm-tier-up --wasm-dynamic-tiering --wasm-lazy-compilation --wasm-stack-checks',
    () => new WebAssembly.Module(LOOPS_BYTES),
  );
  cache.store(name, () => new Uint8Array(saveModule(module)));
  cache.store(`${name}.internals`, () => internals.createCachedData());
  return module;
}

/** Gives the processors' loops their optimised code. Flags are the whole process's, so a worker only restores. */
export function loadMachineCode(startup: Startup, mayCompile: boolean): void {
  if (V8_VERSION === 0 || V8_VERSION > NEWEST_TRIED_V8 || typeof WebAssembly === 'undefined') return;
  const name = `${startup.engineTag}-${startup.buildTag}-loops`;
  try {
    const module =
      restore(startup, name) ?? (mayCompile && startup.cache.isWritable() && compileAndSave(startup, name));
    if (module) useLoopsModule(module);
    else if (mayCompile) setFlags(`--wasm-tiering-budget=${TIERING_BUDGET}`);
  } catch {
    // This V8 lacks those functions. The loops are then compiled in the usual way.
  }
}
