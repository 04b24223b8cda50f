import * as v from 'valibot';

/** A schema that gives this part of a saved state. */
export type SchemaOf<State> = v.GenericSchema<unknown, State>;

export function integer(lowest: number, highest: number): SchemaOf<number> {
  return v.pipe(v.number(), v.integer(), v.minValue(lowest), v.maxValue(highest));
}

export function bytes(length: number): SchemaOf<Uint8Array> {
  return v.pipe(v.instance(Uint8Array), v.length(length));
}

export function bytesUpTo(length: number): SchemaOf<Uint8Array> {
  return v.pipe(v.instance(Uint8Array), v.maxLength(length));
}

export function text(longest: number): SchemaOf<string> {
  return v.pipe(v.string(), v.maxLength(longest));
}

export function list<Item>(item: SchemaOf<Item>, longest: number, shortest: number = 0): SchemaOf<Item[]> {
  return v.pipe(v.array(item), v.minLength(shortest), v.maxLength(longest));
}

export const flag: SchemaOf<boolean> = v.boolean();
export const byte: SchemaOf<number> = integer(0, 0xff);
export const word: SchemaOf<number> = integer(0, 0xffff);
/** Cycles, T-states or polls since power-on. Eight years of the C64's leave room for exact sums of them. */
export const count: SchemaOf<number> = integer(0, 2 ** 48);
/** A cycle that may lie just before power-on. */
export const cycle: SchemaOf<number> = integer(-(2 ** 20), 2 ** 48);
