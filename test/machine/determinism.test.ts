import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assembleText } from '../../roms/assembler/assemble.ts';
import type { Machine, MachineOptions } from '../../src/machine/machine.ts';
import { projectPath } from '../support/material.ts';
import { bareMachine, NO_LIMITS, runFor } from './rig.ts';

const END = { ...NO_LIMITS, elapsedCycles: 150_000 };
const source = readFileSync(projectPath('fixtures/machine/busy.asm'), 'utf8');
const { bytes } = assembleText(` cpu 6510\n org $200\n${source}`);
const powerOn = bareMachine({ mos: source });
powerOn.memory.ram.set(bytes, 0x200);

function busyMachine(engine: MachineOptions['engine'] = 'auto') {
  const kernal = powerOn.memory.rom.slice(0xe000);
  const machine = bareMachine({ engine, roms: { kernal, characters: new Uint8Array(0x1000) } });
  machine.loadState(powerOn.saveState());
  return machine;
}

/** Comparing text is many times quicker than comparing 64K arrays. */
function finalState(machine: Machine, limits = END) {
  while (machine.run(limits) === 'stopped');
  const text = (_: string, value: unknown) => (value instanceof Uint8Array ? btoa(value.join()) : value);
  return JSON.stringify(machine.saveState(), text);
}

const cuts = fc.array(fc.integer({ min: 1, max: 7000 }), { minLength: 10, maxLength: 20 });
const uncut = busyMachine();
const expected = finalState(uncut);

test('the workload uses both processors, and loses cycles to bad lines', () => {
  const [mos, z80] = [uncut.cpu6510.cycles, uncut.z80.tStates / 2];
  expect(Math.min(mos, z80)).toBeGreaterThan(30_000);
  expect(uncut.elapsedCycles - mos - z80).toBeGreaterThan(1000);
});

test('cutting a run into calls changes nothing', () => {
  const property = fc.property(cuts, (lengths) => {
    const machine = busyMachine();
    for (const length of lengths) runFor(machine, length);
    return finalState(machine) === expected;
  });
  fc.assert(property, { seed: 64, numRuns: 20 });
});

test('single steps change nothing', () => {
  const machine = busyMachine();
  while (machine.elapsedCycles < END.elapsedCycles) machine.step();
  expect(finalState(machine) === expected).toBe(true);
});

test('stops and peeks by an observer change nothing', () => {
  const machine = busyMachine();
  machine.observer = {
    ...machine.observer,
    switchedTo() {
      for (let address = 0xd000; address < 0xe000; address += 0x1d) machine.memory.peek(address);
      machine.stop();
    },
  };
  expect(finalState(machine) === expected).toBe(true);
});

test('a state that is loaded into a machine with another past runs on alike', () => {
  const machines = [busyMachine(), busyMachine()];
  const property = fc.property(cuts, (lengths) => {
    let state = powerOn.saveState();
    lengths.forEach((length, index) => {
      const machine = machines[index % 2];
      machine.loadState(state);
      runFor(machine, length);
      state = machine.saveState();
      runFor(machine, 500);
    });
    machines[0].loadState(structuredClone(state));
    return finalState(machines[0]) === expected;
  });
  fc.assert(property, { seed: 80, numRuns: 20 });
});

test('both engines give the same state', () => {
  const limits = { ...NO_LIMITS, elapsedCycles: 5_000_000 };
  expect(finalState(busyMachine('auto'), limits) === finalState(busyMachine('interpreter'), limits)).toBe(true);
});
