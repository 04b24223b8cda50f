import { Z80_OFFSET, z80Byte, z80Word } from './addresses.ts';
import type { KnownSystem } from './known-systems.ts';

const KEY_TABLE_BYTES = 256;

/** The keyboard's variables in a loaded BIOS80. They are read anew each time, as CONFIG may change them. */
export class BiosKeyboard {
  constructor(
    private readonly ram: Uint8Array,
    /** The start of BIOS80. */
    readonly address: number,
    readonly system: KnownSystem,
  ) {}

  get caps(): boolean {
    return this.variable('caps') !== 0;
  }

  /** The number of the key whose press, or NO_KEY whose release, was last accepted. */
  get lastKey(): number {
    return this.variable('lastKey');
  }

  /** A key has been accepted, and no program has taken it yet. */
  get hasKey(): boolean {
    return this.variable('keyWaiting') !== 0;
  }

  get keyTable(): Uint8Array {
    const start = (z80Word(this.ram, this.address + this.system.variables.keyTable) + Z80_OFFSET) & 0xffff;
    return this.ram.subarray(start, start + KEY_TABLE_BYTES);
  }

  private variable(name: keyof KnownSystem['variables']): number {
    return z80Byte(this.ram, this.address + this.system.variables[name]);
  }
}
