import type { Table, Value } from '../../value.ts';

export const CARRY = 0x01;
export const SUBTRACT = 0x02;
/** Parity after logic, overflow after arithmetic. */
export const PARITY = 0x04;
export const HALF_CARRY = 0x10;
export const ZERO = 0x40;
export const SIGN = 0x80;
/** Bits 3 and 5, which Zilog left undocumented. */
export const XY = 0x28;

export const zeroFlag = (value: Value): Value => value.isZero.shl(6);
export const parityFlag = (byte: Value): Value => byte.oddParity.xor(1).shl(2);

const resultFlags = (byte: Value): Value => byte.and(SIGN | XY).or(zeroFlag(byte));

/** By a result of nine bits, the carry on top. */
export const RESULT_FLAGS: Table = {
  size: 0x200,
  bits: SIGN | ZERO | XY | CARRY,
  formula: (result) => resultFlags(result.low).or(result.shr(8)),
};

/** By the carries into bits 4 to 8. Overflow is a carry into the sign that differs from the carry out of it. */
export const CARRY_FLAGS: Table = {
  size: 0x20,
  bits: HALF_CARRY | PARITY,
  formula: (carries) =>
    carries
      .and(1)
      .shl(4)
      .or(carries.shr(1).xor(carries.shr(2)).and(PARITY)),
};

export const LOGIC_FLAGS: Table = {
  size: 0x100,
  bits: SIGN | ZERO | XY | PARITY,
  formula: (result) => resultFlags(result).or(parityFlag(result)),
};

export const INCREMENT_FLAGS: Table = {
  size: 0x100,
  bits: SIGN | ZERO | XY | HALF_CARRY | PARITY,
  formula: (result) => resultFlags(result).or(result.and(15).isZero.shl(4)).or(result.xor(0x80).isZero.shl(2)),
};

export const DECREMENT_FLAGS: Table = {
  size: 0x100,
  bits: SIGN | ZERO | XY | HALF_CARRY | PARITY | SUBTRACT,
  formula: (result) =>
    resultFlags(result).or(result.and(15).xor(15).isZero.shl(4)).or(result.xor(0x7f).isZero.shl(2)).or(SUBTRACT),
};

export const FLAG_TABLES: readonly Table[] = [RESULT_FLAGS, CARRY_FLAGS, LOGIC_FLAGS, INCREMENT_FLAGS, DECREMENT_FLAGS];
