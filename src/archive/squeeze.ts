// A squeezed file: 76h FFh, the checksum, the name, a Huffman tree, and the codes, lowest bit first.

import { Damaged, Input, type Output, requireSum } from './stream.ts';

const END_OF_FILE = 256;
/** One fewer than there are symbols. */
const MOST_NODES = 256;

/** Each node has two children: another node's number, or the complement of a symbol. */
function readTree(input: Input): Int16Array {
  const nodes = input.word();
  if (nodes > MOST_NODES) throw new Damaged('its code table is too large');
  return Int16Array.from({ length: 2 * nodes }, () => input.word());
}

export function unsqueeze(bytes: Uint8Array, output: Output): void {
  const input = new Input(bytes, 2);
  const checksum = input.word();
  output.name = input.text();
  const children = readTree(input);
  // The bit above those still to be used marks their end. An empty file has no tree.
  for (let node = 0, bits = 1; children.length > 0; bits >>= 1) {
    if (bits === 1) bits = 0x100 | input.byte();
    node = children[2 * node + (bits & 1)];
    // Some packers leave rubbish in the branches that no code takes.
    if (2 * node >= children.length || ~node > END_OF_FILE) throw new Damaged('its code table is broken');
    if (node >= 0) continue;
    if (~node === END_OF_FILE) break;
    output.take(~node);
    node = 0;
  }
  requireSum(output, checksum);
}
