// Where translated code finds things in its locals.
import type { Register } from '../datapath.ts';

/** The other registers stay in their slots, as the host has too few of its own. */
export const LOCAL_REGISTERS = ['a', 'f', 'bc', 'de', 'hl', 'sp'] as const satisfies Register[];

export const Local = { traceIndex: 0, pc: 1, tStatesLeft: 2, refreshes: 3, firstRegister: 4 } as const;
export const FIRST_TEMPORARY = Local.firstRegister + LOCAL_REGISTERS.length;

export function localOf(register: Register): number | undefined {
  const index = (LOCAL_REGISTERS as readonly Register[]).indexOf(register);
  return index < 0 ? undefined : Local.firstRegister + index;
}
