import { type Code, moduleBytes } from '../../wasm.ts';

/** What every translated module imports. */
export interface Imports {
  memory: WebAssembly.Memory;
  regions: WebAssembly.Table;
  move(step: number, hl: number, de: number, bc: number, tStates: number): number;
  search(step: number, hl: number, a: number, bc: number, tStates: number): number;
}

export const IMPORTED_FUNCTIONS = { move: 0, search: 1 };
const BULK_SIGNATURE = { parameters: 5, hasResult: true };

export type CompiledFunction = (argument: number) => number;

export function compile(code: Code, locals: number, imports: Imports): CompiledFunction {
  const bytes = moduleBytes(code, locals, {
    table: 'regions',
    functions: { move: BULK_SIGNATURE, search: BULK_SIGNATURE },
  });
  const instance = new WebAssembly.Instance(new WebAssembly.Module(bytes), { host: { ...imports } });
  return instance.exports.run as CompiledFunction;
}
