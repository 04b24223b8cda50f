import { describe, expect, test } from 'vitest';
import { c64, describeBothKernals, K } from './rig.ts';

const [END, REM, LOAD, POKE, PRINT, SYS, FOR] = '\x80\x8f\x93\x97\x99\x9e\x81';
const word = (value) => String.fromCharCode(value & 0xff, value >> 8);

/** A program file with the lines 10, 20 and so on. */
function program(...lines) {
  let file = word(0x801);
  for (const [index, line] of lines.entries()) {
    file += `${word(0x801 + file.length + line.length + 3)}${word(10 * index + 10)}${line}\0`;
  }
  return `${file}\0\0`;
}

function withProgram(kernal, ...lines) {
  const computer = c64(kernal);
  computer.drive.save('P', program(...lines));
  computer.command('LOAD"P",8');
  return computer;
}

describeBothKernals('the READY prompt', (kernal) => {
  test.each([
    ['POKE 49152,200:PRINT PEEK(49152)', [' 200', '', 'READY.']],
    ['P\xcf2,7:?P\xc5(2);PEEK((2))', [' 7  7', '', 'READY.']],
    ['POKE 2,3:POKE 3,0:PRINT PEEK(PEEK(2))', [' 0', '', 'READY.']],
    ['POKE 2,256', ['', '?ILLEGAL QUANTITY  ERROR', 'READY.']],
    ['SYS 65536', ['', '?ILLEGAL QUANTITY  ERROR', 'READY.']],
    ['POKE 2', ['', '?SYNTAX  ERROR', 'READY.']],
    ['LOAD"NONE",8', ['', 'SEARCHING FOR NONE', '?FILE NOT FOUND  ERROR', 'READY.']],
    ['LOAD"*",11', ['', 'SEARCHING FOR *', '?DEVICE NOT PRESENT  ERROR', 'READY.']],
    ['LOAD"",8', ['', '?MISSING FILE NAME  ERROR', 'READY.']],
    ['POKE 780,65:SYS 65490', ['A', 'READY.']],
    ['RUN', ['', 'READY.']],
  ])('%s', (line, answer) => {
    expect(c64(kernal).command(line)).toEqual(answer);
  });

  test('loads and lists the directory', () => {
    const { command } = withProgram(kernal, REM);
    expect(command('LOAD"$",8')).toEqual(['', 'SEARCHING FOR $', 'LOADING', 'READY.']);
    expect(command('LIST')).toEqual([
      '',
      '0 "TEST            " ID 2A',
      '1    "P"                PRG',
      '663 BLOCKS FREE.',
      'READY.',
    ]);
  });

  test('lists ranges, and forgets on NEW', () => {
    const { command } = withProgram(kernal, `${FOR}I\xb21\xa49`, `${PRINT}\xc7(\xff)\xcb`, END);
    const lines = ['10 FORI=1TO9', '20 PRINTCHR$(π)GO', '30 END'];
    const listed = (range) => command(`LIST${range}`).filter((row) => /^\d/.test(row));
    expect(['', '20', '-20', '20-'].map(listed)).toEqual([lines, [lines[1]], lines.slice(0, 2), lines.slice(1)]);
    command('NEW');
    expect(listed('')).toEqual([]);
  });

  test('runs a program, which may chain to another', () => {
    const { command, drive, ram } = withProgram(kernal, `${POKE}49152,96:${REM}:${FOR}`, `${LOAD}"Q",8`);
    drive.save('Q', program(`${SYS}(49152):${POKE}2,5:${END}`, `${POKE}2,6`));
    expect(command('RUN')).toEqual(['', 'READY.']);
    expect(ram[2]).toBe(5);
  });

  test('loads to the address in the file when asked to', () => {
    const { command, drive, ram } = c64(kernal);
    drive.save('M', '\x00\xc0AB');
    command('LOAD"M",8,1');
    expect([ram[0xc000], ram[0xc001]]).toEqual([0x41, 0x42]);
  });

  test('takes a line that was edited on the screen', () => {
    const { command, type, ram } = c64(kernal);
    command('POKE 2,15');
    type(`\x13${'\x1d'.repeat(8)}\x942\r`);
    expect(ram[2]).toBe(125);
  });

  test('STOP with RESTORE leaves an endless loop', () => {
    const { machine, poke, frames, settle, rows } = c64(kernal);
    poke(0xc000, 0x4c, 0x00, 0xc0);
    poke(K.CURSOR_HIDDEN, 1);
    machine.cpu6510.pc = 0xc000;
    machine.keyboard.press(0x3f);
    machine.pressRestore();
    frames(1);
    machine.keyboard.releaseAll();
    settle();
    expect(rows()).toEqual(['', 'READY.']);
  });
});

describe('the bundled shell', () => {
  const NEEDS_BASIC = ['', '?NEEDS A BASIC ROM', 'START C64CPM WITH --ROMS FOLDER', 'READY.'];

  test.each(['PRINT "HI"', 'PRINT 1+1', '10 PRINT', 'A=1', 'SAVE"X",8', 'POKE 2,1+1', 'SYS 4*4096', '?PEEK(2)+1'])(
    'refuses %s and does no part of it',
    (line) => {
      const { command, ram } = c64();
      expect(command(line)).toEqual(NEEDS_BASIC);
      expect(ram[2]).toBe(0);
    },
  );

  test('names the line that needs BASIC', () => {
    expect(withProgram('bundled', REM, FOR).command('RUN')[1]).toBe('?NEEDS A BASIC ROM IN 20');
  });

  test('refuses brackets that the stack cannot hold', () => {
    const { command } = withProgram('bundled', `${SYS}${'('.repeat(200)}`);
    expect(command('RUN')[1]).toBe('?NEEDS A BASIC ROM IN 10');
  });

  test("starts the disk's first file when the port asks for it, but not after a software reset", () => {
    const { drive, settle, ram, rows } = c64('bundled', { autostart: true });
    drive.save('FIRST', program(`${POKE}49152,42:${SYS}64738`));
    settle();
    expect(ram[0xc000]).toBe(42);
    expect(rows()[1]).toContain('C64CPM');
  });

  test('says so when there is no file to start', () => {
    const { settle, rows } = c64('bundled', { autostart: true });
    settle();
    expect(rows()).toEqual(['', '?FILE NOT FOUND  ERROR', 'READY.']);
  });
});
