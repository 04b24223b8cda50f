import { describe, expect, test } from 'vitest';
import type { Machine } from '../../src/machine/machine.ts';
import type { MachineObserver } from '../../src/machine/observer.ts';
import {
  BASIC_BYTE,
  bareMachine,
  CHARACTER_BYTE,
  JAM,
  KERNAL_BYTE,
  NO_LIMITS,
  runFor,
  stores,
  TO_6510,
  TO_Z80,
} from './rig.ts';

const RAM = 0x11;
const IO = 0xf0;

function observe(machine: Machine, observer: Partial<MachineObserver>) {
  machine.observer = { ...machine.observer, ...observer };
}

describe('banking', () => {
  const probed = [0xa000, 0xd020, 0xe000];
  const mos = `${probed.map((address, index) => ` lda ${address}\n sta ${0x10 + index}\n`).join('')}${TO_Z80}`;
  const z80 = probed.map((address, index) => ` ld a,(${address - 0x1000})\n ld (${0xf020 + index}),a\n`).join('');

  test.each([
    [0x37, [BASIC_BYTE, IO, KERNAL_BYTE]],
    [0x36, [RAM, IO, KERNAL_BYTE]],
    [0x35, [RAM, IO, RAM]],
    [0x34, [RAM, RAM, RAM]],
    [0x33, [BASIC_BYTE, CHARACTER_BYTE, KERNAL_BYTE]],
    [0x32, [RAM, CHARACTER_BYTE, KERNAL_BYTE]],
    [0x31, [RAM, CHARACTER_BYTE, RAM]],
    [0x30, [RAM, RAM, RAM]],
  ])('with %i in the port, both processors see %j', (port, seen) => {
    const machine = bareMachine({ mos: stores([1, port], [0, 0x2f]) + mos, z80: `${z80} halt` });
    const { ram } = machine.memory;
    for (const address of probed) ram[address] = RAM;
    runFor(machine, 41);
    // Without I/O the 6510 cannot reach the switch.
    machine.io.write(0xde00, 0);
    expect(runFor(machine, 1000)).toBe('halted');
    expect([[...ram.subarray(0x10, 0x13)], [...ram.subarray(0x20, 0x23)]]).toEqual([seen, seen]);
    expect(probed.map((address) => machine.memory.peek(address))).toEqual(seen);
  });

  test('writes pass through ROM to RAM, but not through I/O', () => {
    const machine = bareMachine({
      mos: stores([0xe000, 1], [0xd020, 2], [0xd800, 0x73]) + TO_Z80,
      z80: ' ld a,4\n ld ($d001),a\n ld ($c021),a\n halt',
    });
    runFor(machine, 1000);
    const { ram } = machine.memory;
    expect([ram[0xe000], ram[0xe001], ram[0xd020], ram[0xd021], ram[0xd800]]).toEqual([1, 4, 0, 0, 0]);
    expect([0xd020, 0xd061, 0xd800].map((address) => machine.memory.peek(address))).toEqual([0xf2, 0xf4, 3]);
  });

  test('both processors share the colour RAM, which has four bits', () => {
    const machine = bareMachine({
      mos: `${stores([0xdbff, 0x7e])} inc $dbff\n${TO_Z80} ldx $d800\n ${JAM}`,
      z80: ` ld a,($cbff)\n sub $16\n ld ($c800),a\n${TO_6510}`,
    });
    runFor(machine, 1000);
    expect([machine.cpu6510.x, machine.io.colourRam[0x3ff], machine.io.colourRam[0]]).toEqual([9, 15, 9]);
  });

  test('the Z80 wraps round to the RAM under the port, and cannot change the banking', () => {
    const machine = bareMachine({ mos: TO_Z80, z80: ' ld hl,$30ff\n ld ($f000),hl\n ld a,($d000)\n halt' });
    runFor(machine, 1000);
    expect([...machine.memory.ram.subarray(0, 2), machine.z80.a]).toEqual([0xff, 0x30, KERNAL_BYTE]);
  });

  test('the Z80 follows the banking from turn to turn, also in code that it has run often', () => {
    const machine = bareMachine({
      mos: `${stores([1, 0x35], [0, 0x2f])}${TO_Z80}${stores([1, 0x36])}${TO_Z80} ${JAM}`,
      z80: `again: ld bc,0\n.read: ld a,($d000)\n djnz .read\n dec c\n jr nz,.read\n ld e,d\n ld d,a\n${TO_6510} jr again`,
    });
    machine.memory.ram[0xe000] = RAM;
    expect([machine.run(NO_LIMITS), machine.z80.e, machine.z80.d]).toEqual(['jammed', RAM, KERNAL_BYTE]);
  });

  test('with no BASIC ROM its place is RAM', () => {
    const machine = bareMachine({ roms: { kernal: new Uint8Array(0x2000), characters: new Uint8Array(0x1000) } });
    machine.memory.poke(0xa000, RAM);
    expect(machine.memory.peek(0xa000)).toBe(RAM);
  });

  test('IN and OUT are memory accesses at the port address', () => {
    const z80 = ' ld bc,$c020\n ld a,7\n out (c),a\n ld bc,$2000\n in d,(c)\n halt';
    const machine = bareMachine({ mos: TO_Z80, z80 });
    machine.memory.ram[0x3000] = RAM;
    runFor(machine, 1000);
    expect([machine.memory.peek(0xd020), machine.z80.d]).toEqual([0xf7, RAM]);
  });
});

