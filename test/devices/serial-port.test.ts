import { expect, test } from 'vitest';
import { SerialPort } from '../../src/devices/serial-port.ts';
import { driveRig, EVERY_BYTE, OK } from './rig.ts';

const [ATN, CLOCK, DATA] = [0x08, 0x10, 0x20];
const POLL_CYCLES = 15;
const BAD_LINE = { every: 504, cycles: 43 };

/** The computer's end of the protocol. It loses bad lines, and moves to a fresh port at every access. */
function computer(bus, startCycle = 0) {
  let port = new SerialPort(bus);
  let cycle = startCycle;
  let pulled = 0;
  const access = () => {
    const before = Math.floor(cycle / BAD_LINE.every);
    cycle += POLL_CYCLES;
    if (Math.floor(cycle / BAD_LINE.every) > before) cycle += BAD_LINE.cycles;
    const state = port.saveState();
    port = new SerialPort(bus);
    port.loadState(state);
    return port;
  };
  const set = (lines) => {
    pulled = lines;
    access().drive(lines, cycle);
  };
  const lowLines = () => ~access().sense(cycle) >> 2;
  /** The lines that are low once `line` has the wanted level, or undefined after the limit. */
  const poll = (line, low, limit) => {
    for (const end = cycle + limit; cycle < end; ) {
      const lines = lowLines();
      if (Boolean(lines & line) === low) return lines;
    }
  };
  const awaitLine = (line, low) => {
    const lines = poll(line, low, 1000);
    if (lines === undefined) throw new Error(`line ${line} did not go ${low ? 'low' : 'high'}`);
    return lines;
  };

  const sendByte = (byte, last = false) => {
    const atn = pulled & ATN;
    set(atn | CLOCK);
    cycle += 1000;
    if (!(lowLines() & DATA)) throw new Error('device not present');
    set(atn);
    awaitLine(DATA, false);
    if (last) for (const low of [true, false]) awaitLine(DATA, low);
    for (let bit = 0; bit < 8; bit++) {
      const data = (byte >> bit) & 1 ? 0 : DATA;
      set(atn | CLOCK | data);
      set(atn | data);
    }
    set(atn | CLOCK);
    awaitLine(DATA, true);
  };
  const attention = (...bytes) => {
    set(pulled | ATN);
    for (const byte of bytes) sendByte(byte);
  };
  const send = (device, secondary, text) => {
    attention(0x20 + device, secondary);
    set(CLOCK);
    for (let index = 0; index < text.length; index++) sendByte(text.charCodeAt(index), index === text.length - 1);
    attention(0x3f);
    set(0);
  };
  const receive = (channel, limit = Infinity) => {
    attention(0x48, 0x60 + channel);
    set(DATA);
    awaitLine(CLOCK, true);
    let text = '';
    for (let last = false; !last && text.length < limit; ) {
      awaitLine(CLOCK, false);
      set(0);
      last = poll(CLOCK, true, 256) === undefined;
      if (last) {
        set(DATA);
        set(0);
        if (poll(CLOCK, true, 256) === undefined) break;
      }
      let byte = 0;
      for (let bit = 0; bit < 8; bit++) {
        if (!(awaitLine(CLOCK, false) & DATA)) byte |= 1 << bit;
        awaitLine(CLOCK, true);
      }
      set(DATA);
      text += String.fromCharCode(byte);
    }
    attention(0x5f);
    set(0);
    return text;
  };
  return { send, receive, lowLines };
}

test.each([0, 7, 100, 333])('every byte travels both ways, starting at cycle %i', (startCycle) => {
  const { send, receive, lowLines } = computer(driveRig().bus, startCycle);
  send(8, 0xf1, 'FILE');
  send(8, 0x61, EVERY_BYTE);
  send(8, 0xe1, '');
  send(8, 0xf0, 'F*');
  expect(receive(0)).toBe(EVERY_BYTE);
  expect(lowLines() & (CLOCK | DATA)).toBe(0);
});

test('a byte that was offered but not taken is offered again', () => {
  const { receive } = computer(driveRig().bus);
  expect([receive(15, 1), receive(15, 0), receive(15)]).toEqual(['0', '', `${OK.slice(1)}\r`]);
});

test('a missing file gives no byte', () => {
  const { send, receive } = computer(driveRig().bus);
  send(8, 0xf0, 'NONE');
  expect([receive(0), receive(15)]).toEqual(['', '62,FILE NOT FOUND,00,00\r']);
});

test('nobody answers for an absent device', () => {
  expect(() => computer(driveRig().bus).send(9, 0x6f, 'I')).toThrow('device not present');
});
