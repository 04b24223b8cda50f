export const RAM_BYTES = 0x10000;

const WASM_PAGE_BYTES = 0x10000;

/** Byte offsets in the one buffer that WebAssembly code can address. The RAM comes first and so needs no offset. */
export const CODE_MARKS_OFFSET = RAM_BYTES;
export const WORKSPACE_OFFSET = 2 * RAM_BYTES;
export const MOS6510_WORKSPACE_OFFSET = WORKSPACE_OFFSET + 15 * WASM_PAGE_BYTES;
export const MACHINE_WORKSPACE_OFFSET = MOS6510_WORKSPACE_OFFSET + 3 * WASM_PAGE_BYTES;
const BUFFER_BYTES = MACHINE_WORKSPACE_OFFSET + 5 * WASM_PAGE_BYTES;

/** The host commits a page of this memory only once it is touched, so a run that translates nothing pays little. */
function createWasmMemory(): WebAssembly.Memory | undefined {
  if (typeof WebAssembly === 'undefined') return undefined;
  const pages = BUFFER_BYTES / WASM_PAGE_BYTES;
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch (error) {
    // A limit on address space (ulimit -v) leaves no room for the guard regions.
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** The 64K that both processors share, and the record of which bytes the Z80's translator depends on. */
export class SharedRam {
  /** Undefined where WebAssembly is unavailable. */
  readonly wasmMemory: WebAssembly.Memory | undefined = createWasmMemory();
  readonly buffer: ArrayBuffer = this.wasmMemory?.buffer ?? new ArrayBuffer(BUFFER_BYTES);

  /** In the 6510's address order. */
  readonly bytes: Uint8Array = new Uint8Array(this.buffer, 0, RAM_BYTES);

  /** Non-zero where a write must be followed by `invalidate`. */
  readonly codeMarks: Uint8Array = new Uint8Array(this.buffer, CODE_MARKS_OFFSET, RAM_BYTES);

  /** Set by the translator once it holds code. */
  onInvalidate: ((start: number, length: number) => void) | undefined = undefined;

  write(address: number, value: number): void {
    this.bytes[address] = value;
    if (this.codeMarks[address] !== 0) this.invalidate(address, 1);
  }

  /** Has every write reported, or none. */
  watchWrites(listener: SharedRam['onInvalidate']): void {
    this.codeMarks.fill(listener ? 1 : 0);
    this.onInvalidate = listener;
  }

  /** Drops translations of any bytes in the range that have changed. Call it after the write. */
  invalidate(start: number, length: number): void {
    this.onInvalidate?.(start, length);
  }
}
