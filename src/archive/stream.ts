import { latin1Text } from '../common/bytes.ts';
import { InputError } from '../common/errors.ts';

const RUN_MARK = 0x90;
const LONGEST_HEADER_TEXT = 256;

/** One file is not as its format demands. Others of the same library may be sound. */
export class Damaged extends InputError {}

/** Reads a packed file from the front. Whatever lies past its end is an error. */
export class Input {
  /** Bits that have been read and not yet used. */
  private bits = 0;
  private bitCount = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private position: number,
  ) {}

  byte(): number {
    if (this.position >= this.bytes.length) throw new Damaged('it is cut off');
    return this.bytes[this.position++];
  }

  word(): number {
    return this.byte() | (this.byte() << 8);
  }

  /** Up to a zero byte. */
  text(): string {
    const start = this.position;
    while (this.byte() !== 0) if (this.position - start > LONGEST_HEADER_TEXT) throw new Damaged('its name has no end');
    return latin1Text(this.bytes.subarray(start, this.position - 1));
  }

  /** A number that starts with its highest bit. */
  code(width: number): number {
    for (; this.bitCount < width; this.bitCount += 8) this.bits = (this.bits << 8) | this.byte();
    this.bitCount -= width;
    return (this.bits >> this.bitCount) & ((1 << width) - 1);
  }
}

/** The last step of both unsqueezing and uncrunching: `byte 90h count` is a run, and `90h 0` is 90h itself. */
export class Output {
  /** The original's, once the header has been read. */
  name = '';
  /** Of all bytes, in 16 bits. */
  sum = 0;
  private bytes = new Uint8Array(1 << 12);
  length = 0;
  private last = 0;
  private awaitsCount = false;

  /** `allow` is told each larger size before it is reached, and throws if that is too much. */
  constructor(private readonly allow: (bytes: number) => void) {}

  take(byte: number): void {
    if (this.awaitsCount) {
      this.awaitsCount = false;
      if (byte === 0) this.put(RUN_MARK);
      for (let count = 1; count < byte; count++) this.put(this.last);
    } else if (byte === RUN_MARK) this.awaitsCount = true;
    else {
      this.last = byte;
      this.put(byte);
    }
  }

  content(): Uint8Array {
    return this.bytes.slice(0, this.length);
  }

  private put(byte: number): void {
    if (this.length === this.bytes.length) {
      this.allow(this.length + 1);
      const larger = new Uint8Array(2 * this.length);
      larger.set(this.bytes);
      this.bytes = larger;
    }
    this.bytes[this.length++] = byte;
    this.sum = (this.sum + byte) & 0xffff;
  }
}

export function requireSum(output: Output, stored: number): void {
  if (output.sum !== stored) throw new Damaged('its checksum is wrong');
}
