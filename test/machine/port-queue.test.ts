import fc from 'fast-check';
import { expect, it } from 'vitest';
import { assembleText } from '../../roms/assembler/assemble.ts';
import { newSession } from '../../src/library/equipment.ts';
import { withoutWebAssembly } from '../support/no-webassembly.ts';

const command = (byte: number) => ` lda #${byte}\n sta $df01\n`;
const send = (channel: number, text: string) =>
  `${command(0x28)}${command(channel)}${[...text].map((each) => ` lda #'${each}'\n sta $df00\n`).join('')}${command(0x3f)}`;
const repeated = (role: number, count: number, body: string) => (label: string) =>
  `${command(role)}${command(0x62)} ldx #${count & 0xff}\n${label}:\n${body}\n dex\n bne ${label}\n`;

const count = fc.constantFrom(1, 2, 50, 130, 200, 255, 256);
const step = fc.oneof(
  fc
    .constantFrom('U1:2 0 1 3', 'B-R:2 0 1 4', 'B-P 2 200', 'B-P 2 0', 'U2:2 0 5 5')
    .map((text) => () => send(0x6f, text)),
  count.map((times) => repeated(0x48, times, ' lda $df00\n adc $3000,x\n ldy $df02\n sta $3000,x\n sty $3101')),
  // A byte of the drive's status.
  fc.constant(() => `${command(0x48)}${command(0x6f)} lda $df00\n adc $3103\n sta $3103\n`),
  count.map((times) => repeated(0x28, times, ' stx $df00')),
  // Commands in any order, also to a device that is absent, each followed by a look at the status.
  fc
    .array(fc.constantFrom(0x28, 0x48, 0x2b, 0x4b, 0x3f, 0x5f, 0x62, 0x6f, 0x05), { maxLength: 5 })
    .map((bytes) => () => bytes.map((byte) => `${command(byte)} lda $df02\n adc $3102\n sta $3102\n`).join('')),
  fc.constantFrom(' inc $df00\n', ' lda $df04\n sta $3100\n').map((text) => () => text),
);

it('moves bytes through the bus port alike in one run and step by step through the handlers', () => {
  const property = fc.property(fc.array(step, { minLength: 15, maxLength: 30 }), (steps) => {
    const source = steps.map((each, index) => each(`step${index}`)).join('');
    const { bytes, origin } = assembleText(` cpu 6510\n org $4000\n${send(0xf2, '#')}${source} db 2`);
    const [whole, stepped] = [false, true].map((isStepped) => {
      const session = isStepped ? withoutWebAssembly(() => newSession({})) : newSession({});
      const { machine } = session;
      machine.memory.ram.set(bytes, origin);
      machine.cpu6510.pc = origin;
      if (isStepped) while (machine.step() !== 'jammed');
      else machine.run({ elapsedCycles: Infinity, z80TStates: Infinity, cpu6510Cycles: Infinity });
      return JSON.stringify([session.saveState(), session.drives.contents()], (_, value) =>
        value instanceof Uint8Array ? Buffer.from(value).toString('hex') : value,
      );
    });
    return whole === stepped;
  });
  expect(fc.check(property, { seed: 1541, numRuns: 60 }).failed).toBe(false);
});
