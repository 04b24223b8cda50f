import type { OutputSource } from '../guest/cpm-state.ts';

/** `bytes` is valid only during the call. */
export type OutputListener = (bytes: Uint8Array, source: OutputSource) => void;

const CHUNK_BYTES = 16384;

/** Gathers console bytes into chunks, so that listeners are not called for each one. */
export class ConsoleOutput {
  private readonly listeners = new Set<OutputListener>();
  private readonly chunk = new Uint8Array(CHUNK_BYTES);
  private length = 0;
  private source: OutputSource = 'system';

  /** Returns the function that ends the listening. */
  listen(listener: OutputListener): () => void {
    this.flush();
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  put(byte: number, source: OutputSource): void {
    if (source !== this.source || this.length === CHUNK_BYTES) this.flush();
    this.source = source;
    this.chunk[this.length++] = byte;
  }

  /** At most a chunk's worth. */
  putAll(bytes: Uint8Array, start: number, end: number, source: OutputSource): void {
    if (source !== this.source || this.length + end - start > CHUNK_BYTES) this.flush();
    const { chunk } = this;
    let { length } = this;
    for (let index = start; index < end; index++) chunk[length++] = bytes[index];
    this.length = length;
    this.source = source;
  }

  flush(): void {
    if (this.length === 0) return;
    const bytes = this.chunk.subarray(0, this.length);
    this.length = 0;
    for (const listener of this.listeners) listener(bytes, this.source);
  }
}
