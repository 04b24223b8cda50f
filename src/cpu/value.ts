export type BinaryOperator = 'add' | 'sub' | 'and' | 'or' | 'xor' | 'shl' | 'shr';
export type Operator = BinaryOperator | 'constant' | 'input' | 'isZero' | 'oddParity' | 'lookup';
export type Operand = Value | number;

/** A function of a small index. A back end may compute the formula, or store its results and look them up. */
export interface Table {
  readonly size: number;
  /** The bits that an entry can have set. */
  readonly bits: number;
  formula(index: Value): Value;
}

const ANY_BITS = -1;

const isLowMask = (mask: number): boolean => (mask & (mask + 1)) === 0;
const isSingleBit = (mask: number): boolean => (mask & (mask - 1)) === 0;

/**
 * A pure 32-bit expression. Building one folds constants and drops the parts that cannot affect the result, which is
 * how a test of one flag comes to cost no more than that flag.
 */
export class Value {
  private constructor(
    readonly operator: Operator,
    /** The bits that can be set. For a constant this is its value. */
    readonly bits: number,
    readonly operands: readonly Value[],
    readonly table: Table | undefined = undefined,
  ) {}

  static of(operand: Operand): Value {
    return typeof operand === 'number' ? new Value('constant', operand | 0, []) : operand;
  }

  /** Something known only at run time. The back end that makes it knows where it is kept. */
  static input(bits: number): Value {
    return new Value('input', bits, []);
  }

  /** The number, if it is known before run time. */
  get constant(): number | undefined {
    return this.operator === 'constant' ? this.bits : undefined;
  }

  get low(): Value {
    return this.and(0xff);
  }

  get high(): Value {
    return this.shr(8).and(0xff);
  }

  /** Wrapped to 16 bits. */
  get word(): Value {
    return this.and(0xffff);
  }

  /** A byte read as two's complement. */
  get signed(): Value {
    return this.xor(0x80).add(-0x80);
  }

  /** 1 or 0. */
  get isZero(): Value {
    if (this.constant !== undefined) return Value.of(this.constant === 0 ? 1 : 0);
    if (this.operator === 'shl' && this.bits > 0 && this.operands[0].bits === 1) return this.operands[0].isZero;
    return new Value('isZero', 1, [this]);
  }

  /** 1 if an odd number of this byte's bits are set, else 0. */
  get oddParity(): Value {
    if (this.constant === undefined) return new Value('oddParity', 1, [this]);
    return Value.of((0x6996 >> ((this.constant ^ (this.constant >> 4)) & 15)) & 1);
  }

  bit(number: number): Value {
    return this.shr(number).and(1);
  }

  /** For a condition of 1 or 0: the operand, or 0. */
  gate(operand: Operand): Value {
    return Value.of(0).sub(this).and(operand);
  }

  lookUp(table: Table): Value {
    return this.constant === undefined ? new Value('lookup', table.bits, [this], table) : table.formula(this);
  }

  add(operand: Operand): Value {
    const other = Value.of(operand);
    if (this.constant !== undefined) {
      return other.constant === undefined ? other.add(this) : Value.of(this.constant + other.constant);
    }
    if (other.constant === 0) return this;
    if (other.constant !== undefined && this.hasConstant('add')) {
      return this.operands[0].add(this.operands[1].add(other));
    }
    const bounded = this.bits >= 0 && other.bits >= 0;
    return new Value('add', bounded ? (ANY_BITS >>> Math.clz32(this.bits + other.bits)) | 0 : ANY_BITS, [this, other]);
  }

  sub(operand: Operand): Value {
    const other = Value.of(operand);
    if (other === this) return Value.of(0);
    return other.constant === undefined ? new Value('sub', ANY_BITS, [this, other]) : this.add(-other.constant);
  }

  and(operand: Operand): Value {
    const other = Value.of(operand);
    if (other.constant !== undefined) return this.masked(other.constant);
    if (this.constant !== undefined) return other.masked(this.constant);
    return other === this ? this : new Value('and', this.bits & other.bits, [this, other]);
  }

  or(operand: Operand): Value {
    const other = Value.of(operand);
    if (other === this || other.constant === 0) return this;
    if (this.constant === undefined) return new Value('or', this.bits | other.bits, [this, other]);
    return other.constant === undefined ? other.or(this) : Value.of(this.constant | other.constant);
  }

  xor(operand: Operand): Value {
    const other = Value.of(operand);
    if (other === this) return Value.of(0);
    if (other.constant === 0) return this;
    if (this.constant === undefined) return new Value('xor', this.bits | other.bits, [this, other]);
    return other.constant === undefined ? other.xor(this) : Value.of(this.constant ^ other.constant);
  }

  shl(count: number): Value {
    if (count === 0) return this;
    if (this.constant !== undefined) return Value.of(this.constant << count);
    return new Value('shl', this.bits << count, [this, Value.of(count)]);
  }

  /** Shifts in zeros. */
  shr(count: number): Value {
    if (count === 0) return this;
    if (this.constant !== undefined || this.bits >>> count === 0) return Value.of(this.bits >>> count);
    const [left, right] = this.operands;
    if (this.operator === 'or') {
      if (right.bits >>> count === 0) return left.shr(count);
      if (left.bits >>> count === 0) return right.shr(count);
    }
    if (this.operator === 'shl' && right.constant === count) return left.masked(ANY_BITS >>> count);
    if (this.operator === 'shr' && right.bits + count < 32) return left.shr(right.bits + count);
    if (this.hasConstant('and') && (left.bits & ~right.bits) >>> count === 0) return left.shr(count);
    return new Value('shr', this.bits >>> count, [this, Value.of(count)]);
  }

  private hasConstant(operator: BinaryOperator): boolean {
    return this.operator === operator && this.operands[1].constant !== undefined;
  }

  private masked(mask: number): Value {
    const bits = this.bits & mask;
    if (bits === 0 || this.constant !== undefined) return Value.of(bits);
    const source = this.narrowed(mask);
    if (source !== this) return source.masked(mask);
    if (bits === this.bits) return this;
    if (this.hasConstant('and')) return this.operands[0].masked(this.operands[1].bits & mask);
    return new Value('and', bits, [this, Value.of(mask)]);
  }

  /** A cheaper value that agrees with this one in the bits of `mask`, or else this one. */
  private narrowed(mask: number): Value {
    if ((this.bits & ~mask) === 0) return this;
    const [left, right] = this.operands;
    if (this.table !== undefined) return isSingleBit(mask) ? this.table.formula(left) : this;
    if (this.operator === 'or') {
      if ((left.bits & mask) === 0) return right;
      if ((right.bits & mask) === 0) return left;
      const narrowLeft = left.narrowed(mask);
      const narrowRight = right.narrowed(mask);
      return narrowLeft === left && narrowRight === right ? this : narrowLeft.or(narrowRight);
    }
    // Carries only move upwards, so one wrap after a chain of increments does for all of them.
    if (this.hasConstant('add') && isLowMask(mask) && left.hasConstant('and')) {
      if ((mask & ~left.operands[1].bits) === 0) return left.operands[0].add(right);
    }
    return this;
  }
}

/** Two bytes as a word. */
export function pair(high: Value, low: Value): Value {
  return high.shl(8).or(low);
}
