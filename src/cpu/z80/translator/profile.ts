import { RAM_BYTES } from '../../shared-ram.ts';
import type { Core } from '../core.ts';
import { formOf } from '../instructions/decode.ts';
import { HEAT_OFFSET } from '../workspace.ts';
import { ROUND_T_STATES } from './bulk.ts';

const WORD_BYTES = 4;
/** More code than a program rewrites of itself. */
const WORDS_OF_A_PROGRAM = 64;
const EXTENDED_PREFIX = 0xed;

/** How often the samples have shown the interpreter at each address. */
export class Profile {
  readonly heat: Int32Array;
  private readonly ramOffset: number;
  private readonly bytes: Uint8Array;
  private readonly words: Int32Array;
  private readonly earlierWords: Int32Array;

  constructor({ ram, ramOffset }: Core) {
    this.heat = new Int32Array(ram.buffer, HEAT_OFFSET, RAM_BYTES).fill(0);
    this.ramOffset = ramOffset;
    this.bytes = ram.bytes;
    this.words = new Int32Array(ram.buffer, 0, RAM_BYTES / WORD_BYTES);
    this.earlierWords = this.words.slice();
  }

  /** A block instruction counts once however many rounds it has, so one that is caught at work gets the whole sample. */
  sampleBegins(address: number, tStates: number): void {
    const place = address + this.ramOffset;
    const [prefix, opcode] = [this.bytes[place & 0xffff], this.bytes[(place + 1) & 0xffff]];
    if (prefix === EXTENDED_PREFIX && formOf('extended', opcode).bulk) this.heat[address] += tStates / ROUND_T_STATES;
  }

  /** Heat belongs to the code that earned it, and not to what has been loaded in its place. Says if much has gone. */
  forgetChangedCode(): boolean {
    const { heat, words, earlierWords } = this;
    let lostWords = 0;
    for (let index = 0; index < words.length; index++) {
      if (words[index] === earlierWords[index]) continue;
      const address = (index * WORD_BYTES - this.ramOffset) & 0xffff;
      earlierWords[index] = words[index];
      if (heat[address] + heat[address + 1] + heat[address + 2] + heat[address + 3] > 0) lostWords++;
      heat[address] = heat[address + 1] = heat[address + 2] = heat[address + 3] = 0;
    }
    return lostWords >= WORDS_OF_A_PROGRAM;
  }

  /** The ends of slices are interpreted, and in a long run would make any code look hot. */
  cool(): void {
    const { heat } = this;
    for (let address = 0; address < RAM_BYTES; address++) if (heat[address] > 1) heat[address] >>= 1;
  }

  /** The addresses with at least this heat, the hottest first. */
  hottest(least: number): number[] {
    const { heat } = this;
    const found: number[] = [];
    for (let address = 0; address < RAM_BYTES; address++) if (heat[address] >= least) found.push(address);
    return found.sort((a, b) => heat[b] - heat[a]);
  }
}
