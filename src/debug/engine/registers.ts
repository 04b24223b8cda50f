import type { Machine } from '../../machine/machine.ts';
import type { Processor } from '../../machine/observer.ts';

/** A register, or one of the flags. */
export interface Register {
  /** In lower case. */
  name: string;
  bits: 1 | 8 | 16;
  get(machine: Machine): number;
  set(machine: Machine, value: number): void;
}

export const FLAG_LETTERS: Record<Processor, string> = { z80: 'SZ-H-PNC', 6510: 'NV-BDIZC' };

function registers(space: Processor, bits: 8 | 16, names: string): Register[] {
  const cpuOf = (machine: Machine): object => (space === 'z80' ? machine.z80 : machine.cpu6510);
  return names.split(' ').map((name) => {
    const field = name.replace("'", 'Alt');
    return {
      name,
      bits,
      get: (machine) => Reflect.get(cpuOf(machine), field),
      set: (machine, value) => void Reflect.set(cpuOf(machine), field, value),
    };
  });
}

/** Named by their letter and an F, since C is a register too. */
function flags(space: Processor, [{ get, set }]: Register[]): Register[] {
  return Array.from(FLAG_LETTERS[space]).flatMap((letter, index): Register[] => {
    const mask = 0x80 >> index;
    const flag: Register = {
      name: `${letter.toLowerCase()}f`,
      bits: 1,
      get: (machine) => Math.sign(get(machine) & mask),
      set: (machine, value) => set(machine, (get(machine) & ~mask) | (value * mask)),
    };
    return letter === '-' ? [] : [flag];
  });
}

export const REGISTERS: Record<Processor, Register[]> = {
  z80: [
    ...registers('z80', 8, 'a f b c d e h l'),
    ...registers('z80', 16, "af bc de hl ix iy sp pc af' bc' de' hl'"),
    ...registers('z80', 8, 'i r'),
    ...flags('z80', registers('z80', 8, 'f')),
  ],
  6510: [
    ...registers('6510', 8, 'a x y s p'),
    ...registers('6510', 16, 'pc'),
    ...flags('6510', registers('6510', 8, 'p')),
  ],
};

export function findRegister(space: Processor, written: string): Register | undefined {
  return REGISTERS[space].find(({ name }) => name === written.toLowerCase());
}
