import { assembleText } from '../../roms/assembler/assemble.ts';
import { CommodoreBus } from '../../src/devices/commodore-bus.ts';
import { Machine, type MachineOptions } from '../../src/machine/machine.ts';

export const BASIC_BYTE = 0xba;
export const CHARACTER_BYTE = 0xc4;
export const KERNAL_BYTE = 0xea;
export const NO_LIMITS = { elapsedCycles: Infinity, z80TStates: Infinity, cpu6510Cycles: Infinity };

/** The 6510's way to end a test. */
export const JAM = 'db $02';

interface Programs extends Partial<MachineOptions> {
  /** At $0200. The labels `irq` and `nmi` become the vectors. */
  mos?: string;
  /** At 0000h. */
  z80?: string;
}

/** A machine whose ROMs hold only telltale bytes and vectors. */
export function bareMachine({ mos = ` ${JAM}`, z80 = ' halt', ...options }: Programs = {}) {
  const { bytes, origin, symbols } = assembleText(` cpu 6510\n org $200\n${mos}`);
  const kernal = new Uint8Array(0x2000).fill(KERNAL_BYTE);
  const vectors = [symbols.nmi ?? 0, origin, symbols.irq ?? 0];
  kernal.set(
    vectors.flatMap((vector) => [vector & 0xff, vector >> 8]),
    0x1ffa,
  );
  const roms = {
    kernal,
    basic: new Uint8Array(0x2000).fill(BASIC_BYTE),
    characters: new Uint8Array(0x1000).fill(CHARACTER_BYTE),
  };
  const bus = new CommodoreBus();
  const machine = new Machine({ roms, video: 'ntsc', engine: 'auto', bus, autostart: false, ...options });
  machine.memory.ram.set(bytes, origin);
  machine.memory.ram.set(assembleText(` org 0\n${z80}`).bytes, 0x1000);
  return machine;
}

export const runFor = (machine: Machine, cycles: number) =>
  machine.run({ ...NO_LIMITS, elapsedCycles: machine.elapsedCycles + cycles });

/** Source that stores each value at its address, for the 6510. */
export const stores = (...pairs: [address: number, value: number][]) =>
  pairs.map(([address, value]) => ` lda #${value}\n sta ${address}\n`).join('');

export const TO_Z80 = `${stores([0xde00, 0])} nop\n`;
export const TO_6510 = ' ld a,1\n ld ($ce00),a\n nop\n';
