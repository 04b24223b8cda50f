import { BUS_PAGE, RAM_PAGE, writeMap } from '../../src/cpu/mos6510/address-map.ts';
import { OPCODES } from '../../src/cpu/mos6510/opcodes.ts';
import { bare6510 } from '../cpu/mos6510/rig.ts';

const REGISTERS = ['pc', 's', 'a', 'x', 'y', 'p'];

function opcodeOf({ initial }) {
  return OPCODES[initial.ram.find(([address]) => address === initial.pc)[1]];
}

/** The cases of JAM record what the set's generator did, which is not to jam. */
export const isSkipped6510Case = (testCase) => opcodeOf(testCase).mnemonic === 'JAM';

/** The cases of the three-byte NOPs lack the cycle that reads the operand. */
function lacksCycle({ mnemonic, mode }) {
  return mnemonic === 'NOP' && (mode === 'absolute' || mode === 'absoluteX');
}

/**
 * When SHA, SHX, SHY or TAS crosses a page, the chip stores at an address whose high byte is the value itself. The
 * cases store at the plain address, so their store is not compared.
 */
function hasWrongStore(testCase) {
  const [read, write] = testCase.cycles.slice(-2);
  return ['SHA', 'SHX', 'SHY', 'TAS'].includes(opcodeOf(testCase).mnemonic) && read[0] !== write[0];
}

/** Gives a function that runs one case and lists what differs. Each case runs on RAM, and again through the bus. */
export function mos6510CaseRunner() {
  const { cpu, ram, maps, accesses } = bare6510();
  const expectedRam = Buffer.alloc(ram.length);

  function run(testCase, mapping) {
    const { initial, final, cycles } = testCase;
    writeMap(maps, 0, [{ firstPage: 2, pageCount: 0xfe, mapping }]);
    accesses.length = 0;
    cpu.loadState({ ...initial, cycles: 0, jammed: false, irqMaskLags: false });
    for (const [address, value] of initial.ram) ram[address] = value;
    for (const [address, value] of [...initial.ram, ...final.ram]) expectedRam[address] = value;
    cpu.step();

    const faults = [];
    const compare = (name, actual, expected) => {
      if (actual !== expected) faults.push(`${name} is ${actual}, not ${expected}`);
    };
    for (const name of REGISTERS) compare(name, cpu[name], final[name]);
    const checksStore = !hasWrongStore(testCase);
    if (!checksStore) accesses.pop();
    if (!lacksCycle(opcodeOf(testCase))) {
      compare('cycles', cpu.cycles, cycles.length);
      for (const [cycle, ...access] of accesses) {
        compare(`the access in cycle ${cycle}`, access.join(), cycles[cycle - 1]?.join());
      }
    }
    if (checksStore && !expectedRam.equals(ram)) {
      for (const [address, value] of expectedRam.entries()) compare(`ram[${address}]`, ram[address], value);
    }
    ram.fill(0);
    expectedRam.fill(0);
    return faults;
  }

  return (testCase) => [...run(testCase, RAM_PAGE), ...run(testCase, BUS_PAGE)];
}
