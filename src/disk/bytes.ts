import { latin1Text } from '../common/bytes.ts';

export function holdsText(bytes: Uint8Array, offset: number, text: string): boolean {
  return latin1Text(bytes.subarray(offset, offset + text.length)) === text;
}

/** Sixteen bits, low byte first. */
export function wordAt(bytes: Uint8Array, offset: number): number {
  return bytes[offset] | (bytes[offset + 1] << 8);
}
