import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/common/errors.ts';
import { readModules } from '../../src/debug/symbols/read.ts';
import { cli } from '../support/cli.ts';
import { lacks, SYSTEMS, systemDisk } from '../support/guest.ts';
import { hasProgram } from '../support/material.ts';
import { scratchFolder } from '../support/scratch.ts';
import { compiled, fixture } from './programs.ts';

/** The first file's names, and the address of each line. */
function read(folder: string, ...files: string[]) {
  const warnings: string[] = [];
  const paths = files.map((file) => join(folder, file));
  const [module] = readModules(paths, { warn: (message) => warnings.push(message) });
  return {
    module,
    warnings,
    names: Object.fromEntries(module.names.map(({ name, value }) => [name.toLowerCase(), value])),
    lines: Object.fromEntries(
      module.statements.map(({ file, line, address }) => [`${basename(file)}:${line}`, address]),
    ),
  };
}

function edit(folder: string, name: string, change: (text: string) => string) {
  writeFileSync(join(folder, name), change(readFileSync(join(folder, name), 'utf8')));
}

it.for(SYSTEMS)('reads the listing of the %s ASM', (system, { skip }) => {
  skip(lacks(system));
  const cwd = fixture('asm');
  writeFileSync(join(cwd, '.d64'), systemDisk(system));
  cli(['disk', 'get', '.d64', 'ASM.COM'], { cwd });
  cli(['run', './asm.com', 'a'], { cwd });
  const { names, module } = read(cwd, 'a.prn');
  expect(names).toEqual({ bdos: 5, start: 0x100, loop: 0x102, subone: 0x111, msg: 0x114, fcb: 0x139, last: 0x15d });
  expect(module.statements.map(({ line, length }) => `${line}+${length}`).join(' ')).toBe(
    '7+2 8+7 14+3 15+2 16+3 17+1 18+1 19+1',
  );
});

it("gives MAC's expansions to the line that calls the macro", () => {
  const folder = fixture('mac');
  const { names, lines } = read(folder, 'j.prn');
  expect(lines).toMatchObject({ 'j.asm:13': 0x100, 'j.asm:15': 0x109, 'j.asm:21': 0x10e, 'j.asm:29': 0x118 });
  expect(read(folder, 'j.sym').names).toEqual({ ...names, count: undefined, libv: 4 });
});

it('places the segments of RMAC', () => {
  expect(read(fixture('rmac'), 'k.prn').names).toMatchObject({ loop: 0x102, msg: 0x118, fcb: 0x135 });
});

describe('M80', () => {
  it('is placed as L80 linked it, with the labels and lines of included files', () => {
    const { names, lines, module } = read(fixture('m80'), 'm.prn');
    expect(names).toMatchObject({ start: 0x109, loop: 0x10b, inc1: 0x11f, inc2: 0x123, count: 0x103, more: 0x13a });
    expect(lines).toMatchObject({ 'm.mac:13': 0x10b, 'm.mac:14': 0x10e, 'inc.mac:4': 0x121, 'm.mac:26': 0x124 });
    const program = readFileSync(module.path.replace(/prn$/, 'com'));
    expect([...module.image].filter(([address, byte]) => program[address - 0x100] !== byte)).toEqual([]);
  });

  it("finds a second module in the first one's program", () => {
    expect(read(fixture('m80'), 'h.prn', 'm.prn').names).toEqual({ helper: 0x13c, hloc: 0x13d });
  });

  it('is placed by a public name alone, and refused with neither', () => {
    const folder = fixture('m80');
    rmSync(join(folder, 'm.com'));
    const { names, warnings } = read(folder, 'm.prn');
    expect([names.loop, names.count, warnings]).toEqual([0x10b, undefined, [expect.stringContaining('data segment')]]);
    rmSync(join(folder, 'm.sym'));
    expect(() => read(folder, 'm.prn')).toThrow(/relative addresses.* M\.COM.* M\.SYM/);
  });

  it('keeps its place after lines and macros that are not listed', () => {
    expect(read(fixture('m80'), 'z.prn').lines).toEqual({
      'z.mac:7': 0x103,
      'z.mac:8': 0x104,
      'z.mac:9': 0x106,
      'z.mac:10': 0x108,
      'z.mac:15': 0x10c,
      'z.mac:17': 0x8000,
    });
  });

  it('knows hidden macros without the .SALL that hides them', () => {
    const folder = fixture('m80');
    edit(folder, 'z.prn', (text) => text.replace(/.*\.sall\r?\n/, ''));
    expect(read(folder, 'z.prn').lines).toMatchObject({ 'z.mac:8': 0x104, 'z.mac:9': 0x106 });
  });

  it('reads a listing in octal', () => {
    const folder = fixture('m80');
    const hexadecimal = read(folder, 'm.prn');
    copyFileSync(join(folder, 'octal.prn'), join(folder, 'm.prn'));
    expect(read(folder, 'm.prn')).toEqual(hexadecimal);
  });

  it('follows a source whose comments have changed, and tells when its code has', () => {
    const folder = fixture('m80');
    edit(folder, 'm.mac', (text) => `\ufeff; Größe\n${text}`.replaceAll('\n', ' \r\n'));
    expect(read(folder, 'm.prn')).toMatchObject({ lines: { 'm.mac:14': 0x10b }, warnings: [] });
    edit(folder, 'm.mac', (text) => text.replace('djnz', 'jr'));
    expect(read(folder, 'm.prn')).toMatchObject({
      lines: { 'm.prn:16': 0x10b },
      warnings: [expect.stringContaining('assemble again')],
    });
  });
});

