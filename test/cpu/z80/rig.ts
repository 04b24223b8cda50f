import { assembleText } from '../../../roms/assembler/assemble.ts';
import { SharedRam } from '../../../src/cpu/shared-ram.ts';
import type { Tuning } from '../../../src/cpu/z80/translator/tuning.ts';
import { loadTranslator, Z80, type Z80Options } from '../../../src/cpu/z80/z80.ts';

await loadTranslator();

/** Translates everything at first sight. */
export const EAGER: Tuning = { warmUpTStates: 0, hotCount: 0, warmCount: 0, regionInstructions: 60, price: 0 };

export const RAM_OFFSET = 0x1000;

/** A Z80 mapped as on the cartridge. Bus accesses and watches are logged, with the time and the registers that they see. */
export function cartridgeZ80(options: Z80Options) {
  const ram = new SharedRam();
  const log: string[] = [];
  const note = (what: string) => log.push(`${what} at ${z80.tStates}, AF=${z80.af} HL=${z80.hl} PC=${z80.pc}`);
  const read = (address: number) => note(`read ${address}`) & 0xff;
  const write = (address: number, value: number) => {
    note(`write ${address} ${value}`);
    if (address >> 8 === 0xce) z80.stop();
  };
  const bus = { read, write, input: read, output: write, reachedWatch: (address: number) => note(`watch ${address}`) };
  const z80: Z80 = new Z80(ram, bus, { ramOffset: RAM_OFFSET, ...options });
  for (let page = 0xc0; page < 0xf0; page++) z80.mapPage(page, { read: 'bus', write: page < 0xd0 ? 'bus' : 'ram' });
  const load = (source: string) => {
    const { bytes, origin, symbols } = assembleText(` org $100\n${source}`);
    for (const [index, byte] of bytes.entries()) ram.write(origin + RAM_OFFSET + index, byte);
    z80.pc = origin;
    z80.halted = false;
    return symbols;
  };
  return { z80, ram, bus, log, load };
}
