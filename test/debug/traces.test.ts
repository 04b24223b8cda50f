import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { cli } from '../support/cli.ts';
import { lacks, SYSTEMS, systemDisk, withFiles } from '../support/guest.ts';
import { scratchFolder } from '../support/scratch.ts';
import { FILES } from './guest.ts';

describe.for(SYSTEMS)('under the %s system', (system) => {
  function bootWith(...options: string[]) {
    const cwd = scratchFolder({ ...FILES, 'a.d64': withFiles(systemDisk(system), { 'P.COM': FILES['p.com'] }) });
    const run = cli(['boot', 'a.d64', '-c', 'P', '--report', 'report', '--symbols', 'p.sym', ...options], { cwd });
    const read = (name: string) => readFileSync(join(cwd, name), 'utf8');
    return { ...run, read, report: JSON.parse(read('report')) };
  }

  it.skipIf(lacks(system)).each([
    ['bdos', /^ +\d+\.\d{6} BDOS 15 open file P\.COM -> ok/m],
    ['bios', /mailbox.*read.*track 3/i],
    ['disk', /drive 8 read unit 0 track 3 sector 0 -> 00, OK/],
    ['cpu', /0119h \$1119 {2}34 +INC \(HL\)/],
  ])('--trace %s tells what happens, and changes nothing', (kind, line) => {
    const [plain, traced] = [bootWith(), bootWith('--trace', kind)];
    expect(line.test(traced.stderr)).toBe(true);
    expect([traced.stdout, traced.report]).toEqual([plain.stdout, plain.report]);
  });

  it.skipIf(lacks(system))("the profile is exact, and its total is the report's", () => {
    const { read, report } = bootWith('--profile', 'table');
    expect(report).toEqual(bootWith().report);
    expect(read('table')).toContain(`Z80: ${report.z80TStates} T-states. 6510: ${report.cpu6510Cycles} cycles`);
    const [inner, outer] = [3 * (10 + 11 + 10), 7 + 3 * 17 + 13 + 13 + 8 + 10];
    expect(read('table')).toMatch(new RegExp(` ${inner} .*% +${inner} .*% +3 {2}program +inner`, 'i'));
    expect(read('table')).toMatch(new RegExp(` ${outer} .*% +${outer + inner} .*% +1 {2}program +outer`, 'i'));
  });

  it.skipIf(lacks(system))('a .cpuprofile is a tree whose samples fill the run', () => {
    const { read, report } = bootWith('--profile', 'p.cpuprofile');
    const { nodes, samples, timeDeltas, endTime } = JSON.parse(read('p.cpuprofile'));
    const sum = (values: number[]) => values.reduce((a, b) => a + b);
    expect(sum(nodes.map(({ tStates }) => tStates))).toBe(report.z80TStates + 2 * report.cpu6510Cycles);
    expect([sum(timeDeltas), timeDeltas.length]).toEqual([endTime, samples.length]);
    expect(nodes.flatMap(({ children }) => children).sort((a, b) => a - b)).toEqual(nodes.slice(1).map(({ id }) => id));
  });
});

describe.each(['48', '52', '60'])('run in %sK', (memory) => {
  function runWith(...options: string[]) {
    const cwd = scratchFolder({ ...FILES, 'count.com': FILES['p.com'] });
    const words = ['--memory', memory, '--report', 'report', '--profile', 'table', '--symbols', 'p.sym', ...options];
    const { stderr } = cli(['run', ...words, 'count'], { cwd });
    const { z80TStates, cpu6510Cycles } = JSON.parse(readFileSync(join(cwd, 'report'), 'utf8'));
    const rows = readFileSync(join(cwd, 'table'), 'utf8').split('routine\n')[1].trimEnd().split('\n');
    expect(rows.reduce((sum, row) => sum + Number.parseInt(row, 10), 0)).toBe(z80TStates + 2 * cpu6510Cycles);
    return { trace: stderr.trimEnd().split('\n'), routines: rows.map((row) => row.slice(52).replace(/ +/, ' ')) };
  }

  it('shows the program, and the system by its calls', () => {
    const { trace, routines } = runWith('--trace', 'cpu');
    expect([trace.length, trace[0], trace.at(-1)]).toEqual([
      24,
      expect.stringMatching(/0100h .*CALL OUTER/),
      expect.stringContaining('BDOS 2 console output "3"'),
    ]);
    expect(routines).toEqual([
      'BDOS BDOS 2 console output',
      'program OUTER',
      'program INNER',
      'program COUNT.COM',
      'system (before the program)',
      'system (after the program)',
    ]);
  });

  it('shows all with --system', () => {
    const { trace, routines } = runWith('--system', '--trace', 'bdos');
    expect(trace.join('\n')).toMatch(/BDOS 20 read sequential COUNT.COM .* -> ok/);
    expect(routines.filter((routine) => routine.startsWith('program')).sort()).toEqual([
      'program COUNT.COM',
      'program INNER',
      'program OUTER',
    ]);
    expect(routines).toContain('BIOS BIOS CONOUT');
  });
});
