import fc from 'fast-check';
import { expect, it } from 'vitest';
import { assembleText } from '../../../roms/assembler/assemble.ts';
import { Rs232Line } from '../../../src/devices/rs232/line.ts';
import { c64, describeBothKernals, K } from './rig.ts';

const FILE = 5;
const BAUD = { 300: 0x06, 1200: 0x08, 2400: 0x0a };
const PROGRAM = 0xc000;

function connected(kernal, control = BAUD[1200], command = 0, video = 'ntsc') {
  const rig = c64(kernal, { video });
  const sent: number[] = [];
  const line = new Rs232Line(rig.ram, (byte) => sent.push(byte));
  rig.machine.io.userPort = line;
  const opened = rig.open(FILE, 2, 0, String.fromCharCode(control, command));
  const supply = (bytes) => {
    line.supply(Uint8Array.from(bytes));
    rig.machine.io.followUserPort();
  };
  const takeAll = () => {
    const bytes: number[] = [];
    for (;;) {
      const { a } = rig.call(K.GETIN);
      if (rig.call(K.READST).a & K.NOTHING_RECEIVED) return bytes;
      bytes.push(a);
    }
  };
  const start = (source) => {
    rig.poke(PROGRAM, ...assembleText(` cpu 6510\n org ${PROGRAM}\n${source}`).bytes);
    rig.machine.cpu6510.pc = PROGRAM;
  };
  return { ...rig, line, sent, opened, supply, takeAll, start };
}

/** The levels of PA2 in the middle of each bit, as real equipment would see them. */
function sampleFrame(rig, baud, count) {
  const { machine } = rig;
  const level = () => (machine.io.cia2.outputA >> 2) & 1;
  while (level()) machine.step();
  const start = machine.elapsedCycles;
  return Array.from({ length: count }, (_, index) => {
    while (machine.elapsedCycles < start + ((index + 0.5) * machine.cyclesPerSecond) / baud) machine.step();
    return level();
  }).join('');
}

/** Equipment that keeps strict time, and sends these levels once. */
function strictSender(rig, levels, baud) {
  const { machine } = rig;
  const start = machine.elapsedCycles + 1000;
  rig.poke(K.EXPECTS_START_BIT, 1);
  const levelAt = (cycle) => levels[Math.floor(((cycle - start) * baud) / machine.cyclesPerSecond)] ?? '1';
  machine.io.userPort = {
    senseB: (cycle) => 0xfe | Number(levelAt(cycle)),
    nextFlagFall: (after) => (after < start ? start : Infinity),
    driveA() {},
    follow() {},
  };
  machine.io.followUserPort();
  rig.frames(4);
}

