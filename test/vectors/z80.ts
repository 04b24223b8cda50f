import { SharedRam } from '../../src/cpu/shared-ram.ts';
import { Z80 } from '../../src/cpu/z80/z80.ts';
import { EAGER } from '../cpu/z80/rig.ts';

const ENGINES = {
  interpreter: { engine: 'interpreter' },
  translator: { tuning: { ...EAGER, regionInstructions: 1 } },
} as const;

const NAMES = { af_: 'afAlt', bc_: 'bcAlt', de_: 'deAlt', hl_: 'hlAlt', wz: 'memptr', im: 'interruptMode' };
/** `ei` and `p` matter only to interrupts, which the cartridge lacks. */
const NOT_REGISTERS = new Set(['ram', 'ei', 'p']);

const registersOf = (state) =>
  Object.entries(state)
    .filter(([field]) => !NOT_REGISTERS.has(field))
    .map(([field, value]) => [NAMES[field] ?? field, value]);

/** Gives a function that runs one case and lists what differs. */
export function z80CaseRunner(engine: keyof typeof ENGINES) {
  const ram = new SharedRam();
  const expectedRam = Buffer.alloc(ram.bytes.length);
  let expectedPorts = [];
  let ports = [];
  const z80 = new Z80(
    ram,
    {
      read: () => 0xff,
      write() {},
      reachedWatch() {},
      input(port) {
        const value = expectedPorts[ports.length]?.[1] ?? 0xff;
        ports.push([port, value, 'r']);
        return value;
      },
      output: (port, value) => ports.push([port, value, 'w']),
    },
    ENGINES[engine],
  );

  const runner = ({ initial, final, cycles, ports: casePorts = [] }) => {
    z80.reset();
    z80.tStates = 0;
    for (const [name, value] of registersOf(initial)) z80[name] = value;
    for (const [address, value] of initial.ram) ram.bytes[address] = value;
    for (const [address, value] of [...initial.ram, ...final.ram]) expectedRam[address] = value;
    expectedPorts = casePorts;
    ports = [];
    // What is rewritten for each case is a new program, which no translation of the last may outlive.
    z80.allowTranslation(true);
    z80.step();
    runner.translated += z80.translator?.translatedInstructions ?? 0;

    const faults = [];
    const compare = (name, actual, expected) => {
      if (actual !== expected) faults.push(`${name} is ${actual}, not ${expected}`);
    };
    for (const [name, value] of registersOf(final)) compare(name, z80[name], value);
    compare('tStates', z80.tStates, cycles.length);
    compare('ports', JSON.stringify(ports), JSON.stringify(expectedPorts));
    if (!expectedRam.equals(ram.bytes)) {
      for (const [address, value] of expectedRam.entries()) compare(`ram[${address}]`, ram.bytes[address], value);
    }
    ram.bytes.fill(0);
    expectedRam.fill(0);
    return faults;
  };
  runner.translated = 0;
  return runner;
}
