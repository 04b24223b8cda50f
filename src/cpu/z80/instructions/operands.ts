import { pair, type Value } from '../../value.ts';
import type { Datapath, Register } from '../datapath.ts';
import { CARRY, PARITY, SIGN, ZERO } from './flags.ts';

/** The register that stands for HL, as the prefix selects it. */
export type Pointer = 'hl' | 'ix' | 'iy';

/** A register, or half of one, that an opcode's field selects. */
export interface Place {
  readonly name: string;
  get(cpu: Datapath): Value;
  set(cpu: Datapath, value: Value): void;
}

/** The value of a register field that means the byte at (HL). */
export const MEMORY_FIELD = 6;

export function whole(register: Register): Place {
  return {
    name: register.toUpperCase(),
    get: (cpu) => cpu.get(register),
    set: (cpu, value) => cpu.set(register, value),
  };
}

/** By a y or z field other than MEMORY_FIELD. */
export function byteRegister(field: number, pointer: Pointer = 'hl'): Place {
  if (field === 7) return whole('a');
  const register = field < 2 ? 'bc' : field < 4 ? 'de' : pointer;
  const letter = 'BCDEHL'[field];
  const name = register === 'ix' || register === 'iy' ? register.toUpperCase() + letter : letter;
  if (field % 2 === 0) {
    return {
      name,
      get: (cpu) => cpu.get(register).high,
      set: (cpu, byte) => cpu.set(register, pair(byte, cpu.get(register).low)),
    };
  }
  return {
    name,
    get: (cpu) => cpu.get(register).low,
    set: (cpu, byte) => cpu.set(register, cpu.get(register).and(0xff00).or(byte)),
  };
}

/** By the p field. */
export function wordRegister(field: number, pointer: Pointer = 'hl'): Place {
  return whole((['bc', 'de', pointer, 'sp'] as const)[field]);
}

export const AF: Place = {
  name: 'AF',
  get: (cpu) => pair(cpu.get('a'), cpu.get('f')),
  set: (cpu, word) => {
    cpu.set('a', word.high);
    cpu.set('f', word.low);
  },
};

export function memoryName(pointer: Pointer): string {
  return pointer === 'hl' ? '(HL)' : `(${pointer.toUpperCase()}+d)`;
}

/** The address of (HL) or (IX+d). Adding d takes five T-states, less what overlaps a following fetch. */
export function memoryAddress(cpu: Datapath, pointer: Pointer, additionTStates = 5): Value {
  if (pointer === 'hl') return cpu.get('hl');
  const address = cpu.get(pointer).add(cpu.fetchByte().signed).word;
  cpu.idle(additionTStates);
  cpu.set('memptr', address);
  return address;
}

/** The address in (nn). */
export function directAddress(cpu: Datapath): Value {
  const address = cpu.fetchWord();
  cpu.set('memptr', address.add(1).word);
  return address;
}

export function push(cpu: Datapath, word: Value): void {
  const top = cpu.get('sp').sub(2).word;
  cpu.idle(1);
  cpu.writeWord(top, word, 'highFirst');
  cpu.set('sp', top);
}

export function pop(cpu: Datapath): Value {
  const top = cpu.get('sp');
  cpu.set('sp', top.add(2).word);
  return cpu.readWord(top);
}

/** By the y field. */
export const CONDITION_NAMES = ['NZ', 'Z', 'NC', 'C', 'PO', 'PE', 'P', 'M'];

export function condition(cpu: Datapath, field: number): Value {
  const flag = cpu.get('f').and([ZERO, CARRY, PARITY, SIGN][field >> 1]);
  return field % 2 === 1 ? flag : flag.isZero;
}
