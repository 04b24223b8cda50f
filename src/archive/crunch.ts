// A crunched file: 76h FEh, the name, four bytes of version and flags, LZW codes, and the checksum.
// Both versions let the packer's hash table decide which string gets which code, so it is rebuilt here.

import { Damaged, Input, type Output, requireSum } from './stream.ts';

const CODES = 4096;
/** In place of a prefix: the string is one byte. */
const NO_PREFIX = 0xffff;
const HAS_CHECKSUM = 0;
/** A date or a remark may follow it. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: it starts the date
const NAME = /^[^.[\x01]*(\.[^[\x01]{0,3})?/;

/** Real files stay well below this. A made-up one could have every string search the whole table. */
const PROBES = { atFirst: 1 << 18, perString: 64 };

/** Each string is an earlier one and a byte. */
class Strings {
  readonly prefixes = new Uint16Array(CODES);
  readonly suffixes = new Uint8Array(CODES);
  private readonly stack = new Uint8Array(CODES);
  private probesLeft = PROBES.atFirst;

  /** Counts the search for one string's place. */
  probed(count: number): void {
    this.probesLeft += PROBES.perString - count;
    if (this.probesLeft < 0) throw new Damaged('it holds strings that no cruncher would make');
  }

  set(code: number, prefix: number, suffix: number): void {
    this.prefixes[code] = prefix;
    this.suffixes[code] = suffix;
  }

  /** Returns the string's first byte. */
  emit(code: number, output: Output): number {
    const { prefixes, suffixes, stack } = this;
    let depth = 0;
    for (let each = code; each !== NO_PREFIX; each = prefixes[each]) {
      if (depth === CODES || each >= CODES) throw new Damaged('it holds an impossible code');
      stack[depth++] = suffixes[each];
    }
    const first = stack[depth - 1];
    while (depth > 0) output.take(stack[--depth]);
    return first;
  }
}

/** Version 1 has codes of 12 bits, and a string's code is its place in the hash table. Code 0 ends the file. */
function expandVersion1(input: Input, output: Output): void {
  const strings = new Strings();
  const isUsed = new Uint8Array(CODES).fill(1, 0, 1);
  const links = new Uint16Array(CODES);
  let free = CODES - 1;
  const enter = (prefix: number, suffix: number): void => {
    if (free === 0) return;
    free--;
    const key = ((prefix + suffix) | 0x800) & 0x1fff;
    let code = prefix === NO_PREFIX && suffix === 0 ? 0x800 : ((key * key) >> 6) % CODES;
    if (isUsed[code]) {
      let probes = 0;
      for (; links[code] !== 0; probes++) code = links[code];
      const last = code;
      for (code = (last + 101) % CODES; isUsed[code]; probes++) code = (code + 1) % CODES;
      links[last] = code;
      strings.probed(probes);
    }
    isUsed[code] = 1;
    strings.set(code, prefix, suffix);
  };
  for (let byte = 0; byte < 256; byte++) enter(NO_PREFIX, byte);

  let [previous, first] = [NO_PREFIX, 0];
  for (let code = input.code(12); code !== 0; previous = code, code = input.code(12)) {
    const isKnown = isUsed[code] === 1;
    if (!isKnown && previous !== NO_PREFIX) enter(previous, first);
    if (!isUsed[code]) throw new Damaged('it holds an impossible code');
    first = strings.emit(code, output);
    if (isKnown && previous !== NO_PREFIX) enter(previous, first);
  }
}

const END_OF_FILE = 0x100;
const RESET = 0x101;
/** The two before it are fillers. */
const FIRST_FREE_CODE = 0x104;
const HASH_SLOTS = 5003;
const EMPTY_SLOT = -1;
/** The prefix of the four codes that stand for no string. */
const RESERVED = 0x7fff;

/** Version 2's codes are given out in order. Once they are all taken, a string that was never used gives up its own. */
class Table extends Strings {
  count = 0;
  readonly wasUsed = new Uint8Array(CODES).fill(1, 0, FIRST_FREE_CODE);
  private readonly slots = new Int16Array(HASH_SLOTS).fill(EMPTY_SLOT).fill(0, 0, 1);
  private readonly slotOf = new Uint16Array(CODES);

  constructor() {
    super();
    for (let byte = 0; byte < 256; byte++) this.add(NO_PREFIX, byte);
    while (this.count < FIRST_FREE_CODE) this.add(RESERVED, 0);
  }

  /** Takes no longer than the strings took to add. */
  reset(): void {
    while (this.count > FIRST_FREE_CODE) {
      this.slots[this.slotOf[--this.count]] = EMPTY_SLOT;
      this.wasUsed[this.count] = 0;
    }
  }

  /** The packer is one string ahead. */
  get width(): number {
    return Math.min(12, 32 - Math.clz32(this.count + 1));
  }

  add(prefix: number, suffix: number): void {
    const { slots } = this;
    const step = ((((prefix >> 4) & 0xff) ^ suffix) | ((prefix & 0x0f) << 8)) + 1;
    const isFull = this.count === CODES;
    const isAvailable = (code: number): boolean => code === EMPTY_SLOT || (isFull && !this.wasUsed[code]);
    let slot = step;
    let probes = 0;
    for (; !isAvailable(slots[slot]); probes++) slot = (slot + step) % HASH_SLOTS;
    this.probed(probes);
    if (!isFull) {
      this.slotOf[this.count] = slot;
      slots[slot] = this.count++;
    }
    if (slots[slot] !== EMPTY_SLOT) this.set(slots[slot], prefix, suffix);
  }
}

function expandVersion2(input: Input, output: Output): void {
  const table = new Table();
  let [previous, first] = [NO_PREFIX, 0];
  for (let code = input.code(table.width); code !== END_OF_FILE; code = input.code(table.width)) {
    if (code === RESET) {
      table.reset();
      previous = NO_PREFIX;
    }
    if (code >= RESET && code < FIRST_FREE_CODE) continue;
    const isKnown = code < table.count;
    if (!isKnown && previous !== NO_PREFIX) table.add(previous, first);
    if (code >= table.count) throw new Damaged('it holds an impossible code');
    table.wasUsed[code] = 1;
    first = table.emit(code, output);
    if (isKnown && previous !== NO_PREFIX) table.add(previous, first);
    previous = code;
  }
}

export function uncrunch(bytes: Uint8Array, output: Output): void {
  const input = new Input(bytes, 2);
  output.name = NAME.exec(input.text())?.[0] ?? '';
  const [, version, errorDetection] = Array.from({ length: 4 }, () => input.byte());
  if (version >= 0x30) throw new Damaged(`it needs version ${version >> 4} of UNCRUNCH, which is not known`);
  if (version >= 0x20) expandVersion2(input, output);
  else expandVersion1(input, output);
  if (errorDetection === HAS_CHECKSUM) requireSum(output, input.word());
}
