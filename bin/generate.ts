import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { type Assembly, assembleFile } from '../roms/assembler/assemble.ts';
import { bytesSource, moduleOf } from '../src/cpu/generator/module.ts';
import { generate6510Handlers } from '../src/cpu/mos6510/generator/handlers.ts';
import { admissionRoutine, knownRoutine } from '../src/cpu/mos6510/generator/known-code.ts';
import { mos6510Routine } from '../src/cpu/mos6510/generator/loop.ts';
import { z80Routine } from '../src/cpu/z80/generator/driver.ts';
import { generateZ80Handlers } from '../src/cpu/z80/generator/handlers.ts';
import { hotFirmware } from '../src/machine/generator/hot-firmware.ts';
import { MOS6510_QUICK_BUS } from '../src/machine/generator/mos6510-bus.ts';
import { changesRoutine, searchRoutine } from '../src/machine/generator/ram-copy.ts';
import { z80QuickBus } from '../src/machine/generator/z80-bus.ts';
import { generateSpellings } from './build/spellings.ts';

const assembled = (path: string): Assembly =>
  assembleFile(fileURLToPath(new URL(`../roms/${path}/main.asm`, import.meta.url)));

const known = hotFirmware(assembled('kernal'), assembled('cpm/bios65'));
const mos6510 = mos6510Routine(MOS6510_QUICK_BUS, knownRoutine(known, MOS6510_QUICK_BUS));
const countChanges = changesRoutine();
const z80 = z80Routine(z80QuickBus(mos6510, countChanges));

const SOURCES: Record<string, string> = {
  'src/cpu/generated/loops.ts': bytesSource(
    'LOOPS_BYTES',
    moduleOf({
      z80,
      mos6510,
      admitKnownCode: admissionRoutine(known),
      countChanges,
      findChange: searchRoutine(),
    }),
  ),
  'src/cpu/mos6510/generated/handlers.ts': generate6510Handlers(),
  'src/cpu/z80/generated/handlers.ts': generateZ80Handlers(),
  'src/host/generated/spellings.ts': generateSpellings(),
};

for (const [path, source] of Object.entries(SOURCES)) {
  const file = new URL(`../${path}`, import.meta.url);
  const folder = new URL('.', file);
  // A file that an older checkout generated would still be type-checked.
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  writeFileSync(file, `// Written by "npm run generate". Do not edit.\n${source}`);
}