describe('the cartridge with IORQ', () => {
  test('memory cycles see RAM under the chips and the KERNAL', () => {
    const z80 = ' ld a,($d000)\n ld ($c020),a\n ld ($ce00),a\n ld hl,($c020)\n halt';
    const machine = bareMachine({ cartridge: 'iorq', mos: TO_Z80, z80 });
    const { ram } = machine.memory;
    ram[0xe000] = RAM;
    expect(runFor(machine, 1000)).toBe('halted');
    expect([machine.z80.l, ram[0xd020], ram[0xde00], machine.memory.peek(0xd020)]).toEqual([RAM, RAM, RAM, IO]);
  });

  test('IN and OUT reach the chips and the switch', () => {
    const z80 = ' ld bc,$c020\n ld a,7\n out (c),a\n in d,(c)\n ld bc,$ce00\n out (c),a\n nop\n halt';
    const machine = bareMachine({ cartridge: 'iorq', mos: `${TO_Z80} ${JAM}`, z80 });
    expect(runFor(machine, 1000)).toBe('jammed');
    expect([machine.z80.d, machine.memory.ram[0xd020], machine.memory.ram[0xde00]]).toEqual([0xf7, 0, 0]);
  });
});

describe('the switch', () => {
  test('each processor resumes where it stopped; only bit 0 counts, anywhere in the page', () => {
    const machine = bareMachine({
      mos: `${stores([0xde00, 1], [0xde77, 0xfe])} inx\n${TO_Z80} inx\n ${JAM}`,
      z80: ` ld hl,$ceff\n ld (hl),0\n ld (hl),$81\n inc b\n${TO_6510}`,
    });
    const turns: unknown[] = [];
    observe(machine, { switchedTo: (processor) => turns.push([processor, machine.cpu6510.pc, machine.z80.pc]) });
    expect(machine.run(NO_LIMITS)).toBe('jammed');
    expect(turns).toEqual([
      ['z80', 0x20a, 0],
      ['6510', 0x20a, 7],
      ['z80', 0x210, 7],
      ['6510', 0x210, 13],
    ]);
  });

  test('the Z80 runs what the 6510 has written over its hot code', () => {
    const machine = bareMachine({
      mos: `${TO_Z80} inc $1004\n${TO_Z80} ${JAM}`,
      z80: `again: ld bc,0\n.spin: ld a,5\n djnz .spin\n dec c\n jr nz,.spin\n ld d,a\n${TO_6510} jr again`,
    });
    machine.run(NO_LIMITS);
    expect(machine.z80.d).toBe(6);
  });

  test('a reset selects the 6510, starts the Z80 anew and keeps the RAM and the counts', () => {
    const machine = bareMachine({ mos: ` inc $10\n${TO_Z80}`, z80: ' ld hl,$f011\n inc (hl)\n halt' });
    expect(machine.run(NO_LIMITS)).toBe('halted');
    const { elapsedCycles } = machine;
    machine.reset();
    expect([machine.activeProcessor, machine.elapsedCycles]).toEqual(['6510', elapsedCycles]);
    machine.run(NO_LIMITS);
    expect([...machine.memory.ram.subarray(0x10, 0x12)]).toEqual([2, 2]);
  });
});

describe('time', () => {
  const spinning = (control: number, z80: boolean, video: 'ntsc' | 'pal' = 'ntsc') =>
    bareMachine({ mos: `${stores([0xd011, control])}${z80 ? TO_Z80 : ''} jmp $`, z80: ' jp $', video });

  test('with the screen off, two T-states take one cycle', () => {
    const machine = spinning(0x0b, true);
    runFor(machine, 100_012);
    expect([machine.cpu6510.cycles, machine.z80.tStates, machine.elapsedCycles]).toEqual([12, 200_000, 100_012]);
  });

  test.each([
    ['ntsc', 65 * 263],
    ['pal', 63 * 312],
  ] as const)('both processors lose 43 cycles on each of the 25 bad lines of a %s frame', (video, frameCycles) => {
    for (const z80 of [false, true]) {
      const machine = spinning(0x1b, z80, video);
      runFor(machine, 100 * frameCycles);
      expect(machine.elapsedCycles - machine.cpu6510.cycles - machine.z80.tStates / 2).toBe(100 * 25 * 43);
    }
  });

  test('each limit ends the run at the first instruction boundary that reaches it', () => {
    const machine = spinning(0, true);
    expect([machine.run({ ...NO_LIMITS, cpu6510Cycles: 3 }), machine.cpu6510.cycles]).toEqual(['limit', 6]);
    expect([machine.run({ ...NO_LIMITS, z80TStates: 21 }), machine.z80.tStates]).toEqual(['limit', 30]);
    expect([machine.run({ ...NO_LIMITS, elapsedCycles: 32 }), machine.elapsedCycles]).toEqual(['limit', 32]);
    expect([machine.step(), machine.z80.tStates]).toEqual(['limit', 50]);
  });

  test('the Z80 can time itself with a CIA', () => {
    const machine = bareMachine({
      mos: stores([0xdd0e, 1]) + TO_Z80,
      z80: ' ld a,($cd04)\n ld e,a\n ld b,11\n djnz $\n ld a,($cd04)\n sub e\n neg\n halt',
    });
    machine.run(NO_LIMITS);
    expect(machine.z80.a).toBe((4 + 7 + 138 + 13) / 2);
  });
});

