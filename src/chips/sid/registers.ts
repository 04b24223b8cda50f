// The SID's registers, as offsets from $D400, and their bits.

export const VOICE_COUNT = 3;
export const REGISTERS_PER_VOICE = 7;

// From the first register of a voice.
export const FREQUENCY = 0;
export const PULSE_WIDTH = 2;
export const CONTROL = 4;
export const ATTACK_DECAY = 5;
export const SUSTAIN_RELEASE = 6;

export const CUTOFF_LOW = 0x15;
export const CUTOFF_HIGH = 0x16;
/** Resonance above, and below it a bit for each voice that goes through the filter. */
export const RESONANCE_ROUTING = 0x17;
export const MODE_VOLUME = 0x18;
export const WRITABLE_REGISTERS = 0x19;

export const PADDLE_X = 0x19;
export const PADDLE_Y = 0x1a;
export const OSCILLATOR_3 = 0x1b;
export const ENVELOPE_3 = 0x1c;

// CONTROL
export const GATE = 0x01;
export const SYNC = 0x02;
export const RING = 0x04;
export const TEST = 0x08;
export const TRIANGLE = 0x10;
export const SAWTOOTH = 0x20;
export const PULSE = 0x40;
export const NOISE = 0x80;
export const WAVEFORMS = TRIANGLE | SAWTOOTH | PULSE | NOISE;

// MODE_VOLUME
export const VOLUME = 0x0f;
export const LOW_PASS = 0x10;
export const BAND_PASS = 0x20;
export const HIGH_PASS = 0x40;
export const VOICE_3_OFF = 0x80;
