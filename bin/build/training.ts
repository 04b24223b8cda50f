import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { assembleText } from '../../roms/assembler/assemble.ts';
import { COMMAND_FOLDER } from './command.ts';
import { ROOT } from './root.ts';

const TYPICAL_RUNS: [words: string[], input: string][] = [
  [['boot', '--drive', 'B=.'], 'DIR\n;@expect COM\nPIP B:=HELLO.ASM\nB:LONG\nASM HELLO.ABB\n^C\n'],
  [['run', 'asm', 'hello'], ''],
  [['run', 'load', 'hello'], ''],
  [['run', '--memory', '60', 'asm', 'hello'], ''],
  [['run', 'hello.com'], ''],
  [['run', 'pip', 'hello.prn=dos.txt,old.txt'], ''],
  [['run', 'long.com'], ''],
];

/** Text as folders really hold it. */
const FILES: Record<string, string> = {
  'dos.txt': 'One\r\ntwo\r\n\x1a',
  'old.txt': 'One\r\n'.padEnd(128, '\x1a'),
  'other.txt': 'One\f caf\xe9\n',
};

/** Runs for long enough to be translated, and looks for a key now and then. */
const LONG_PROGRAM = `
        org $100
        ld de,200
round:  call work
        djnz round
        dec c
        jr nz,round
        push de
        ld c,11
        call 5
        pop de
        ld bc,0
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
    for (const [name, text] of Object.entries(FILES)) writeFileSync(join(cwd, name), text, 'latin1');
    for (const [words, input] of TYPICAL_RUNS) {
      const options = ['--input-type=commonjs', '-e', launch, join(ROOT, 'bin/c64cpm.cjs')];
      execFileSync(process.execPath, [...options, ...words], { cwd, env, input, stdio: ['pipe', 'pipe', 'inherit'] });
    }
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
