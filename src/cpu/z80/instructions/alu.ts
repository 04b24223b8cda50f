import { type Operand, Value } from '../../value.ts';
import type { Datapath } from '../datapath.ts';
import {
  CARRY,
  CARRY_FLAGS,
  DECREMENT_FLAGS,
  HALF_CARRY,
  INCREMENT_FLAGS,
  LOGIC_FLAGS,
  PARITY,
  RESULT_FLAGS,
  SIGN,
  SUBTRACT,
  XY,
  ZERO,
  zeroFlag,
} from './flags.ts';

export const carryOf = (cpu: Datapath): Value => cpu.get('f').and(CARRY);

/** The flags that the 8080's rotates and 16-bit addition leave alone. */
const keptFlags = (cpu: Datapath): Value => cpu.get('f').and(SIGN | ZERO | PARITY);

interface Outcome {
  result: Value;
  flags: Value;
}

function arithmetic(left: Value, right: Value, total: Value, subtractFlag: number): Outcome {
  const nineBits = total.and(0x1ff);
  const carries = left.xor(right).xor(nineBits).shr(4);
  return { result: total.low, flags: nineBits.lookUp(RESULT_FLAGS).or(carries.lookUp(CARRY_FLAGS)).or(subtractFlag) };
}

function sum(left: Value, right: Value, carry: Operand): Outcome {
  return arithmetic(left, right, left.add(right).add(carry), 0);
}

export function difference(left: Value, right: Value, borrow: Operand): Outcome {
  return arithmetic(left, right, left.sub(right).sub(borrow), SUBTRACT);
}

function logic(result: Value, halfCarry: number): Outcome {
  return { result, flags: result.lookUp(LOGIC_FLAGS).or(halfCarry) };
}

function comparison(a: Value, operand: Value): Outcome {
  const { flags } = difference(a, operand, 0);
  return { result: a, flags: flags.and(0xff & ~XY).or(operand.and(XY)) };
}

/** By the y field. Each name runs straight into its operand. */
export const ACCUMULATOR_NAMES = ['ADD A,', 'ADC A,', 'SUB ', 'SBC A,', 'AND ', 'XOR ', 'OR ', 'CP '];

const ACCUMULATOR_OPERATIONS: ((a: Value, operand: Value, cpu: Datapath) => Outcome)[] = [
  (a, operand) => sum(a, operand, 0),
  (a, operand, cpu) => sum(a, operand, carryOf(cpu)),
  (a, operand) => difference(a, operand, 0),
  (a, operand, cpu) => difference(a, operand, carryOf(cpu)),
  (a, operand) => logic(a.and(operand), HALF_CARRY),
  (a, operand) => logic(a.xor(operand), 0),
  (a, operand) => logic(a.or(operand), 0),
  comparison,
];

export function setAccumulator(cpu: Datapath, { result, flags }: Outcome): void {
  cpu.set('a', result);
  cpu.setFlags(flags);
}

export function accumulate(cpu: Datapath, operation: number, operand: Value): void {
  setAccumulator(cpu, ACCUMULATOR_OPERATIONS[operation](cpu.get('a'), operand, cpu));
}

export function countByte(cpu: Datapath, byte: Value, step: 1 | -1): Value {
  const result = byte.add(step).low;
  cpu.setFlags(result.lookUp(step === 1 ? INCREMENT_FLAGS : DECREMENT_FLAGS).or(carryOf(cpu)));
  return result;
}

export function addWords(cpu: Datapath, left: Value, right: Value): Value {
  const total = left.add(right);
  const halfCarry = left
    .xor(right)
    .xor(total)
    .and(HALF_CARRY << 8);
  cpu.set('memptr', left.add(1).word);
  cpu.setFlags(
    keptFlags(cpu)
      .or(
        total
          .and(XY << 8)
          .or(halfCarry)
          .shr(8),
      )
      .or(total.shr(16)),
  );
  return total.word;
}

/** ADC HL and SBC HL. */
export function carryWords(cpu: Datapath, left: Value, right: Value, subtract: boolean): Value {
  const total = subtract ? left.sub(right).sub(carryOf(cpu)) : left.add(right).add(carryOf(cpu));
  const result = total.word;
  const carries = left.xor(right).xor(total).shr(12).and(0x1f);
  const flags = result.high
    .and(SIGN | XY)
    .or(zeroFlag(result))
    .or(carries.lookUp(CARRY_FLAGS));
  cpu.set('memptr', left.add(1).word);
  cpu.setFlags(flags.or(total.bit(16)).or(subtract ? SUBTRACT : 0));
  return result;
}

/** By the y field: even ones go left, odd ones right. */
export const SHIFT_NAMES = ['RLC', 'RRC', 'RL', 'RR', 'SLA', 'SRA', 'SLL', 'SRL'];

function shifted(cpu: Datapath, operation: number, byte: Value): { result: Value; carry: Value } {
  const leftwards = operation % 2 === 0;
  const carry = byte.bit(leftwards ? 7 : 0);
  const incoming =
    operation < 2 ? carry : operation < 4 ? carryOf(cpu) : Value.of([0, byte.bit(7), 1, 0][operation - 4]);
  return { result: leftwards ? byte.shl(1).low.or(incoming) : byte.shr(1).or(incoming.shl(7)), carry };
}

export function shift(cpu: Datapath, operation: number, byte: Value): Value {
  const { result, carry } = shifted(cpu, operation, byte);
  cpu.setFlags(result.lookUp(LOGIC_FLAGS).or(carry));
  return result;
}

export function rotateAccumulator(cpu: Datapath, operation: number): void {
  const { result, carry } = shifted(cpu, operation, cpu.get('a'));
  setAccumulator(cpu, { result, flags: keptFlags(cpu).or(result.and(XY)).or(carry) });
}

/** `leaked` is whatever is on the internal bus at the time: it shows in the undocumented flags. */
export function testBit(cpu: Datapath, bit: number, byte: Value, leaked: Value): void {
  const tested = byte.and(1 << bit);
  const clear = tested.isZero;
  cpu.setFlags(tested.and(SIGN).or(clear.shl(6)).or(clear.shl(2)).or(leaked.and(XY)).or(carryOf(cpu)).or(HALF_CARRY));
}

export function decimalAdjust(cpu: Datapath): void {
  const a = cpu.get('a');
  const f = cpu.get('f');
  const lowDigitOver = a.and(15).add(6).bit(4).or(f.bit(4));
  const carry = a.add(0x66).bit(8).or(f.bit(0));
  const correction = lowDigitOver.gate(0x06).or(carry.gate(0x60));
  const result = a.add(correction).sub(f.bit(1).gate(correction.shl(1))).low;
  const flags = result.lookUp(LOGIC_FLAGS).or(a.xor(result).and(HALF_CARRY)).or(f.and(SUBTRACT)).or(carry);
  setAccumulator(cpu, { result, flags });
}

export function complement(cpu: Datapath): void {
  const result = cpu.get('a').xor(0xff);
  const kept = cpu.get('f').and(SIGN | ZERO | PARITY | CARRY);
  setAccumulator(cpu, { result, flags: kept.or(result.and(XY)).or(HALF_CARRY | SUBTRACT) });
}

/** SCF and CCF. The old undocumented flags survive unless the instruction before wrote the flags, which Q tells. */
export function changeCarry(cpu: Datapath, carry: Operand, halfCarry: Operand): void {
  const leaked = cpu.get('q').xor(cpu.get('f')).or(cpu.get('a'));
  cpu.setFlags(keptFlags(cpu).or(leaked.and(XY)).or(halfCarry).or(carry));
}
