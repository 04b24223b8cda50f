import type { Datapath } from '../datapath.ts';

/** A set of 256 opcodes. Each but the first is reached through a prefix. */
export type Page = 'main' | 'bits' | 'extended' | 'ix' | 'iy' | 'indexedBits';

/** What one opcode of one page means. */
export interface Form {
  /** Assembly text with n, nn, d and e for the operands, in the order of their bytes. Empty if it has no name. */
  readonly template: string;
  /** What happens once the opcode is fetched. */
  execute(cpu: Datapath): void;
  /** For a prefix: the page of the opcode that follows. */
  readonly nextPage?: Page;
  /** For a prefix after an index prefix: the earlier one ends as a no-operation, and this byte is fetched afresh. */
  readonly startsAfresh?: boolean;
  readonly bulk?: Bulk;
}

/** For LDIR, LDDR, CPIR and CPDR, whose rounds a translator may do many at a time. */
export interface Bulk {
  readonly work: 'move' | 'search';
  readonly step: 1 | -1;
}

export function form(template: string, execute: Form['execute']): Form {
  return { template, execute };
}

/** An opcode's bit fields: xxyyyzzz, where yyy is also ppq. */
export function fieldsOf(opcode: number): { x: number; y: number; z: number; p: number; q: number } {
  return { x: opcode >> 6, y: (opcode >> 3) & 7, z: opcode & 7, p: (opcode >> 4) & 3, q: (opcode >> 3) & 1 };
}
