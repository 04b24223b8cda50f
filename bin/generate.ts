import { mkdirSync, writeFileSync } from 'node:fs';
import { mos6510ModuleSource, mos6510ScriptSource } from '../src/cpu/mos6510/generator/interpreter-source.ts';
import { generateZ80Handlers } from '../src/cpu/z80/interpreter/generate.ts';
import { z80LoopSource } from '../src/cpu/z80/interpreter/loop-source.ts';

const GENERATORS: Record<string, () => string> = {
  'src/cpu/mos6510/generated/loop.ts': mos6510ScriptSource,
  'src/cpu/mos6510/generated/loop-module.ts': mos6510ModuleSource,
  'src/cpu/z80/generated/handlers.ts': generateZ80Handlers,
  'src/cpu/z80/generated/loop-module.ts': z80LoopSource,
};

for (const [path, generate] of Object.entries(GENERATORS)) {
  const file = new URL(`../${path}`, import.meta.url);
  mkdirSync(new URL('.', file), { recursive: true });
  writeFileSync(file, `// Written by "npm run generate". Do not edit.\n${generate()}`);
}