describeBothKernals('RS-232', (kernal) => {
  it('takes two pages from the top of memory, and gives them back', () => {
    const { opened, ram, call } = connected(kernal);
    expect(opened).toEqual({ a: 0xf0, x: 0, y: 0x9e, carry: true });
    expect([...ram.subarray(K.INPUT_BUFFER, K.INPUT_BUFFER + 4)]).toEqual([0, 0x9f, 0, 0x9e]);
    expect([...ram.subarray(K.RS232_CONTROL, K.BIT_CYCLES + 2)]).toEqual([8, 0, 0x46, 1, 0, 9, 0x54, 3]);
    expect(call(K.CLOSE, { a: FILE })).toEqual({ a: 0xf0, x: 0, y: 0xa0, carry: true });
    expect(ram[K.OPEN_COUNT]).toBe(0);
  });

  it.each([
    ['8 bits at 300 baud', 300, 0x00, 0x00, '0' + '11000011' + '1' + '0', 'ntsc'],
    ['8 bits at 1200 baud under PAL', 1200, 0x00, 0x00, '0' + '11000011' + '1' + '0', 'pal'],
    ['7 bits, even parity', 1200, 0x20, 0x60, '0' + '1100001' + '1' + '1' + '0', 'ntsc'],
    ['8 bits, odd parity', 1200, 0x00, 0x20, '0' + '11000011' + '1' + '1' + '0', 'ntsc'],
    ['8 bits and a space', 1200, 0x00, 0xe0, '0' + '11000011' + '0' + '1' + '0', 'ntsc'],
    ['5 bits, a mark and two stop bits', 1200, 0xe0, 0xa0, '0' + '11000' + '1' + '11' + '0', 'ntsc'],
  ])('sends %s', (_, baud, control, command, levels, video) => {
    const rig = connected(kernal, BAUD[baud] | control, command, video);
    rig.start(` ldx #${FILE}\n jsr ${K.CHKOUT}\n lda #$c3\n jsr ${K.CHROUT}\n jsr ${K.CHROUT}\nend: jmp end`);
    expect(sampleFrame(rig, baud, levels.length)).toBe(levels);
  });

  it.each([
    ['a byte', 0x00, 0x00, '0' + '11000011' + '1', 0xc3, 0],
    ['7 bits with the right parity', 0x20, 0x60, '0' + '1100001' + '1' + '1', 0x43, 0],
    ['the wrong parity', 0x20, 0x20, '0' + '1100001' + '1' + '1', 0x43, K.PARITY_ERROR],
    ['no stop bit', 0x00, 0x00, '0' + '11000011' + '0', 0xc3, K.FRAMING_ERROR],
    ['a break', 0x00, 0x00, '0'.repeat(12), 0, K.BREAK_RECEIVED],
  ])('receives %s', (_, control, command, levels, byte, status) => {
    const rig = connected(kernal, BAUD[1200] | control, command);
    rig.call(K.CHKIN, { x: FILE });
    strictSender(rig, levels, 1200);
    expect(rig.call(K.READST).a).toBe(status);
    expect(rig.takeAll()).toEqual([byte]);
  });

  it('has GETIN give 0 and CHRIN wait for a byte that is not 0', () => {
    const { call, supply } = connected(kernal);
    call(K.CHKIN, { x: FILE });
    expect(call(K.GETIN, { x: 7, y: 9 })).toEqual({ a: 0, x: 7, y: 9, carry: false });
    expect([call(K.READST).a, call(K.READST).a]).toEqual([K.NOTHING_RECEIVED, 0]);
    supply([0, 65]);
    expect(call(K.CHRIN).a).toBe(65);
  });

  it('loses nothing while the buffer is full or the port is not listened to', () => {
    const { call, supply, frames, takeAll } = connected(kernal);
    const bytes = Array.from({ length: 300 }, (_, index) => index & 0xff);
    supply(bytes);
    frames(5);
    call(K.CHKIN, { x: FILE });
    frames(250);
    const first = takeAll();
    frames(50);
    expect([...first, ...takeAll()]).toEqual(bytes);
  });

  it('loses nothing if the port is closed in the middle of a byte', () => {
    for (const cycles of [0, 150, 500, 2000, 5000, 6500]) {
      const { call, supply, frames, takeAll, open, machine } = connected(kernal);
      call(K.CHKIN, { x: FILE });
      supply([70, 71]);
      const [end, { pc }] = [machine.elapsedCycles + cycles, machine.cpu6510];
      while (machine.elapsedCycles < end || machine.cpu6510.pc !== pc) machine.step();
      call(K.CLOSE, { a: FILE });
      frames(1);
      open(FILE, 2, 0, String.fromCharCode(BAUD[1200], 0));
      call(K.CHKIN, { x: FILE });
      frames(3);
      expect([cycles, ...takeAll()]).toEqual([cycles, 70, 71]);
    }
  });

  it('sends nothing between the interrupt being enabled and the KERNAL noting that', () => {
    const { poke, supply, frames, line } = connected(kernal);
    poke(K.CIA2 + K.CIA_INTERRUPTS, K.INTERRUPTS_ON | K.AWAITING_START);
    supply([1]);
    frames(2);
    expect(line.backlog).toBe(1);
  });

  it("keeps strict time for a program's own driver, which reads no start bit", () => {
    const { call, supply, frames, start, ram } = connected(kernal);
    call(K.CHKIN, { x: FILE });
    start(` lda #lo(nmi)\n sta $0318\n lda #hi(nmi)\n sta $0319\n lda #$0b\n sta $d011\nend: jmp end
      nmi: ldy #8\n ldx #80\nhalf: dex\n bne half
      next: ldx #167\nwait: dex\n bne wait\n lda $dd01\n lsr a\n ror $02\n dey\n bne next\n rti`);
    frames(3);
    supply([0x4d]);
    frames(1);
    expect(ram[2]).toBe(0x4d);
  });

  it('takes turns in half duplex', () => {
    const { call, supply, frames, takeAll, sent } = connected(kernal, BAUD[1200], K.HALF_DUPLEX | K.HANDSHAKE);
    call(K.CHKIN, { x: FILE });
    supply([1, 2]);
    frames(3);
    expect(takeAll()).toEqual([1, 2]);
    call(K.CHKOUT, { x: FILE });
    call(K.CHROUT, { a: 3 });
    frames(3);
    expect(sent).toEqual([3]);
  });

  it('echoes any bytes in any format', () => {
    const speeds = kernal === 'bundled' ? [300, 1200, 2400] : [300, 1200];
    const formats = fc.tuple(fc.constantFrom(...speeds), fc.nat(7), fc.nat(7), fc.nat(1));
    const property = fc.property(formats, fc.uint8Array({ maxLength: 40, size: 'max' }), (format, bytes) => {
      const [baud, framing, parity, handshake] = format;
      const rig = connected(kernal, BAUD[baud] | (framing << 5), (parity << 5) | handshake);
      rig.start(` ldx #${FILE}\n jsr ${K.CHKOUT}\n ldx #${FILE}\n jsr ${K.CHKIN}
        next: jsr ${K.GETIN}\n tax\n jsr ${K.READST}\n and #8\n bne next\n txa\n jsr ${K.CHROUT}\n jmp next`);
      rig.supply(bytes);
      rig.frames(((bytes.length + 3) * 30 * 60) / baud);
      expect(rig.sent).toEqual([...bytes].map((byte) => byte & (0xff >> (framing & 3))));
    });
    fc.assert(property, { seed: 1984, numRuns: Number(process.env.RUNS ?? 25) });
  });
});
