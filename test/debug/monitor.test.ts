import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { cli } from '../support/cli.ts';
import { maker } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';
import { FILES } from './guest.ts';
import { counter, fixture } from './programs.ts';

/** What each command answered. */
function monitor(commands: string[], cwd = scratchFolder(FILES), program = 'p') {
  const words = ['run', '--monitor', '--symbols', 'p.sym', '--report', '.report', program, 'b:note.txt'];
  const { stdout } = cli(words, { cwd, input: commands.join('\n') });
  return stdout.split(/\((?:\w{4}h|\$\w{4})\) .*\n/).slice(1);
}

it.each([
  ['z 2', /^0110h .* CALL inner/i],
  ['n', /^0103h /],
  ['z 3; ret', /^0113h /],
  ['until inner', /^0116h /],
  ['break inner; g; g', /#1.*\n0116h .* BC=02/],
  ['break inner; delete 1; x', /^3$/],
  ['watch store total; g', /store at 011Bh by the Z80/],
  ['watch store c:400 7e7; g', /by the 6510/],
  ['break switch; g', /^\$0\w{3} /m],
  ['break bdos 2; g', /BDOS 2 console output "3"/],
  ['> total 4; x', /^7$/],
  ['n; r a=0; z; r a=5; x', /^5$/],
  ['f 200 203 "ab"; m c:1200 1203', /0200h.* 61 62 61 62/],
  ['h 100 200 10 fb', /0113h/],
  ['d inner total', /0116h \$1116 {2}21 1B 01 .*LD HL,total/i],
  ['cpu 6510; d ffd2', /\$FFD2 .*JMP/],
  ['fcb', /B:NOTE\.TXT/],
  ['break switch; g; mailbox', /mailbox 3 show PETSCII \$33/],
  ['n; back 4; m total total', /011Bh \$111B {2}02/],
  ['n; back 4; > total 6; x', /^7$/],
  ['n; lastwrite total', /from 02 to 03, 4 steps back:\n0119h/],
  ['n; chis 2', /^.*DJNZ.*\n.*RET/],
  ['braek 100', /did you mean "break"/i],
  ['m nowhere', /"nowhere" is neither/],
  ['break inner if b == 1 && [total] > 1; g', /#1.*\n0116h .* BC=01/],
  ['watch store total if [total] == 3; g; p [total] + b * 10', /decimal 19/],
  ['break inner; g; bt', /^#0 0116h in INNER\n#1 0110h in OUTER\n#2 0100h in P.COM\n3$/],
  ['z 3; ret; back; backtrace', /^#0 011Ah in INNER\n#1 0110h/],
  ['z 4; m hl hl', /^011Bh/],
  ['z; d pc', /^010Eh/],
  ['m face face', /^011Bh/],
  ['> 200 de 0face', /0face is too large/],
  ['> 200 de b; m 200 201', /DE 0B/],
  ['break 100 if (a', /"\)" is missing/],
  ['break p.asm:3', /no lines of p.asm/],
  ['help watch', /load\|store/],
])('%s', (commands, answer) => {
  expect(monitor(commands.split('; ')).at(-1)).toMatch(answer);
});

it('stops on a line of a relocated listing, in 80 columns', () => {
  const words = ['run', '--monitor', '--symbols', 'm.prn', 'm'];
  const { stdout } = cli(words, { cwd: fixture('m80'), input: 'break inc.mac:3\nbreak loop\ng\ng\nbt\nq' });
  expect(stdout).toMatch(/^010Bh \$110B loop: CALL 013CH .*\nm.mac:13 {2}loop: call helper\n/m);
  expect(stdout).toContain('#0 0120h in inc1 at inc.mac:3\n#1 0110h in M.COM at m.mac:15\n');
  expect(Math.max(...stdout.split('\n').map(({ length }) => length))).toBe(80);
});

it('does not stop on a line in another program at the same address', () => {
  const words = ['boot', '--drive', 'B=.', '--monitor', '--symbols', 'count.prn', '-c', 'STAT', '-c', 'B:COUNT'];
  const { stdout } = cli(words, { cwd: counter(), input: 'break count.asm:5\ng\nq' });
  expect(stdout).toMatch(/A>B:COUNT\n#1: break at count.asm:5\n0100h/);
});

it('leaves the machine as it was after a mistyped command', () => {
  const answers = monitor([
    'r',
    'm 100 110',
    'r a=1 zz=2',
    '> 100 1 2 xyz',
    'f 100 110',
    'g nowhere',
    'z 0',
    'r',
    'm 100 110',
    'q',
  ]);
  expect(answers.slice(7, 9)).toEqual(answers.slice(0, 2));
});

it('changes no count, also by going back and forth', () => {
  const cwd = scratchFolder(FILES);
  const report = () => readFileSync(join(cwd, '.report'), 'utf8');
  cli(['run', '--report', '.report', 'p', 'b:note.txt'], { cwd });
  const plain = report();
  monitor(['z 400', 'back 900', 'z 100', 'chis', 'x'], cwd);
  expect(report()).toBe(plain);
});

it('does not write a file again when it redoes the steps that wrote it', () => {
  const cwd = scratchFolder({ ...FILES, 'make.com': maker('NEW     DAT') });
  const answers = monitor(['break bdos 14', 'g', 'stopwatch', 'back 100000', 'g', 'stopwatch', 'x'], cwd, 'make');
  expect([answers[5], statSync(join(cwd, 'new.dat')).size]).toEqual([answers[2], 128]);
});
