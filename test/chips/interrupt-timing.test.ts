import { expect, test } from 'vitest';
import { bareMachine, JAM, runFor, stores } from '../machine/rig.ts';

const [CIA_1, CIA_2] = [0xdc00, 0xdd00];
const CODE = 0x280;

/**
 * Runs `code` with a CIA's line falling in cycle 1, 2 and so on of it. Gives the handler that was reached, and the
 * offset in the code that it would return to.
 */
function interrupted(cia: number, code: string, cycles: number) {
  return Array.from({ length: cycles }, (_, cycle) => {
    const start = stores([cia + 4, cycle + 3], [cia + 5, 0], [cia + 13, 0x81], [cia + 14, 0x09]);
    const mos = ` cli\n${start} nop\n jmp code\n ds ${CODE} - $\ncode: ${code}\n nop\n nop\n ${JAM}
irq: ldx #'I'\n ${JAM}\nnmi: ldx #'N'\n ${JAM}`;
    const { cpu6510, memory } = runToJam(mos);
    const handler = cpu6510.x === 0 ? '-' : String.fromCharCode(cpu6510.x);
    return cpu6510.x === 0 ? handler : `${handler}${memory.ram[0x102 + cpu6510.s] - (CODE & 0xff)}`;
  }).join(' ');
}

function runToJam(mos: string) {
  const machine = bareMachine({ mos });
  expect(runFor(machine, 1000)).toBe('jammed');
  return machine;
}

test("a line that falls in an instruction's last cycle waits for the next instruction", () => {
  expect(interrupted(CIA_1, 'lda $80', 3)).toBe('I2 I2 I3');
  expect(interrupted(CIA_2, 'lda $80', 3)).toBe('N2 N2 N3');
});

test('a taken branch that stays in its page looks a cycle earlier', () => {
  expect(interrupted(CIA_1, 'bne $ + 2', 3)).toBe('I2 I3 I3');
});

test('an IRQ that is acknowledged in the last cycle is still taken', () => {
  expect(interrupted(CIA_1, 'lda $dc0d', 5)).toBe('I3 I3 I3 - -');
});

test('an early NMI takes over a BRK, and a late one lets its handler begin', () => {
  expect(interrupted(CIA_2, 'brk', 6)).toMatch(/^(N2 ){4}(N[^2]\d* ?){2}$/);
});

test("the port's floating bits keep the level that they had as outputs", () => {
  const after = (data: number) => runToJam(`${stores([1, data], [0, 0xff], [0, 0x07], [1, 0x07])} lda 1\n ${JAM}`);
  expect([0xff, 0x47].map((data) => after(data).cpu6510.a)).toEqual([0xdf, 0x57]);
});
