import type { CiaPins } from './cia.ts';

export interface KeyboardMatrixState {
  /** For each line of port A, the lines of port B that a held key joins to it. */
  heldKeys: Uint8Array;
}

/** 64 switches between CIA 1's ports. Key number n joins line n >> 3 of port A to line n & 7 of port B. */
export class KeyboardMatrix implements CiaPins {
  /** The lines of port A that have a key held. */
  private busyLinesA = 0;

  /** Whoever lends the array may read in it which keys are held. */
  constructor(private readonly heldKeys: Uint8Array = new Uint8Array(8)) {}

  press(keyNumber: number): void {
    this.heldKeys[keyNumber >> 3] |= 1 << (keyNumber & 7);
    this.findBusyLines();
  }

  release(keyNumber: number): void {
    this.heldKeys[keyNumber >> 3] &= ~(1 << (keyNumber & 7));
    this.findBusyLines();
  }

  releaseAll(): void {
    for (let line = 0; line < 8; line++) this.heldKeys[line] = 0;
    this.busyLinesA = 0;
  }

  isPressed(keyNumber: number): boolean {
    return (this.heldKeys[keyNumber >> 3] & (1 << (keyNumber & 7))) !== 0;
  }

  senseA(a: number, b: number): number {
    return this.busyLinesA === 0 ? a : this.settle(a, b) >> 8;
  }

  senseB(a: number, b: number): number {
    return this.busyLinesA === 0 ? b : this.settle(a, b) & 0xff;
  }

  saveState(): KeyboardMatrixState {
    return { heldKeys: this.heldKeys.slice() };
  }

  loadState(state: KeyboardMatrixState): void {
    this.heldKeys.set(state.heldKeys);
    this.findBusyLines();
  }

  private findBusyLines(): void {
    this.busyLinesA = 0;
    for (let line = 0; line < 8; line++) if (this.heldKeys[line] !== 0) this.busyLinesA |= 1 << line;
  }

  /** Both ports' levels, A above B. With no diodes, a low level spreads through any chain of held keys. */
  private settle(a: number, b: number): number {
    let levelsA = a;
    let levelsB = b;
    let unreached = this.busyLinesA;
    for (let waiting = unreached; waiting !== 0; ) {
      const line = 31 - Math.clz32(waiting);
      const bit = 1 << line;
      waiting &= ~bit;
      if ((levelsA & bit) === 0 || (this.heldKeys[line] & ~levelsB) !== 0) {
        levelsA &= ~bit;
        levelsB &= ~this.heldKeys[line];
        unreached &= ~bit;
        waiting = unreached;
      }
    }
    return (levelsA << 8) | levelsB;
  }
}
