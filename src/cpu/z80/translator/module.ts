import { type Code, type ModuleImports, moduleBytes } from '../../wasm.ts';

/** What a region imports. V8 would keep any module that imported the table of regions for as long as the table. */
export interface RegionImports {
  memory: WebAssembly.Memory;
  move(step: number, hl: number, de: number, bc: number, tStates: number): number;
  search(step: number, hl: number, a: number, bc: number, tStates: number): number;
}

export const IMPORTED_FUNCTIONS = { move: 0, search: 1 };
const BULK_SIGNATURE = { parameters: 5, hasResult: true };
export const BULK_IMPORTS: ModuleImports = { functions: { move: BULK_SIGNATURE, search: BULK_SIGNATURE } };

export type CompiledFunction = (argument: number) => number;

export function compile(code: Code, locals: number, wanted: ModuleImports, host: object): CompiledFunction {
  const module = new WebAssembly.Module(moduleBytes(code, locals, wanted));
  return new WebAssembly.Instance(module, { host: { ...host } }).exports.run as CompiledFunction;
}
