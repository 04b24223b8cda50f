import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import type { Machine } from '../../machine/machine.ts';
import type { Processor } from '../../machine/observer.ts';
import { type Expression, numberOf, parseExpression } from '../engine/expression.ts';
import { findRegister } from '../engine/registers.ts';
import { type Location, moved } from '../engine/spaces.ts';
import type { SourceLine } from '../symbols/module.ts';
import type { Symbols } from '../symbols/symbols.ts';

const SPACE_PREFIXES: Record<string, Processor> = { z: 'z80', z80: 'z80', c: '6510', 6510: '6510' };

const wordsOf = (text: string): string[] => text.match(/"[^"]*"?|[^\s,="]+/g) ?? [];

/** What follows a command's name. Each method takes the next words, and throws InputError if they will not do. */
export class Arguments {
  private words: string[];

  constructor(
    readonly text: string,
    private readonly machine: Machine,
    private readonly symbols: Symbols,
    private readonly defaultSpace: Processor,
  ) {
    this.words = wordsOf(text);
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
    const value = /^#?\d+$/.test(word) ? Number(word.replace('#', '')) : numberOf(word, 16);
    if (value === undefined || !Number.isSafeInteger(value)) throw new InputError(`"${printable(word)}" is no number`);
    return value;
  }

  /** A symbol wins over a number if it fits. */
  value(most: number): number {
    const word = this.word('a value');
    const [symbol, number] = [this.symbolOf(word)?.address, numberOf(word, 16)];
    const value =
      (symbol !== undefined && symbol <= most ? symbol : (number ?? symbol)) ??
      findRegister(this.defaultSpace, word)?.get(this.machine);
    if (value === undefined) throw new InputError(`"${printable(word)}" is neither a hexadecimal number nor a symbol`);
    if (value > most) throw new InputError(`${printable(word)} is too large`);
    return value;
  }

  /** A symbol, a 16-bit register, a number or FILE:LINE; perhaps after `z:` or `c:`, and perhaps with `+OFFSET`. */
  location(space: Processor = this.defaultSpace): Location {
    const line = this.sourceLine();
    if (line) return { space: 'z80', address: this.symbols.statementsFrom(line)[0].address };
    const word = this.word('an address');
    const [, prefix, base = '', offset = '0'] = /^(?:(z80|6510|[zc]):)?(\+?[^+]*)(?:\+(.+))?$/is.exec(word) ?? [];
    const chosen = SPACE_PREFIXES[prefix?.toLowerCase()] ?? space;
    const register = findRegister(chosen, base);
    const address = register?.bits === 16 ? register.get(this.machine) : numberOf(base, 16);
    const location = this.symbolOf(base) ?? (address === undefined ? undefined : { space: chosen, address });
    const distance = numberOf(offset, 16);
    if (!location || distance === undefined)
      throw new InputError(`"${printable(word)}" is neither a hexadecimal address nor a symbol`);
    if (location.address > 0xffff) throw new InputError(`${printable(word)} lies past the 64K`);
    return moved(location, distance);
  }

  /** Takes the next word if it is FILE:LINE, which may be in quotes. */
  sourceLine(): SourceLine | undefined {
    const [, file, line] = /^"?(.*\.[^.:"]+):(\d+)"?$/.exec(this.words[0] ?? '') ?? [];
    if (file === undefined) return undefined;
    this.words.shift();
    return { file, line: Number(line) };
  }

  /** Takes `if` and all after it. Call it first. */
  condition(): { text: string; evaluate: Expression } | undefined {
    const [, before, text] = /^(.*?\S)\s+if\b\s*(.*)$/is.exec(this.text) ?? [];
    if (text === undefined) return undefined;
    this.words = wordsOf(before);
    return { text: printable(text), evaluate: this.expression(text) };
  }

  expression(text: string): Expression {
    return parseExpression(text, { machine: this.machine, symbols: this.symbols, space: this.defaultSpace, radix: 16 });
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

  /** Only the user's symbols win over numbers and registers, as nobody knows all names of the firmware. */
  private symbolOf(word: string): Location | undefined {
    const symbol = this.symbols.find(word) ?? this.symbols.find(word.replace(/^\./, ''));
    const isTaken = numberOf(word, 16) !== undefined || findRegister(this.defaultSpace, word) !== undefined;
    return symbol?.isOwn || !isTaken ? symbol : undefined;
  }
}
