import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { MACHINE_OPTIONS } from '../../src/debug/adapter/launch.ts';
import { PATIENCE } from '../support/cli.ts';
import { program } from '../support/guest.ts';
import { hasProgram, projectPath } from '../support/material.ts';
import { maker } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';
import { Editor } from './editor.ts';
import { compiled, counter } from './programs.ts';

describe('a program for ASM', () => {
  it.each([48, 52])('stops on lines, takes input, and steps both ways in %iK', async (memory) => {
    const cwd = counter();
    const editor = await Editor.launch({ cwd, program: 'count.com', symbols: ['count.prn'], memory });
    const source = { path: join(cwd, 'count.asm') };
    const breakpoints = [{ line: 20, condition: 'b == 2' }, { line: 99 }, { line: 9, condition: 'b ==' }];
    expect((await editor.ask('setBreakpoints', { source, breakpoints })).breakpoints).toMatchObject([
      { verified: true, line: 21 },
      { verified: false, message: expect.stringContaining('no code') },
      { verified: false, message: expect.stringContaining('incomplete') },
    ]);
    await editor.ask('configurationDone');
    await expect.poll(() => editor.output.console, PATIENCE).toContain('waits for input');
    await editor.go('pause');
    expect(await editor.stack(1)).toMatch(/^BIOS.* < start count.asm:6$/);
    await editor.ask('evaluate', { expression: '>>3', context: 'repl' });
    expect(await editor.go('stepOut')).toBe('step start count.asm:7');
    expect(await editor.go('continue')).toBe('breakpoint bump count.asm:21 < start count.asm:10');
    expect([await editor.variables('Registers'), await editor.variables('Symbols')]).toMatchObject([
      { B: '0x02', PC: '0x011D' },
      { total: '0x31', bump: '0x011D' },
    ]);
    expect(await editor.go('stepOut')).toBe('step start count.asm:11');
    await editor.ask('setBreakpoints', { source, breakpoints: [] });
    expect(await editor.go('stepBack')).toBe('step start count.asm:10');
    expect(await editor.value('total')).toBe('0x31');
    expect(await editor.go('next')).toBe('step start count.asm:11');
    expect(await editor.go('reverseContinue')).toBe('step start count.asm:5');
    expect([await editor.exitCode('continue'), editor.output.stdout]).toEqual([0, '33']);
  });

  it('watches, shows and changes memory', async () => {
    const editor = await Editor.launch({ cwd: counter(), program: 'count', stopOnEntry: true, input: '2', memory: 60 });
    expect(await editor.go('configurationDone')).toBe('entry start count.asm:5');
    const symbols = await editor.scope('Symbols');
    const { dataId } = await editor.ask('dataBreakpointInfo', { ...symbols, name: 'total' });
    await editor.ask('setDataBreakpoints', { breakpoints: [{ dataId, accessType: 'write' }] });
    expect(await editor.go('continue')).toMatch(/^data breakpoint bump count.asm:23/);
    expect(await editor.go('reverseContinue')).toMatch(/^data breakpoint bump count.asm:22/);
    expect(await editor.value('[hl] + 1')).toBe('49 (0x31)');
    await editor.ask('setDataBreakpoints', { breakpoints: [] });
    await editor.ask('setVariable', { ...symbols, name: 'total', value: "'5'" });
    expect(await editor.ask('readMemory', { memoryReference: '0x121', offset: 1, count: 1 })).toMatchObject({
      data: btoa('5'),
    });
    await editor.ask('writeMemory', { memoryReference: '0x11122', data: btoa('6') });
    const window = { memoryReference: '0x011D', instructionOffset: -1, instructionCount: 2 };
    expect((await editor.ask('disassemble', window)).instructions).toMatchObject([
      { address: '0x011C', instruction: 'RET', line: 18 },
      { address: '0x011D', instruction: 'LD HL,total', symbol: 'bump', instructionBytes: '21 22 01' },
    ]);
    expect(await editor.go('stepIn', { threadId: 2 })).toMatch(/^step 6510/);
    expect(Object.keys(await editor.variables('Flags'))).toEqual([...'NVBDIZC']);
    expect([await editor.exitCode('continue'), editor.output.stdout]).toEqual([0, '28']);
  });
});

