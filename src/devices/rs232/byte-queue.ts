/** Bytes in the order of their arrival, kept in the pieces in which they came. */
export class ByteQueue {
  length = 0;
  private arriving: Uint8Array[] = [];
  /** In reverse, so that the oldest piece is the cheap one to remove. */
  private leaving: Uint8Array[] = [];
  private position = 0;

  add(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    this.arriving.push(bytes);
    this.length += bytes.length;
  }

  /** The queue must not be empty. */
  peek(): number {
    return this.oldestPiece()[this.position];
  }

  drop(): void {
    this.length--;
    if (++this.position < this.oldestPiece().length) return;
    this.leaving.pop();
    this.position = 0;
  }

  /** Undoes the last `drop`, which removed this byte. */
  putBack(byte: number): void {
    this.length++;
    if (this.position > 0) this.position--;
    else this.leaving.push(Uint8Array.of(byte));
  }

  private oldestPiece(): Uint8Array {
    if (this.leaving.length === 0) [this.leaving, this.arriving] = [this.arriving.reverse(), []];
    return this.leaving[this.leaving.length - 1];
  }
}
