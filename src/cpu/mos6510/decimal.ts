// Arithmetic that the decimal flag changes, with the NMOS chip's results for digits above 9 too.
// Each function sets the overflow flag and returns A in bits 0-7, the carry in bit 8 and `nz` above.
import { Slot } from './workspace.ts';

function pack(a: number, carry: boolean, nz: number): number {
  return (a & 0xff) | (carry ? 0x100 : 0) | (nz << 9);
}

/** Z comes from the binary sum; N and V from the sum with only its low digit corrected. */
export function addDecimal(slots: Int32Array, a: number, value: number, carry: number): number {
  const lowSum = (a & 0x0f) + (value & 0x0f) + carry;
  const sum = (a & 0xf0) + (value & 0xf0) + (lowSum > 9 ? ((lowSum + 6) & 0x0f) + 0x10 : lowSum);
  slots[Slot.overflow] = ((a ^ sum) & (value ^ sum) & 0x80) >> 1;
  const nz = ((sum & 0x80) << 1) | (((a + value + carry) & 0xff) === 0 ? 0 : 1);
  return sum > 0x9f ? pack(sum + 0x60, true, nz) : pack(sum, false, nz);
}

/** All flags are those of the binary difference. */
export function subtractDecimal(slots: Int32Array, a: number, value: number, carry: number): number {
  const binary = a - value - 1 + carry;
  slots[Slot.overflow] = ((a ^ value) & (a ^ binary) & 0x80) >> 1;
  const low = (a & 0x0f) - (value & 0x0f) - 1 + carry;
  const difference = (a & 0xf0) - (value & 0xf0) + (low < 0 ? ((low - 6) & 0x0f) - 0x10 : low);
  return pack(difference < 0 ? difference - 0x60 : difference, binary >= 0, binary & 0xff);
}

/** ARR's rotation, which takes its carry, overflow and decimal correction from the adder. */
export function rotateThroughAdder(slots: Int32Array, value: number, carry: number): number {
  const rotated = (value >> 1) | (carry << 7);
  slots[Slot.overflow] = (value ^ rotated) & 0x40;
  if (slots[Slot.decimal] === 0) return pack(rotated, value >= 0x80, rotated);
  const lowDigit = ((value & 0x0f) >= 5 ? rotated + 6 : rotated) & 0x0f;
  const carries = value >= 0x50;
  return pack(((rotated & 0xf0) | lowDigit) + (carries ? 0x60 : 0), carries, rotated);
}
