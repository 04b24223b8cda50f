import { vi } from 'vitest';

export function withoutWebAssembly<Result>(work: () => Result) {
  vi.stubGlobal('WebAssembly', undefined);
  try {
    return work();
  } finally {
    vi.unstubAllGlobals();
  }
}
