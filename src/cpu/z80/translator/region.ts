import type { Hole } from './plain-ram.ts';

/** Past both of these, code has not rewritten itself: another program has taken its place. */
const REPLACED_BYTES = 4;
const REPLACED_SHARE = 1 / 4;

export interface Translation {
  number: number;
  /** By their index in the region's table. */
  entries: number[];
  instructions: number[];
  /** Where the bytes lie that it takes as constant. */
  places: Uint16Array;
  /** The places of the bytes that it knew the program to rewrite. */
  volatile: number[];
  holes: readonly Hole[];
}

/** A translation, and the bytes that it was made from. It is good wherever and whenever memory holds those. */
export class Region {
  isActive = false;
  /** The place whose change made it inactive. */
  cause: number | undefined;
  private readonly bytes: Uint8Array;
  /** The index of the byte that differed last time, and so is likely to again. */
  private suspect = 0;

  constructor(
    readonly translation: Translation,
    private readonly ram: Uint8Array,
  ) {
    this.bytes = Uint8Array.from(translation.places, (place) => ram[place]);
  }

  matchesMemory(): boolean {
    const { ram, bytes } = this;
    const { places } = this.translation;
    if (ram[places[this.suspect]] !== bytes[this.suspect]) return false;
    for (let index = 0; index < places.length; index++) {
      if (ram[places[index]] === bytes[index]) continue;
      this.suspect = index;
      return false;
    }
    return true;
  }

  /** The places that its program rewrites. Undefined if that program is not in memory. */
  rewrittenPlaces(): number[] | undefined {
    const { places, volatile } = this.translation;
    if (this.isActive) return volatile;
    const changed = places.filter((place, index) => this.ram[place] !== this.bytes[index]);
    if (changed.length > REPLACED_BYTES && changed.length > places.length * REPLACED_SHARE) return undefined;
    return [...volatile, ...changed, ...(this.cause === undefined ? [] : [this.cause])];
  }
}
