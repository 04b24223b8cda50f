import { resolve } from 'node:path';
import { Pass } from './pass.ts';
import { Reader, readSource } from './reader.ts';
import { LineError } from './source.ts';

export interface Assembly {
  bytes: Uint8Array;
  origin: number;
  /** Every constant and label. */
  symbols: Record<string, number>;
  /** The plain labels alone. */
  labels: Record<string, number>;
}

const MAX_PASSES = 12;
const ERRORS_SHOWN = 40;

function sameSymbols(left: ReadonlyMap<string, number>, right: ReadonlyMap<string, number>): boolean {
  return left.size === right.size && [...left].every(([name, value]) => right.get(name) === value);
}

/** Includes in `text` are relative to `file`. */
export function assembleText(text: string, predefined: Record<string, number> = {}, file: string = 'text'): Assembly {
  const modules = new Map<string, Uint8Array>();
  const relocatableOnce = (paths: string[]): Uint8Array => {
    const bytes = modules.get(paths.join()) ?? assembleRelocatable(paths);
    modules.set(paths.join(), bytes);
    return bytes;
  };
  let earlier = new Map<string, number>();
  for (let count = 1; ; count++) {
    const pass = new Pass(predefined, earlier, relocatableOnce);
    new Reader(pass).readProgram(text, file);
    if (!sameSymbols(pass.symbols, earlier)) {
      earlier = pass.symbols;
      if (count < MAX_PASSES) continue;
      pass.errors.push(`${file}: the addresses do not settle`);
    }
    if (pass.errors.length > 0) throw new LineError([...new Set(pass.errors)].slice(0, ERRORS_SHOWN).join('\n'));
    return {
      bytes: Uint8Array.from(pass.output),
      origin: pass.origin ?? 0,
      symbols: Object.fromEntries(pass.symbols),
      labels: Object.fromEntries(pass.labels),
    };
  }
}

export function assembleFile(path: string, predefined: Record<string, number> = {}): Assembly {
  return assembleText(readSource(path), predefined, resolve(path));
}

/** A length word, the joined modules for ORIGIN 0, and a bit for each byte that moves with the page of ORIGIN. */
export function assembleRelocatable(paths: string[]): Uint8Array {
  const [low, high] = [0, 0x100].map((ORIGIN) => paths.flatMap((path) => [...assembleFile(path, { ORIGIN }).bytes]));
  const moving = new Uint8Array(Math.ceil(low.length / 8));
  for (let offset = 0; offset < Math.max(low.length, high.length); offset++) {
    if (low[offset] === high[offset]) continue;
    if (((low[offset] + 1) & 0xff) !== high[offset]) {
      throw new LineError(`byte ${offset} of ${paths.join(', ')} does not move by whole pages`);
    }
    moving[offset >> 3] |= 0x80 >> (offset & 7);
  }
  return Uint8Array.from([low.length & 0xff, low.length >> 8, ...low, ...moving]);
}
