import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { assembleText } from '../../roms/assembler/assemble.ts';
import { COMMAND_FOLDER } from './command.ts';
import { ROOT } from './root.ts';

const TYPICAL_RUNS: [words: string[], input: string][] = [
  [['boot', '--drive', 'B=.'], 'DIR\n;@expect COM\nPIP B:=HELLO.ASM\nB:LONG\nASM HELLO\n^C\n'],
  [['run', 'asm', 'hello'], ''],
  [['run', 'load', 'hello'], ''],
  [['run', '--memory', '60', 'asm', 'hello'], ''],
  [['run', 'hello.com'], ''],
  [['run', 'long.com'], ''],
];

/** Runs for long enough to be translated. */
const LONG_PROGRAM = `
        org $100
        ld de,200
round:  call work
        djnz round
        dec c
        jr nz,round
        dec e
        jr nz,round
        ret
work:   add a,(hl)
        ret`;

/** Fills the cache that is shipped with the command. Each run adds the functions that it has compiled. */
export function trainCommand(): void {
  const cwd = mkdtempSync(join(tmpdir(), 'c64cpm-build-'));
  const env = { ...process.env, C64CPM_CACHE: join(COMMAND_FOLDER, 'cache'), C64CPM_MEMORY: undefined };
  const launch = 'globalThis.c64cpmTrains = true; require(process.argv[1])';
  try {
    writeFileSync(join(cwd, 'long.com'), assembleText(LONG_PROGRAM).bytes);
    for (const [words, input] of TYPICAL_RUNS) {
      const options = ['--input-type=commonjs', '-e', launch, join(ROOT, 'bin/c64cpm.cjs')];
      execFileSync(process.execPath, [...options, ...words], { cwd, env, input, stdio: ['pipe', 'pipe', 'inherit'] });
    }
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
