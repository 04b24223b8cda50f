/**
 * The Z80's last reads of the keyboard's two ports, which WebAssembly repeats for the same instruction. A BIOS that is
 * asked for a key after every statement of a program would otherwise spend most of its time leaving WebAssembly.
 */
export class Glances {
  /** For each port a key, which is 0 for none, and a value. */
  constructor(private readonly words: Int32Array) {}

  note(pc: number, z80Address: number, value: number): void {
    const index = 2 * (z80Address & 1);
    this.words[index] = (pc << 16) | z80Address;
    this.words[index + 1] = value;
  }

  /** Call whenever a key, the CIA, the banking or the observer's interest may have changed. */
  forget(): void {
    this.words[0] = this.words[2] = 0;
  }
}