it.skipIf(!hasProgram('sdcc'))('a program in C', async () => {
  const cwd = compiled();
  const editor = await Editor.launch({ cwd, program: 'sum.com', symbols: ['sum.cdb'] });
  await editor.ask('setFunctionBreakpoints', { breakpoints: [{ name: 'add', condition: 'total == 1' }] });
  expect(await editor.go('configurationDone')).toMatch(
    /^function breakpoint add sum.c:\d+ < main sum.c:23 < SUM.COM crt0.s:5$/,
  );
  const lineAfter = async (command: string) => /\w+ sum.c:\d+/.exec(await editor.go(command))?.[0];
  const steps = 'stepOut next next stepIn stepOut next next next stepBack next next';
  const lines = [];
  for (const command of steps.split(' ')) lines.push(await lineAfter(command));
  expect(lines.join(' ').replaceAll(' sum.c', '')).toBe(
    'main:23 main:22 main:23 add:10 main:23 main:22 main:25 main:26 main:25 main:26 main:27',
  );
  expect([await editor.value('total'), editor.output.stdout]).toEqual(['6', '6']);
  expect(await editor.exitCode('continue')).toBe(0);
});

it('interrupts a loop, and tells of a halt', async () => {
  const cwd = scratchFolder({ 'p.com': program('again: jr again\n halt'), 'p.prn': 'a letter' });
  const editor = await Editor.launch({ cwd, program: 'p.com' });
  await editor.ask('configurationDone');
  expect(await editor.go('pause')).toBe('pause P.COM');
  await editor.ask('setVariable', { ...(await editor.scope('Registers')), name: 'PC', value: '102h' });
  expect(await editor.go('continue')).toBe('exception P.COM');
  expect([await editor.exitCode('continue'), editor.output.stderr]).toEqual([4, expect.stringContaining('halted')]);
});

it("passes the test client's own sequence", async () => {
  const [editor, cwd] = [new Editor(), counter()];
  const place = { path: join(cwd, 'count.asm'), line: 7 };
  await editor.hitBreakpoint({ cwd, program: 'count.com', input: '1' }, place);
  await Promise.all([editor.assertOutput('stdout', '1'), editor.continueRequest({ threadId: 1 })]);
  await Promise.all([once(editor.adapter, 'exit'), editor.disconnectRequest()]);
});

it('saves the files and ends when the editor goes away', async () => {
  const cwd = scratchFolder({ 'make.com': maker('NEW     DAT') });
  const editor = await Editor.launch({ cwd, program: 'make.com' });
  await editor.ask('setFunctionBreakpoints', { breakpoints: [{ name: 'bdos 16' }] });
  await editor.go('configurationDone');
  await editor.go('stepOut');
  editor.adapter.stdin.end();
  expect([await once(editor.adapter, 'exit'), statSync(join(cwd, 'new.dat')).size]).toEqual([[0, null], 128]);
});

it('says what is wrong with a launch', async () => {
  const [editor, cwd] = [new Editor(), scratchFolder({ 'p.com': program(' ret') })];
  const refusals: [object, string][] = [
    [{}, 'needs "program"'],
    [{ program: 'p.com', cwd: join(cwd, 'nowhere') }, 'nowhere'],
    [{ program: 'q.com' }, 'q.com'],
    [{ program: 'p.com', args: [1] }, '"args"'],
    [{ program: 'p.com', symbols: ['p.prn'] }, 'p.prn'],
    [{ program: 'p.com', video: 'secam' }, 'ntsc, pal'],
  ];
  for (const [configuration, message] of refusals)
    await expect(editor.ask('launch', { cwd, ...configuration })).rejects.toThrow(message);
  await expect(editor.ask('next')).rejects.toThrow('before a launch');
});

it("the extension's manifest knows every setting of a launch", () => {
  const { contributes } = JSON.parse(readFileSync(projectPath('docs/editor/package.json'), 'utf8'));
  const known = Object.keys(contributes.debuggers[0].configurationAttributes.launch.properties);
  expect(known.sort()).toEqual(
    ['program', 'args', 'cwd', 'symbols', 'stopOnEntry', 'input', ...MACHINE_OPTIONS].sort(),
  );
});