it('reads sjasmplus', () => {
  const folder = fixture('sjasmplus');
  const { names, lines } = read(folder, 's.sld');
  expect(names).toEqual({ bdos: 5, start: 0x100, 'start.loop': 0x102, 'util.helper': 0x110, msg: 0x113 });
  expect(lines).toMatchObject({ 's.asm:10': 0x105, 's.asm:12': 0x109, 'u.asm:3': 0x111 });
  expect(read(folder, 's.sym').names).toEqual(names);
});

it.skipIf(!hasProgram('sdcc'))('reads SDCC', () => {
  const folder = compiled();
  const { names, lines, module } = read(folder, 'sum.cdb');
  expect(module.routines.map(({ name, line }) => `${name}:${line}`)).toEqual([
    'put:5',
    'add:9',
    'unused:15',
    'main:19',
  ]);
  expect(lines).toMatchObject({ 'crt0.s:5': 0x100, 'sum.c:19': names.main });
  expect(module.names).toContainEqual({ name: 'total', value: names.total, kind: 'data', bytes: 2, scalar: 'signed' });
  for (const file of ['sum.map', 'sum.noi'])
    expect(read(folder, file).names).toMatchObject({ _bdos: 0x106, _main: names.main, _total: names.total });
  expect(() => read(folder, 'sum.sym')).toThrow('sum.cdb');
});

it('finds a source whose name SDCC has changed, and tells of one that is missing', () => {
  const cdb = 'M:my_p\nL:C$my_p.c$2$1_0$1:100\nL:A$my-p$9:100\nL:C$gone.c$3$1_0$1:101\n';
  const { lines, warnings } = read(scratchFolder({ 'p.cdb': cdb, 'src/my-p.c': '', 'my-p.asm': '' }), 'p.cdb');
  expect([lines, warnings]).toEqual([{ 'my-p.c:2': 0x100, 'gone.c:3': 0x101 }, [expect.stringContaining('gone.c')]]);
});

describe('z88dk', () => {
  const map = `
__C_LINE_1_p_2ec                = $0000 ; addr, local, , p_c, , p.c:1
__C_LINE_3_p_2ec_3a_3amain      = $0120 ; addr, local, , p_c, code_compiler, p.c::main::0::1:3
__C_LINE_4_p_2ec_3a_3amain      = $0123 ; addr, local, , p_c, code_compiler, p.c::main::1::2\t:4
i_2                             = $0126 ; addr, local, , p_c, code_compiler, p.c::main::1::2:4
_main                           = $0120 ; addr, public, , p_c, code_compiler, p.c::main::0::1:3
_total                          = $0200 ; addr, public, , p_c, bss_compiler, p.c:1
loop                            = $0130 ; addr, local, , u, code_user, u.asm:8
l_mult                          = $0140 ; addr, public, , l_mult, code_l, /opt/z88dk/l_mult.asm:10
__head                          = $0100 ; const, public, def, , ,`;

  it("has the project's lines from the map", () => {
    const { names, lines, module } = read(scratchFolder({ 'p.map': map }), 'p.map');
    expect(names).toEqual({ _main: 0x120, _total: 0x200, loop: 0x130, l_mult: 0x140, __head: 0x100 });
    expect(lines).toEqual({ 'p.c:3': 0x120, 'p.c:4': 0x123, 'u.asm:8': 0x130 });
    expect([module.statements[1].length, module.routines]).toMatchObject([13, [{ name: 'main', line: 3 }]]);
  });

  it('is refused from before linking', () => {
    const folder = scratchFolder({ 'p.sym': 'loop = $0002 ; addr, local, , , , p.asm:3' });
    expect(() => read(folder, 'p.sym')).toThrow('give p.map');
  });
});

it.skipIf(!hasProgram('pasmo'))('reads pasmo', () => {
  const cwd = scratchFolder({ 'p.asm': ' org 100h\nstart: nop\nagain: jr again\n' });
  execFileSync('pasmo', ['p.asm', 'p.com', 'p.sym'], { cwd });
  expect(read(cwd, 'p.sym').names).toEqual({ start: 0x100, again: 0x101 });
});

it.skipIf(!hasProgram('ld65'))("reads the labels for VICE that cc65 writes, as the 6510's", () => {
  const cwd = scratchFolder({ 'v.s': 'start: jsr sub\nsub: rts\n', 'saved.vs': 'al C:c003 .sub\nbreak c003\n' });
  execFileSync('ca65', ['-g', 'v.s'], { cwd });
  execFileSync('ld65', ['-t', 'none', '-S', '0xc000', '-Ln', 'v.lbl', 'v.o'], { cwd });
  for (const file of ['v.lbl', 'saved.vs'])
    expect(read(cwd, file)).toMatchObject({ module: { space: '6510' }, names: { sub: 0xc003 } });
});

it('refuses a file that has none', () => {
  expect(() => read(scratchFolder({ 'a.txt': 'some words' }), 'a.txt')).toThrow('has no symbols');
});

it.each(['mac/j.prn', 'm80/m.prn', 'sjasmplus/s.sld'])('a damaged %s is refused, or stays within the 64K', (path) => {
  const [name, file] = path.split('/');
  const folder = fixture(name);
  const text = readFileSync(join(folder, file), 'utf8');
  const damage = fc.tuple(fc.nat(text.length), fc.nat(300), fc.string({ unit: fc.constantFrom(..."F0'|\n +:") }));
  const property = fc.property(damage, ([at, cut, put]) => {
    writeFileSync(join(folder, file), text.slice(0, at) + put + text.slice(at + cut));
    try {
      const { statements } = read(folder, file).module;
      return statements.every(({ address, length, line }) => address <= 0xffff && length >= 0 && line >= 1);
    } catch (error) {
      return error instanceof InputError;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});