describe('interrupts', () => {
  const timer = (cia: number, cycles: number) =>
    stores([cia + 4, (cycles - 1) & 0xff], [cia + 5, (cycles - 1) >> 8], [cia + 13, 0x81], [cia + 14, 1]);

  test('CIA 1 interrupts once a period, bad lines or not', () => {
    const mos = `${stores([0xd011, 0x1b])}${timer(0xdc00, 1000)} cli\n jmp $\nirq: inx\n lda $dc0d\n rti`;
    const machine = bareMachine({ mos });
    runFor(machine, 200_500);
    expect(machine.cpu6510.x).toBe(200);
  });

  test('the raster interrupt comes on its line', () => {
    const mos = `${stores([0xd011, 0x1b], [0xd012, 200], [0xd019, 1], [0xd01a, 1])} cli\n jmp $\nirq: ldy $d012\n inx\n inc $d019\n rti`;
    const machine = bareMachine({ mos });
    runFor(machine, 10 * 65 * 263);
    expect([machine.cpu6510.x, machine.cpu6510.y]).toEqual([10, 200]);
  });

  test('the Z80 gets none, and the 6510 takes one when it resumes', () => {
    const machine = bareMachine({
      mos: `${timer(0xdc00, 500)} cli\n${TO_Z80} ${JAM}\nirq: inx\n lda $dc0d\n rti`,
      z80: ` im 1\n ei\n djnz $\n djnz $\n${TO_6510}`,
    });
    expect([machine.run(NO_LIMITS), machine.cpu6510.x]).toEqual(['jammed', 1]);
  });

  test.each([
    ['', 1],
    [' lda $dd0d\n', 10],
  ])('an NMI needs an edge: a handler with %j is called %i times', (acknowledge, calls) => {
    const machine = bareMachine({ mos: `${timer(0xdd00, 1000)} jmp $\nnmi: inx\n${acknowledge} rti` });
    runFor(machine, 10_500);
    machine.pressRestore();
    runFor(machine, 100);
    expect(machine.cpu6510.x).toBe(acknowledge === '' ? calls : calls + 1);
  });

  test('an NMI that came and went during the turn of the Z80 is taken after it', () => {
    const machine = bareMachine({
      mos: `${timer(0xdd00, 1000)}${TO_Z80} ${JAM}\nnmi: inx\n rti`,
      z80: ` ld b,200\n djnz $\n ld a,($cd0d)\n${TO_6510}`,
    });
    expect([machine.run(NO_LIMITS), machine.cpu6510.x]).toEqual(['jammed', 1]);
  });

  test('peeking acknowledges nothing', () => {
    const machine = bareMachine({ mos: `${timer(0xdc00, 100)} jmp $` });
    runFor(machine, 150);
    expect([machine.memory.peek(0xdc0d), machine.memory.peek(0xdc0d)]).toEqual([0x81, 0x81]);
  });
});

describe('the observer', () => {
  test('can stop the run at a switch, before the new processor runs', () => {
    const machine = bareMachine({ mos: TO_Z80 });
    observe(machine, { switchedTo: () => machine.stop() });
    expect([machine.run(NO_LIMITS), machine.activeProcessor, machine.z80.tStates]).toEqual(['stopped', 'z80', 0]);
    machine.stop();
    expect(machine.run(NO_LIMITS)).toBe('halted');
  });

  test('hears the Z80 read the keyboard, and no other register', () => {
    const z80 = ' ld a,($cc04)\n ld a,($cd01)\n ld a,($cc01)\n halt';
    const machine = bareMachine({ mos: stores([0xdc02, 0xff]) + TO_Z80, z80 });
    observe(machine, { z80ReadKeyboard: () => machine.stop() });
    machine.keyboard.press(0x3c);
    expect([machine.run(NO_LIMITS), machine.z80.pc, machine.z80.a]).toEqual(['stopped', 9, 0xef]);
  });
});
