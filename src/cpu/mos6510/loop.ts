import type { SharedRam } from '../shared-ram.ts';
import { createScriptLoop } from './generated/loop.ts';
import { LOOP_MODULE } from './generated/loop-module.ts';
import type { LoopHost } from './loop-host.ts';
import { workspaceOf } from './workspace.ts';

/** Runs until the budget is spent. Returns 1 if it stopped early, on arriving at a watched address, and else 0. */
export type Loop = (budget: number) => number;

let loopModule: WebAssembly.Module | undefined;

/** Both forms come from one text. WebAssembly is the quicker, above all before V8 has had time to optimise. */
export function createLoop(ram: SharedRam, host: LoopHost): Loop {
  if (!ram.wasmMemory) return createScriptLoop(workspaceOf(ram), host);
  loopModule ??= new WebAssembly.Module(LOOP_MODULE);
  return new WebAssembly.Instance(loopModule, { host: { ...host, memory: ram.wasmMemory } }).exports.run as Loop;
}
