// The adder, with the NMOS chip's decimal results for digits above 9 too.
import type { Operand, Value } from '../../value.ts';
import { NEGATIVE, OVERFLOW } from '../constants.ts';
import type { Datapath } from '../datapath.ts';

/** 1 or 0, for numbers that differ by less than 2 ** 31. */
const isBelow = (value: Value, limit: Operand): Value => value.sub(limit).shr(31);

const choose = (condition: Value, ifSo: Value, ifNot: Value): Value => ifNot.xor(condition.gate(ifSo.xor(ifNot)));

function setOverflow(cpu: Datapath, left: Value, right: Value, sum: Value): void {
  cpu.set('overflow', left.xor(sum).and(right.xor(sum)).and(NEGATIVE).shr(1));
}

/** Sets the registers, and N and Z by the byte. */
export function load(cpu: Datapath, byte: Value, ...registers: ('a' | 'x' | 'y' | 's')[]): void {
  for (const register of [...registers, 'nz'] as const) cpu.set(register, byte);
}

/** Returns the difference. */
export function compare(cpu: Datapath, left: Value, right: Value): Value {
  const difference = left.add(0x100).sub(right);
  cpu.set('carry', difference.bit(8));
  load(cpu, difference.low);
  return difference.low;
}

function addBinary(cpu: Datapath, byte: Value): void {
  const a = cpu.get('a');
  const sum = a.add(byte).add(cpu.get('carry'));
  setOverflow(cpu, a, byte, sum);
  cpu.set('carry', sum.shr(8));
  load(cpu, sum.low, 'a');
}

/** Ends the instruction. */
function inDecimalMode(cpu: Datapath, work: () => void): void {
  cpu.branchRarely(cpu.get('decimal'), () => {
    work();
    cpu.jump(cpu.nextAddress());
  });
}

/** In decimal mode Z comes from the binary sum; N and V from the sum with only its low digit corrected. */
export function add(cpu: Datapath, byte: Value): void {
  const [a, carry] = [cpu.get('a'), cpu.get('carry')];
  inDecimalMode(cpu, () => {
    const low = a.and(0x0f).add(byte.and(0x0f)).add(carry);
    const digit = choose(isBelow(low, 10), low, low.add(6).and(0x0f).add(0x10));
    const sum = a.and(0xf0).add(byte.and(0xf0)).add(digit);
    const carries = isBelow(sum, 0xa0).isZero;
    setOverflow(cpu, a, byte, sum);
    cpu.set('nz', sum.and(NEGATIVE).shl(1).or(a.add(byte).add(carry).low.isZero.isZero));
    cpu.set('carry', carries);
    cpu.set('a', sum.add(carries.gate(0x60)).low);
  });
  addBinary(cpu, byte);
}

/** In decimal mode too, all flags are those of the binary difference. */
export function subtract(cpu: Datapath, byte: Value): void {
  const [a, carry] = [cpu.get('a'), cpu.get('carry')];
  inDecimalMode(cpu, () => {
    const low = a.and(0x0f).sub(byte.and(0x0f)).add(carry).sub(1);
    const digit = choose(isBelow(low, 0), low.sub(6).and(0x0f).sub(0x10), low);
    const difference = a.and(0xf0).sub(byte.and(0xf0)).add(digit);
    addBinary(cpu, byte.xor(0xff));
    cpu.set('a', difference.sub(isBelow(difference, 0).gate(0x60)).low);
  });
  addBinary(cpu, byte.xor(0xff));
}

/** ARR's rotation, which takes its carry, overflow and decimal correction from the adder. */
export function rotateThroughAdder(cpu: Datapath, byte: Value): void {
  const rotated = byte.shr(1).or(cpu.get('carry').shl(7));
  cpu.set('overflow', byte.xor(rotated).and(OVERFLOW));
  cpu.set('carry', byte.shr(7));
  load(cpu, rotated, 'a');
  inDecimalMode(cpu, () => {
    const lowDigit = rotated.add(isBelow(byte.and(0x0f), 5).isZero.gate(6)).and(0x0f);
    const carries = isBelow(byte, 0x50).isZero;
    cpu.set('carry', carries);
    cpu.set('a', rotated.and(0xf0).or(lowDigit).add(carries.gate(0x60)).low);
  });
}
