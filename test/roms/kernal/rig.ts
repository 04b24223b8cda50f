import { readFileSync } from 'node:fs';
import { describe } from 'vitest';
import { assembleFile } from '../../../roms/assembler/assemble.ts';
import { screenRows } from '../../../src/console/screen-codes.ts';
import { Printer } from '../../../src/devices/printer.ts';
import { Machine } from '../../../src/machine/machine.ts';
import { driveRig } from '../../devices/rig.ts';
import { hasMaterial, material, projectPath } from '../../support/material.ts';

const ours = assembleFile(projectPath('roms/kernal/main.asm'));

/** The jump table and the variables by name. They are the same in both KERNALs. */
export const K = ours.symbols;

const CALLER = 0xcff0;
const NAME_BUFFER = 0xcf00;
const FRAME_CYCLES = 17045;
const PATIENCE_FRAMES = 1200;

type Kernal = 'bundled' | 'commodore';

/** The same tests for our KERNAL and for Commodore's, which shows that they expect the right thing. */
export function describeBothKernals(title: string, tests: (kernal: Kernal) => void) {
  describe(title, () => tests('bundled'));
  describe.skipIf(!hasMaterial)(`${title}, with Commodore's ROMs`, () => tests('commodore'));
}

function romsOf(kernal: Kernal) {
  const characters = new Uint8Array(4096);
  if (kernal === 'bundled') return { kernal: ours.bytes, basic: undefined, characters };
  const read = (name) => new Uint8Array(readFileSync(material(`roms/${name}.bin`)));
  return { kernal: read('kernal-901227-03'), basic: read('basic-901226-01'), characters };
}

export const codesOf = (text: string) => Array.from(text, (character) => character.charCodeAt(0));

const statesAtReady = new Map();

/** A C64 with a formatted disk and a printer. It stands at READY, unless it is to start the disk by itself. */
export function c64(kernal: Kernal = 'bundled', { video = 'ntsc', autostart = false } = {}) {
  const drive = driveRig();
  const paper: string[] = [];
  drive.bus.attach(4, new Printer((text) => paper.push(text)));
  const machine = new Machine({ roms: romsOf(kernal), video, engine: 'interpreter', bus: drive.bus, autostart });
  const { cpu6510: cpu, memory } = machine;
  const { ram } = memory;

  const runCycles = (cycles) =>
    machine.run({ elapsedCycles: machine.elapsedCycles + cycles, z80TStates: Infinity, cpu6510Cycles: Infinity });
  const frames = (count) => runCycles(count * FRAME_CYCLES);
  const poke = (address, ...bytes) => {
    for (const [offset, byte] of bytes.entries()) memory.poke(address + offset, byte);
  };
  const waitsForKey = () => ram[K.CURSOR_HIDDEN] === 0 && ram[K.KEY_COUNT] === 0 && ram[K.OUTPUT_DEVICE] === 3;
  const settle = () => {
    for (let frame = 0; frame < PATIENCE_FRAMES; frame++) {
      frames(1);
      if (waitsForKey()) return;
    }
    throw new Error('the C64 never waited for a key');
  };

  /** Calls a routine, with the cursor off, and gives the registers that it returns. */
  const call = (address, { a = 0, x = 0, y = 0, carry = false } = {}) => {
    poke(CALLER, 0x20, address & 0xff, address >> 8, 0x4c, (CALLER + 3) & 0xff, CALLER >> 8);
    ram[K.CURSOR_HIDDEN] = 1;
    Object.assign(cpu, { pc: CALLER, s: 0xf0, a, x, y, p: 0x20 | Number(carry) });
    const startCycles = cpu.cycles;
    while (cpu.pc !== CALLER + 3) {
      machine.step();
      if (cpu.cycles - startCycles > PATIENCE_FRAMES * FRAME_CYCLES) throw new Error('the routine never returned');
    }
    return { a: cpu.a, x: cpu.x, y: cpu.y, carry: (cpu.p & 1) !== 0 };
  };
  const print = (text) => {
    for (const a of codesOf(text)) call(K.CHROUT, { a });
  };
  const name = (file, device, secondary, text = '') => {
    poke(NAME_BUFFER, ...codesOf(text));
    call(K.SETLFS, { a: file, x: device, y: secondary });
    call(K.SETNAM, { a: text.length, x: NAME_BUFFER & 0xff, y: NAME_BUFFER >> 8 });
  };
  const open = (file, device, secondary, text = '') => {
    name(file, device, secondary, text);
    return call(K.OPEN);
  };

  /** Types PETSCII through the key buffer. */
  const type = (text) => {
    for (const keys of text.match(/[^\r]{1,10}|\r/g)) {
      poke(K.KEY_BUFFER, ...codesOf(keys));
      poke(K.KEY_COUNT, keys.length);
      settle();
    }
  };

  /** The screen's rows, without the cursor and the blank rows at the bottom. */
  const rows = () => {
    const codes = ram.slice(0x400, 0x400 + 1000);
    const line = ram[K.LINE] + 256 * ram[K.LINE + 1] - 0x400;
    if (ram[K.BLINK_PHASE]) codes[line + ram[K.COLUMN]] ^= 0x80;
    return screenRows(codes, false).join('\n').trimEnd().split('\n');
  };

  /** Enters a command on a cleared screen, and gives what appears below it. */
  const command = (text) => {
    type(`\x93${text}\r`);
    return rows().slice(Math.floor(text.length / 40) + 1);
  };

  if (!autostart) {
    const key = `${kernal} ${video}`;
    if (!statesAtReady.has(key)) {
      settle();
      statesAtReady.set(key, machine.saveState());
    }
    machine.loadState(statesAtReady.get(key));
  }
  return { machine, ram, drive, paper, frames, poke, settle, call, print, name, open, type, rows, command };
}
