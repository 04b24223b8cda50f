import { readFileSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { cartridgeZ80, EAGER, RAM_OFFSET } from '../cpu/z80/rig.ts';
import { dataDisk, runGuest } from '../support/guest.ts';
import { hasMaterial, material } from '../support/material.ts';

const [BDOS, OUTPUT_END, OUTPUT] = [0x8000, 0x8100, 0x8102];
/** Functions 2 and 9 print into memory. */
const STAND_IN = `
        org ${BDOS}
        push hl
        ld hl,(${OUTPUT_END})
        bit 0,c
        jr nz,next
        ld (hl),e
        inc hl
done:   ld (${OUTPUT_END}),hl
        pop hl
        ret
next:   ld a,(de)
        cp '$'
        jr z,done
        ld (hl),a
        inc hl
        inc de
        jr next
        org ${OUTPUT_END}
        dw ${OUTPUT}`;
const [HALT, JP] = [0x76, 0xc3];
/** Where ZEXALL puts the four bytes that it tries. */
const UNDER_TEST = 0x1d42;
const [SLOTS, MOST_SLOTS] = [0x3000, 200];

describe.skipIf(!hasMaterial)('ZEXALL', () => {
  const zexall = () => readFileSync(material('cpu/ZEXALL.COM'));

  it('ends with the same transcript, counts and memory under both engines', async () => {
    const run = async (engine) => {
      const drives = { B: dataDisk({ 'ZEXALL.COM': zexall() }) };
      const { output, session } = await runGuest(['B:ZEXALL'], { engine, timeout: 1500, drives });
      const { z80, memory } = session.machine;
      return { output, counts: session.counts, z80: z80.saveState(), ram: Buffer.from(memory.ram).toString('hex') };
    };
    const plain = await run('interpreter');
    expect(plain.output.match(/ OK$/gm)).toHaveLength(67);
    expect(await run('auto')).toEqual(plain);
  });

  // The translator leaves an instruction that keeps changing to the interpreter, so each form gets a place of its own.
  it('passes with every instruction under test translated', async () => {
    const { z80, ram, bus, load } = cartridgeZ80({ tuning: { ...EAGER, regionInstructions: 400 } });
    const memory = ram.bytes.subarray(RAM_OFFSET);
    const forms = new Set();
    let slots = new Map();
    const slotFor = (code: number[]) => {
      if (slots.size === MOST_SLOTS) slots = new Map();
      const key = code.join();
      if (slots.has(key)) return slots.get(key);
      const slot = SLOTS + 8 * slots.size;
      if (slots.size === 0) z80.allowTranslation(true);
      for (const [index, byte] of [...code, JP, (UNDER_TEST + 4) & 0xff, UNDER_TEST >> 8].entries())
        ram.write(RAM_OFFSET + slot + index, byte);
      slots.set(key, slot);
      forms.add(key);
      return slot;
    };
    bus.reachedWatch = () => z80.stop();
    load(STAND_IN);
    memory.set([HALT, 0, 0, 0, 0, JP, 0, BDOS >> 8]);
    memory.set(zexall(), 0x100);
    z80.pc = 0x100;
    z80.watch(UNDER_TEST);
    for (let round = 0; !z80.halted; round++) {
      z80.run(z80.tStates + 100_000_000);
      if (z80.pc === UNDER_TEST) z80.pc = slotFor([...memory.subarray(UNDER_TEST, UNDER_TEST + 4)]);
      if (round % 10_000 === 0) await setImmediate();
    }
    expect(
      Buffer.from(memory.subarray(OUTPUT, OUTPUT + 4000))
        .toString()
        .match(/ OK/g),
    ).toHaveLength(67);
    expect(forms.size).toBeGreaterThan(500);
  });
});
