import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SLICE_T_STATES } from '../../src/cpu/z80/z80.ts';
import { type ExpressDesk, Turn } from '../../src/machine/express/desk.ts';
import type { Machine } from '../../src/machine/machine.ts';
import { withoutWebAssembly } from '../support/no-webassembly.ts';
import { bareMachine, NO_LIMITS, stores, TO_Z80 } from './rig.ts';

const COMMAND = 0x0900;
const WATCH = 0x80;

/** Serves turns of varying length under a timer's IRQs and NMIs, and banks the KERNAL in and out as the 52K system does. */
const server = (irqCycles: number, nmiCycles: number, screen: number) => `
${stores([0xd011, screen])}
${stores([0xfffe, 0x80], [0xffff, 2], [0xfffa, 0xa0], [0xfffb, 2], [1, 0x35], [0, 0x2f])}
${stores([0xdc04, irqCycles & 0xff], [0xdc05, irqCycles >> 8], [0xdc0d, 0x81], [0xdc0e, 0x11], [0xdc02, 0xff])}
${stores([0xdd04, nmiCycles & 0xff], [0xdd05, nmiCycles >> 8], [0xdd0d, 0x81], [0xdd0e, 0x11])}
turn:
${stores([0xde00, 0])} nop
 inc 1
 cli
 lda $0901
 and #15
 tax
.work: inc $0a00,x
 dex
 bpl .work
 sei
 lda $0901
 cmp #77
 beq .keep
 dec 1
 jmp turn
.keep:
${stores([0xde00, 0])} nop
 dec 1
 jmp turn
 org $280
irq: inc $0b00
 bit $dc0d
 bpl .other
 inc $0b02
.other:
 rti
 org $2a0
nmi: inc $0b01
 bit $dd0d
 rti`;

/** Sends a byte for each turn, with now and then another command, and glances at the keyboard between. */
const CLIENT = `
 jp start
start: ld sp,$4000
next: inc e
 ld c,e
 call ${WATCH}
 ld hl,($cc00)
 ld bc,$cc01
 in a,(c)
 add a,h
 add a,d
 ld hl,$d000
 add a,(hl)
 ld d,a
 ld a,e
 and 63
 jr nz,next
 ld a,e
 ld bc,$cc00
 out (c),a
 jr next
 org ${WATCH}
 ld a,c
 ld ($f901),a
 and 31
 cp 1
 sbc a,a
 ld ($f900),a
 ld bc,$ce01
 out (c),c
 nop
 ret`;

/** Command 0 is a timed turn, and any other is reported. */
function deskWith(listeners: Partial<ExpressDesk> = {}): ExpressDesk {
  const turnCode = { start: 0, length: 0x100 };
  return {
    commandAddress: COMMAND,
    turnKinds: Uint8Array.of(Turn.timed),
    ration: 0,
    callKinds: new Uint8Array(),
    probedStretches: [],
    order: () => ({
      turns: Turn.timed,
      turnCode,
      passesGlances: true,
      rationLeft: 0,
      loggedWatch: WATCH,
      calls: undefined,
    }),
    watchPassed() {},
    turnBegan() {},
    turnLeftOpen() {},
    glanced() {},
    probed() {},
    called() {},
    ...listeners,
  };
}

function play({ irqCycles, nmiCycles, screen, video, cartridge, slices }, expedites: boolean) {
  const machine: Machine = bareMachine({ mos: server(irqCycles, nmiCycles, screen), z80: CLIENT, cartridge, video });
  const heard: (number | string)[] = [];
  let calls = 0;
  const desk = deskWith({
    watchPassed: (log, start, end) => heard.push(...log.subarray(start, end)),
    turnBegan: (command, tStates) => heard.push(`${command} at ${tStates}`),
  });
  machine.z80.watch(WATCH);
  machine.observer = {
    ...machine.observer,
    desk: expedites ? desk : undefined,
    z80Reached: () => heard.push(machine.z80.c),
    switchedTo(processor) {
      calls++;
      if (processor === '6510') desk.turnBegan(machine.memory.ram[COMMAND], machine.z80.tStates);
    },
  };
  const states = slices.map(([limit, amount], index) => {
    if (index % 3 === 1) machine.keyboard.press(index);
    else machine.keyboard.releaseAll();
    const now = {
      elapsedCycles: machine.elapsedCycles,
      z80TStates: machine.z80.tStates,
      cpu6510Cycles: machine.cpu6510.cycles,
    };
    const outcome = machine.run({ ...NO_LIMITS, [limit]: now[limit] + amount });
    const { memory, ...rest } = machine.saveState();
    return { outcome, ...rest, heard: heard.length, ram: Buffer.from(memory.ram).toString('latin1') };
  });
  return { result: { states, heard }, calls };
}

describe('express turns', () => {
  test('end every run as the handlers alone would, and spare the observer most calls', () => {
    const scenario = fc.record({
      irqCycles: fc.oneof(fc.integer({ min: 260, max: 600 }), fc.integer({ min: 100, max: 40_000 })),
      nmiCycles: fc.integer({ min: 3000, max: 60_000 }),
      screen: fc.constantFrom(0x0b, 0x1b, 0x1f),
      video: fc.constantFrom('ntsc', 'pal'),
      cartridge: fc.constantFrom('standard', 'iorq'),
      slices: fc.array(fc.tuple(fc.constantFrom(...Object.keys(NO_LIMITS)), fc.integer({ min: 1, max: 60_000 })), {
        minLength: 10,
        maxLength: 12,
      }),
    });
    const calls = { plain: 0, express: 0 };
    const property = fc.property(scenario, (each) => {
      const plain = withoutWebAssembly(() => play(each, false));
      const express = play(each, true);
      expect(express.result).toEqual(plain.result);
      calls.plain += plain.calls;
      calls.express += express.calls;
    });
    fc.assert(property, { seed: 6510, numRuns: 40, endOnFailure: true });
    expect(calls.plain).toBeGreaterThan(5000);
    expect(calls.express).toBeLessThan(calls.plain / 2);
  });

  test('are served when the hand-over ends just with one of the slices into which the Z80 cuts a run', () => {
    const [roundTStates, otherTStates] = [66, 70];
    const z80 = `
 jp start
start: ld sp,$4000
 ld bc,$ce01
turn: out (c),c
 nop
 ld de,${(SLICE_T_STATES - otherTStates) / roundTStates}
wait: ex (sp),hl
 ex (sp),hl
 nop
 dec de
 ld a,d
 or e
 jp nz,wait
 ds 8
 jr turn`;
    const machine = bareMachine({ mos: `turn:${TO_Z80} inx\n jmp turn`, z80, engine: 'interpreter' });
    machine.observer = { ...machine.observer, desk: deskWith() };
    machine.run({ ...NO_LIMITS, z80TStates: 3.5 * SLICE_T_STATES });
    expect(machine.cpu6510.x).toBe(4);
  });
});
