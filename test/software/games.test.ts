import { describe, expect, it } from 'vitest';
import { cli } from '../support/cli.ts';
import { hasMaterial, material } from '../support/material.ts';
import { scratchFolder } from '../support/scratch.ts';

const play = (folder: string, options: string[], lines: string[]) =>
  cli(['boot', material(folder), '--no-save', ...options], { input: lines.join('\n') });

describe.skipIf(!hasMaterial)('programs that poll', () => {
  it("The Hitchhiker's Guide takes its lines", () => {
    const lines = ['HITCH', 'turn on light', ';@expect light is now on', 'get up', ';@expect you manage it', ';@quit'];
    expect(play('hitch', ['--max-tstates', '1e8'], lines)).toMatchObject({ status: 0, stderr: '' });
  });

  it('Ladder takes a key at its menu, and is played by the clock', () => {
    // It prints through the BDOS, which holds the first key back from function 6.
    const moves = [';@keys P', ';@until /time +3400/', ';@press 66', ';@until /^\\* {12,}p /', ';@quit'];
    expect(play('ladder', ['--terminal', 'adm3a', '--max-tstates', '1e8'], ['LADDER', ...moves])).toMatchObject({
      status: 0,
      stderr: '',
    });
  });

  it('a long compile of Turbo Pascal leaves the queued keys alone', () => {
    const source = `program P; var S: Integer; begin S := 0;\n${'S:=S+1;\n'.repeat(600)} WriteLn('Sum ', S) end.`;
    const cwd = scratchFolder({ 'p.pas': source });
    const { stdout } = cli(['run', '--memory', '60', material('turbo/TURBO.COM')], { cwd, input: 'NMP\nCRQ' });
    expect([stdout.includes('Sum 600'), stdout.includes('Abort')]).toEqual([true, false]);
  });
});
