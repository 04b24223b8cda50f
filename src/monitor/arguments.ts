import { InputError } from '../common/errors.ts';
import { printable } from '../common/text.ts';
import type { Processor } from '../machine/machine.ts';
import { type Location, moved } from './spaces.ts';
import type { Symbols } from './symbols.ts';

const SPACE_PREFIXES: Record<string, Processor> = { z: 'z80', z80: 'z80', c: '6510', 6510: '6510' };

function numberOf(word: string): number | undefined {
  if (/^\+\d+$/.test(word)) return Number(word);
  if (/^%[01]+$/.test(word)) return Number.parseInt(word.slice(1), 2);
  const digits = /^(?:\$|0x)?([\da-f]+)h?$/i.exec(word)?.[1];
  return digits === undefined ? undefined : Number.parseInt(digits, 16);
}

/** What follows a command's name. Each method takes the next words, and throws InputError if they will not do. */
export class Arguments {
  private readonly words: string[];

  constructor(
    readonly text: string,
    private readonly symbols: Symbols,
    private readonly defaultSpace: Processor,
  ) {
    this.words = text.match(/"[^"]*"?|[^\s,="]+/g) ?? [];
  }

  get isEmpty(): boolean {
    return this.words.length === 0;
  }

  word(what: string): string {
    const word = this.words.shift();
    if (word === undefined) throw new InputError(`${what} is missing`);
    return word;
  }

  /** Takes the next word if it is one of these. */
  keyword<Word extends string>(...choices: Word[]): Word | undefined {
    const choice = choices.find((each) => each === this.words[0]?.toLowerCase());
    if (choice) this.words.shift();
    return choice;
  }

  /** Counts are decimal. */
  count(otherwise?: number): number {
    if (this.isEmpty && otherwise !== undefined) return otherwise;
    const word = this.word('a number');
    const value = /^#?\d+$/.test(word) ? Number(word.replace('#', '')) : numberOf(word);
    if (value === undefined || !Number.isSafeInteger(value)) throw new InputError(`"${printable(word)}" is no number`);
    return value;
  }

  value(most: number): number {
    const word = this.word('a value');
    const value = numberOf(word) ?? this.symbols.find(word.replace(/^\./, ''))?.address;
    if (value === undefined) throw new InputError(`"${printable(word)}" is neither a hexadecimal number nor a symbol`);
    if (value > most) throw new InputError(`${printable(word)} is too large`);
    return value;
  }

  /** A number or a symbol, perhaps after `z:` or `c:`, and perhaps with `+OFFSET`. */
  location(space: Processor = this.defaultSpace): Location {
    const word = this.word('an address');
    const [, prefix, base, offset = '0'] = /^(?:(z80|6510|[zc]):)?(\+?[^+]*)(?:\+(.+))?$/is.exec(word) ?? [];
    const [address, distance] = [numberOf(base ?? ''), numberOf(offset)];
    const symbol =
      address === undefined && base
        ? (this.symbols.find(base) ?? this.symbols.find(base.replace(/^\./, '')))
        : undefined;
    const location =
      address === undefined ? symbol : { space: SPACE_PREFIXES[prefix?.toLowerCase()] ?? space, address };
    if (!location || distance === undefined)
      throw new InputError(`"${printable(word)}" is neither a hexadecimal address nor a symbol`);
    if (location.address > 0xffff) throw new InputError(`${printable(word)} lies past the 64K`);
    return moved(location, distance);
  }

  /** The length from `start` through the next address. */
  lengthFrom(start: Location): number {
    const end = this.location(start.space);
    if (end.space !== start.space || end.address < start.address)
      throw new InputError('the range ends before it begins');
    return end.address - start.address + 1;
  }

  /** The rest, as bytes and "texts". */
  bytes(): number[] {
    const bytes: number[] = [];
    do {
      if (!this.words[0]?.startsWith('"')) bytes.push(this.value(0xff));
      else bytes.push(...Buffer.from(this.word('a text').replace(/^"|"$/g, ''), 'latin1'));
    } while (!this.isEmpty);
    if (bytes.length === 0) throw new InputError('the text is empty');
    return bytes;
  }

  end(): undefined {
    if (!this.isEmpty) throw new InputError(`"${printable(this.words[0])}" is one word too many`);
  }
}
