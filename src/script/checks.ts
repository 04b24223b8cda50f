import { patternText } from '../common/pattern.ts';
import { hex, printable } from '../common/text.ts';
import { readHostFile } from '../host/files.ts';
import { mayBeText, toCpmFile, toHostFile } from '../host/text.ts';
import type { MachineOptions } from '../library/equipment.ts';
import type { Driver } from '../session/driver.ts';
import { type GuestPath, guestPathText, MAX_GUEST_FILE_BYTES, readGuestFile } from '../session/drives/guest-files.ts';
import { diffText } from './diff.ts';
import { excerpt, type Failure } from './failure.ts';
import type { Check } from './parser.ts';

type Mismatch = Pick<Failure, 'message' | 'expected' | 'actual' | 'diff'>;

const RECORD_BYTES = 128;
const END_OF_TEXT = 0x1a;
const PADDING_BYTES = [0x00, END_OF_TEXT];

/** CP/M knows only whole records, so padding may fill the last. */
function differingOffset(guest: Uint8Array, host: Uint8Array): number | undefined {
  const paddedLength = Math.ceil(host.length / RECORD_BYTES) * RECORD_BYTES;
  for (let offset = 0; offset < Math.max(guest.length, paddedLength); offset++) {
    const same =
      offset < host.length
        ? guest[offset] === host[offset]
        : offset < paddedLength && PADDING_BYTES.includes(guest[offset]);
    if (!same) return offset;
  }
  return undefined;
}

async function checkFile({ session }: Driver, file: GuestPath, path: string): Promise<Mismatch | undefined> {
  const name = guestPathText(file);
  const guest = readGuestFile(session.drives, file);
  if (!guest) return { message: `${name} does not exist` };
  const host = readHostFile(path, 2 * MAX_GUEST_FILE_BYTES);
  const offset = differingOffset(guest, host);
  if (offset === undefined) return undefined;

  const message = `${name} differs from ${printable(path)}`;
  const { conversion = 'auto' }: MachineOptions = session.options;
  // A text that stops in mid-line looks like data, but the host's file says which it is.
  const endsInLastRecord = guest.indexOf(END_OF_TEXT) >= Math.max(0, guest.length - RECORD_BYTES);
  const isText = mayBeText(file.name, conversion) && endsInLastRecord && !host.includes(END_OF_TEXT);
  const guestText = toHostFile(file.name, guest, isText ? 'text' : conversion);
  const isSameText =
    isText && Buffer.compare(guestText, toHostFile(file.name, toCpmFile(file.name, host, 'text'), 'text')) === 0;
  if (isSameText) return undefined;
  if (Buffer.compare(guestText, guest) !== 0) {
    const hostText = toHostFile(
      file.name,
      toCpmFile(file.name, host, conversion, () => {}),
      conversion,
    );
    const [expected, actual] = [hostText, guestText].map((bytes) => Buffer.from(bytes).toString('latin1'));
    return expected === actual ? undefined : { message, diff: await diffText(expected, actual) };
  }
  const describe = (bytes: Uint8Array): string =>
    `${bytes.length} bytes, ${offset < bytes.length ? `${hex(bytes[offset], 2)}h` : 'none'} at offset ${offset}`;
  return { message, expected: describe(host), actual: describe(guest) };
}

export function missedText({ reply }: Driver, pattern: string | RegExp): Mismatch {
  const message = 'the guest waits for input, and has not shown the text';
  return { message, expected: patternText(pattern), actual: excerpt(reply.text) };
}

/** Undefined if the check passes. */
export async function runCheck(driver: Driver, check: Check): Promise<Mismatch | undefined> {
  const { reply, deadline, z80TStates } = driver;
  switch (check.kind) {
    case 'expect':
      if (await deadline.holds(reply.text, check.pattern)) return undefined;
      return {
        message: 'the output lacks the expected text',
        expected: patternText(check.pattern),
        actual: excerpt(reply.text),
      };
    case 'reject':
      if (reply.overflowed) return { message: 'the output is longer than the 16 MB that can be checked' };
      if (!(await deadline.holds(reply.text, check.pattern))) return undefined;
      return {
        message: 'the output holds the rejected text',
        expected: `no ${patternText(check.pattern)}`,
        actual: excerpt(reply.text),
      };
    case 'expect-screen':
      if (await driver.screenHolds(check.pattern)) return undefined;
      return { message: 'the screen lacks the expected text', expected: patternText(check.pattern) };
    case 'expect-file':
      return checkFile(driver, check.file, check.path);
    case 'budget':
      if (z80TStates <= check.z80TStates) return undefined;
      return { message: `the last line took ${z80TStates} T-states, over its budget of ${check.z80TStates}` };
  }
}
