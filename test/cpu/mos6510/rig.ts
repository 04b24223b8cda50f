import { assembleText } from '../../../roms/assembler/assemble.ts';
import { BUS_PAGE, writeMap } from '../../../src/cpu/mos6510/address-map.ts';
import { Mos6510 } from '../../../src/cpu/mos6510/mos6510.ts';
import { workspaceOf } from '../../../src/cpu/mos6510/workspace.ts';
import { SharedRam } from '../../../src/cpu/shared-ram.ts';

/** A 6510 with 64K of plain RAM. Accesses to `busPages` go through the bus, and are logged with their cycle. */
export function bare6510(busPages: number[] = []) {
  const shared = new SharedRam();
  const ram = shared.bytes;
  const { maps } = workspaceOf(shared);
  writeMap(
    maps,
    0,
    busPages.map((firstPage) => ({ firstPage, pageCount: 1, mapping: BUS_PAGE })),
  );
  const accesses: [cycle: number, address: number, value: number, kind: string][] = [];
  const reached: number[] = [];
  const cpu: Mos6510 = new Mos6510(shared, {
    read(address) {
      if (address > 1) accesses.push([cpu.cycles, address, ram[address], 'read']);
      return ram[address];
    },
    write(address, value) {
      if (address > 1) accesses.push([cpu.cycles, address, value, 'write']);
      ram[address] = value;
    },
    acknowledgeNmi() {},
    reachedWatch: (address) => reached.push(address),
  });
  const load = (source: string) => {
    const { bytes, origin, symbols } = assembleText(` cpu 6510\n org $200\n${source}`);
    ram.set(bytes, origin);
    cpu.pc = origin;
    return symbols;
  };
  return { cpu, ram, maps, accesses, reached, load };
}
