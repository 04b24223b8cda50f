import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Recorder } from '../../src/chips/sid/recorder.ts';
import { Sid } from '../../src/chips/sid.ts';
import { amplitudeAt, loudness, RATE } from './listening.ts';

/** At this clock the frequency registers count sixteenths of a hertz. */
const CLOCK = 2 ** 20;
const [GATE, SYNC, RING, TRIANGLE, SAWTOOTH, PULSE, NOISE] = [0x01, 0x02, 0x04, 0x10, 0x20, 0x40, 0x80];
const [CUTOFF, ROUTING, MODE] = [0x16, 0x17, 0x18];
const [LOW_PASS, BAND_PASS, HIGH_PASS, VOICE_3_OFF] = [0x10, 0x20, 0x40, 0x80];

type Write = [register: number, value: number];

const voice = (number: number, hertz: number, control: number): Write[] =>
  [(16 * hertz) & 0xff, hertz >> 4, 0x00, 0x08, control, 0x00, 0xf0].map((value, index) => [7 * number + index, value]);

function studio() {
  const time = { now: 0 };
  const samples: number[] = [];
  const sid = new Sid(() => time.now);
  const recorder = new Recorder(sid.saveState(), 0, CLOCK, (block) => samples.push(...block));
  sid.listener = recorder;
  return { time, sid, recorder, samples };
}

/** A tenth of a second, once the sound is steady. */
function play(...writes: Write[]) {
  const { sid, recorder, samples } = studio();
  for (const [register, value] of [[MODE, 15], ...writes]) sid.write(register, value);
  recorder.recordUntil(CLOCK / 4);
  return samples.slice(-RATE / 10);
}

const harmonics = (samples: number[], hertz: number) =>
  [2, 3].map((harmonic) => amplitudeAt(samples, harmonic * hertz) / amplitudeAt(samples, hertz));
const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 1.5));

describe('a voice', () => {
  test.each([
    ['triangle', TRIANGLE, 0, 1 / 9],
    ['sawtooth', SAWTOOTH, 1 / 2, 1 / 3],
    ['square', PULSE, 0, 1 / 3],
  ])('has the harmonics of a %s', (_, waveform, second, third) => {
    expect(harmonics(play(...voice(0, 400, waveform | GATE)), 400)).toEqual(near(second, third));
  });

  test('has no third harmonic when its pulse is a third wide', () => {
    expect(harmonics(play(...voice(0, 400, PULSE | GATE), [2, 0x55], [3, 0x05]), 400)).toEqual(near(1 / 2, 0));
  });

  test('makes noise with no pitch', () => {
    const noise = play(...voice(0, 400, NOISE | GATE));
    expect(loudness(noise)).toBeGreaterThan(3000);
    expect(amplitudeAt(noise, 400)).toBeLessThan(loudness(noise) / 4);
  });

  test('is silent with its gate shut, and follows the sustain level and the volume', () => {
    const tone = voice(0, 400, TRIANGLE | GATE);
    const full = loudness(play(...tone));
    const others = [play(...voice(0, 400, TRIANGLE)), play(...tone, [6, 0x50]), play(...tone, [MODE, 3])];
    expect(others.map((samples) => loudness(samples) / full)).toEqual(near(0, 1 / 3, 1 / 5));
  });
});

describe('voices together', () => {
  const chord = [
    ...voice(0, 400, TRIANGLE | GATE),
    ...voice(1, 500, TRIANGLE | GATE),
    ...voice(2, 600, TRIANGLE | GATE),
  ];
  const heard = (samples: number[], ...hertz: number[]) => hertz.filter((each) => amplitudeAt(samples, each) > 1000);

  test('all three are heard, unless the third is turned off', () => {
    expect(heard(play(...chord), 400, 500, 600, 700)).toEqual([400, 500, 600]);
    expect(heard(play(...chord, [MODE, VOICE_3_OFF | 15]), 400, 500, 600)).toEqual([400, 500]);
  });

  test('ring modulation gives the sum and the difference', () => {
    const bell = play(...voice(0, 1000, TRIANGLE | RING | GATE), ...voice(2, 130, 0));
    expect(heard(bell, 130, 870, 1000, 1130)).toEqual([870, 1130]);
  });

  test("a synchronised voice has only its source's harmonics", () => {
    const synchronised = play(...voice(1, 750, SAWTOOTH | SYNC | GATE), ...voice(0, 300, 0));
    expect(heard(synchronised, 600, 750, 900)).toEqual([600, 900]);
  });
});

describe('the filter', () => {
  /** The cutoff is at 1,012 Hz. */
  function gain(hertz: number, mode: number, resonance = 0) {
    const tone = voice(0, hertz, TRIANGLE | GATE);
    const filtered = play(...tone, [CUTOFF, 21], [ROUTING, (resonance << 4) | 1], [MODE, mode | 15]);
    return amplitudeAt(filtered, hertz) / amplitudeAt(play(...tone), hertz);
  }

  test.each([
    ['low', LOW_PASS, [1, 0.71, 1 / 16]],
    ['band', BAND_PASS, [1 / 4, 0.71, 1 / 4]],
    ['high', HIGH_PASS, [1 / 16, 0.71, 1]],
    ['all but a band', LOW_PASS | HIGH_PASS, [15 / 16, 0.01, 15 / 16]],
  ])('passes %s', (_, mode, gains) => {
    expect([250, 1000, 4000].map((hertz) => gain(hertz, mode))).toEqual(near(...gains));
  });

  test('resonates at its cutoff', () => {
    expect(gain(1000, LOW_PASS, 15)).toBeGreaterThan(2);
  });
});

test('the samples depend neither on how a run is cut nor on runs ahead that are put back', () => {
  const write = fc.record({ wait: fc.nat(3000), register: fc.nat(0x18), value: fc.nat(255), cut: fc.boolean() });
  const property = fc.property(fc.array(write, { minLength: 40, maxLength: 60 }), (writes) => {
    const [whole, cut] = [studio(), studio()];
    for (const { wait, register, value, cut: isCut } of [{ wait: 0, register: MODE, value: 15 }, ...writes]) {
      for (const { time, sid } of [whole, cut]) {
        time.now += wait;
        sid.write(register, value);
      }
      if (!isCut) continue;
      const state = cut.sid.saveState();
      cut.time.now += 500;
      cut.sid.write(MODE, value);
      cut.time.now -= 500;
      cut.sid.loadState(state);
      cut.recorder.recordUntil(cut.time.now);
    }
    for (const { recorder, time } of [whole, cut]) recorder.recordUntil(time.now + 1000);
    expect(cut.samples.join()).toBe(whole.samples.join());
    expect(cut.sid.saveState()).toEqual(whole.sid.saveState());
  });
  fc.assert(property, { seed: 6581, numRuns: 25 });
});
