import { InputError } from '../../common/errors.ts';
import { readHostFile } from '../../host/files.ts';
import { checkOutputs, GrowingFile } from '../../host/output-file.ts';
import type { Attachment, Driver } from '../../session/driver.ts';
import type { MachineOptions } from '../equipment.ts';
import type { LiveLink } from './serial/live-link.ts';
import { WatchedLine } from './serial/watched-line.ts';

const LARGEST_INPUT_BYTES = 16 << 20;

/** Plugs files, bytes or a live peer into the user port. */
export async function attach(driver: Driver, options: MachineOptions): Promise<Attachment> {
  const { serial, serialIn, serialOut, drives = {}, state } = options;
  if (serial !== undefined && serialIn !== undefined) {
    throw new InputError('--serial and --serial-in would both feed the user port: give one of them');
  }
  const inputs = [serialIn, state, ...Object.values(drives)].filter((input) => typeof input === 'string');
  checkOutputs([{ option: '--serial-out', path: serialOut }], inputs);

  let sent: number[] = [];
  const line = new WatchedLine(driver.session, (byte) => sent.push(byte));
  let link: LiveLink | undefined;
  if (serial === undefined) {
    if (serialIn) line.supply(typeof serialIn === 'string' ? readHostFile(serialIn, LARGEST_INPUT_BYTES) : serialIn);
    line.endInput();
  } else {
    link = new (await import('./serial/live-link.ts')).LiveLink(driver, line, serial);
    await link.open();
  }
  line.notify();

  let log: GrowingFile | undefined;
  const passOn = (): void => {
    const bytes = Uint8Array.from(sent);
    sent = [];
    link?.exchange(bytes);
    if (bytes.length === 0) return;
    log?.append(bytes);
    log?.flush();
  };
  const close = async (): Promise<void> => {
    try {
      passOn();
      log?.close();
    } finally {
      await link?.close();
    }
  };
  try {
    // Last, so that a peer which is absent leaves an earlier file as it was.
    if (serialOut !== undefined) log = new GrowingFile(serialOut);
  } catch (error) {
    await close();
    throw error;
  }
  return { turnEnded: passOn, close };
}
