import { RAM_BYTES } from '../../shared-ram.ts';

/** Each write to translated code is a trip to the interpreter, even one that changes nothing. */
const MOST_REWRITES = 64;
/** Past both of these, code has not rewritten itself: another program has taken its place. */
const REPLACED_BYTES = 16;
const REPLACED_SHARE = 1 / 4;

/** Learns which bytes of code a program rewrites, so that no later translation depends on them. */
export class Volatility {
  private readonly isVolatile = new Uint8Array(RAM_BYTES);
  private readonly translatedBytes = new Uint8Array(RAM_BYTES);
  private readonly rewrites = new Map<number, number>();
  private readonly droppedCode: Set<number>[] = [];

  constructor(private readonly bytes: Uint8Array) {}

  has(place: number): boolean {
    return this.isVolatile[place] !== 0;
  }

  translated(place: number): void {
    this.translatedBytes[place] = this.bytes[place];
  }

  hasChanged(place: number): boolean {
    return this.bytes[place] !== this.translatedBytes[place];
  }

  /** After a write to translated code. True if its translations must go. */
  written(place: number): boolean {
    const rewrites = (this.rewrites.get(place) ?? 0) + 1;
    this.rewrites.set(place, rewrites);
    if (rewrites < MOST_REWRITES && !this.hasChanged(place)) return false;
    this.isVolatile[place] = 1;
    return true;
  }

  /** A warm boot rewrites the system alike, but not as often as a loop would. */
  forgetRewrites(): void {
    this.rewrites.clear();
  }

  dropped(places: Set<number>): void {
    this.droppedCode.push(places);
  }

  /** What was learnt of a program says nothing of the next. True if one has been replaced. */
  forgetReplacedCode(): boolean {
    const isReplaced = this.droppedCode.splice(0).some((places) => {
      const changed = [...places].filter((place) => this.hasChanged(place)).length;
      return changed > REPLACED_BYTES && changed > places.size * REPLACED_SHARE;
    });
    if (isReplaced) this.isVolatile.fill(0);
    return isReplaced;
  }
}
