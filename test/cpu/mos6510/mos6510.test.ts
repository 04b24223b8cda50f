import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { assembleText } from '../../../roms/assembler/assemble.ts';
import { disassemble6510 } from '../../../src/cpu/mos6510/disassembler.ts';
import { OPCODES } from '../../../src/cpu/mos6510/opcodes.ts';
import { hasMaterial, material } from '../../support/material.ts';
import { bare6510 } from './rig.ts';

function stepped(source: string, steps: number, setUp = (_: ReturnType<typeof bare6510>) => {}) {
  const rig = bare6510([0xd0, 0xd1]);
  const symbols = rig.load(source);
  rig.cpu.s = 0xff;
  rig.ram.set([0x00, 0x90, 0, 0, 0x00, 0x80], 0xfffa);
  setUp(rig);
  for (let step = 0; step < steps; step++) rig.cpu.step();
  return { ...rig, symbols };
}

describe('arithmetic', () => {
  const bcd = (value: number) => Math.floor(value / 10) * 16 + (value % 10);

  test.each([
    ['adc', (left: number, right: number, carry: number) => left + right + carry],
    ['sbc', (left: number, right: number, carry: number) => left + 99 - right + carry],
  ])('decimal %s is right for all pairs of numbers', (mnemonic, total) => {
    const { cpu, ram, load } = bare6510();
    load(` ${mnemonic} #0`);
    const wrong = [];
    for (let index = 0; index < 20_000; index++) {
      const [left, right, carry] = [index % 100, Math.floor(index / 100) % 100, Math.floor(index / 10_000)];
      Object.assign(cpu, { pc: 0x200, a: bcd(left), p: 0x08 | carry });
      ram[0x201] = bcd(right);
      cpu.step();
      const sum = total(left, right, carry);
      if (cpu.a !== bcd(sum % 100) || (cpu.p & 1) !== Math.floor(sum / 100)) wrong.push([left, right, carry]);
    }
    expect(wrong).toEqual([]);
  });

  test('an undocumented opcode does both of its halves', () => {
    const { cpu, ram } = stepped(' lda #$40\n db $c7, $10 ; DCP', 2, ({ ram }) => ram.fill(0x41, 0x10, 0x11));
    expect([ram[0x10], cpu.p & 0x83, cpu.cycles]).toEqual([0x40, 0x03, 7]);
  });
});

describe('cycles', () => {
  test.each([
    [' ldx #1\n lda $3000,x', 6],
    [' ldx #1\n lda $30ff,x', 7],
    [' ldx #1\n sta $3000,x', 7],
    [' ldx #1\n inc $3000,x', 9],
    [' ldx #1\n beq $', 4],
    [' ldx #1\n bne $', 5],
    [' ldx #1\n bne $1f0', 6],
    [' jsr .routine\n.routine: rts', 12],
  ])('%j takes %i', (source, cycles) => {
    expect(stepped(`start:\n${source}`, 2).cpu.cycles).toBe(cycles);
  });

  test('chips see the extra accesses, each in its cycle', () => {
    const { accesses } = stepped(' ldx #$20\n inc $d0f0,x', 2, ({ ram }) => ram.fill(7, 0xd110, 0xd111));
    expect(accesses).toEqual([
      [6, 0xd010, 0, 'read'],
      [7, 0xd110, 7, 'read'],
      [8, 0xd110, 7, 'write'],
      [9, 0xd110, 8, 'write'],
    ]);
  });

  test('counts stay exact beyond 32 bits', () => {
    const { cpu } = stepped(' jmp $', 0);
    cpu.loadState({ ...cpu.saveState(), cycles: 2 ** 40 });
    cpu.run(2 ** 40 + 100);
    expect(cpu.cycles).toBe(2 ** 40 + 102);
  });
});

describe('interrupts', () => {
  const withIrq = ({ cpu }: ReturnType<typeof bare6510>) => {
    cpu.irqDueCycle = 0;
  };
  const stacked = (ram: Uint8Array) => ({ status: ram[0x1fd], address: ram[0x1fe] | (ram[0x1ff] << 8) });

  test('a masked IRQ waits until one instruction after CLI', () => {
    const { cpu, ram } = stepped(' nop\n cli\n nop\n nop', 4, withIrq);
    expect([cpu.pc, cpu.cycles, stacked(ram)]).toEqual([0x8000, 13, { status: 0x20, address: 0x203 }]);
  });

  test('an IRQ gets in between CLI and SEI, and stacks the mask as set', () => {
    const { cpu, ram } = stepped(' cli\n sei\n nop', 0, withIrq);
    cpu.run(5);
    expect([cpu.pc, stacked(ram)]).toEqual([0x8000, { status: 0x24, address: 0x202 }]);
  });

  test('RTI unmasks at once', () => {
    const { cpu } = stepped(' rti', 0, withIrq);
    cpu.run(7);
    expect([cpu.pc, cpu.cycles]).toEqual([0x8000, 13]);
  });

  test('an NMI ignores the mask, and comes once', () => {
    const { cpu } = stepped(' nop\n nop', 3, ({ cpu, ram }) => {
      cpu.nmiDueCycle = 1;
      ram[0x9000] = 0xea;
    });
    expect(cpu.pc).toBe(0x9001);
  });

  test('BRK skips a byte and stacks the break flag', () => {
    const { cpu, ram } = stepped(' brk', 1);
    expect([cpu.pc, stacked(ram)]).toEqual([0x8000, { status: 0x34, address: 0x202 }]);
  });
});

test('JMP () takes its high byte from the same page', () => {
  const { cpu } = stepped(' jmp ($30ff)', 1, ({ ram }) => ram.fill(0x12, 0x3000, 0x3100));
  expect(cpu.pc).toBe(0x1212);
});

test('SHX stores X AND the next page, and goes to that page of the result when it crosses one', () => {
  const { ram } = stepped(' ldx #$1c\n ldy #2\n db $9e, $00, $34, $9e, $ff, $34', 4);
  expect([ram[0x3402], ram[0x1401], ram[0x3501]]).toEqual([0x14, 0x14, 0]);
});

test('a JAM holds the processor until a reset', () => {
  const { cpu } = stepped(' nop\n db $02', 5);
  expect([cpu.jammed, cpu.pc]).toEqual([true, 0x201]);
  cpu.reset();
  expect(cpu.jammed).toBe(false);
});

test('a watch reports each JSR and JMP to it', () => {
  const { cpu, reached, symbols } = stepped(' jsr target\n jmp target\ntarget: rts', 0);
  cpu.watch(symbols.target);
  cpu.run(15);
  expect(reached).toEqual([symbols.target, symbols.target]);
});

test('each documented instruction disassembles to text that assembles to it', () => {
  OPCODES.forEach(({ documented }, opcode) => {
    if (!documented) return;
    const bytes = [opcode, 0x92, 0x34];
    const { text, length } = disassemble6510((address) => bytes[address - 0x200], 0x200);
    expect([...assembleText(` cpu 6510\n org $200\n ${text}`).bytes], text).toEqual(bytes.slice(0, length));
  });
});

test.skipIf(!hasMaterial)("Klaus Dormann's functional test ends at its success trap", () => {
  const { cpu, ram } = bare6510();
  ram.set(readFileSync(material('cpu/6502_functional_test.bin')));
  cpu.pc = 0x400;
  cpu.run(100_000_000);
  expect(cpu.pc).toBe(0x3469);
});
