import { InputError } from '../../common/errors.ts';
import { hex, printable } from '../../common/text.ts';
import { RAM_BYTES } from '../../cpu/shared-ram.ts';
import { readHostFile } from '../../host/files.ts';
import type { Attachment, Driver } from '../../session/driver.ts';
import { KEYS_BUFFERED } from '../../session/guest/addresses.ts';
import type { MachineOptions } from '../equipment.ts';

const ADDRESS_BYTES = 2;
const BASIC_START = 0x0801;
/** What LOAD leaves behind: the end of the program for BASIC and for the KERNAL, and the device. */
const END_POINTERS = [0x2d, 0xae];
const LAST_DEVICE = 0xba;
const DISK_DEVICE = 8;
const KEY_BUFFER = 0x0277;
const MOST_START_SECONDS = 10;

function readPrg(source: string | Uint8Array): { start: number; bytes: Uint8Array } {
  const title = typeof source === 'string' ? printable(source) : 'the program';
  const file = typeof source === 'string' ? readHostFile(source, RAM_BYTES + ADDRESS_BYTES) : source;
  if (file.length <= ADDRESS_BYTES) throw new InputError(`${title} is too short for a load address and a program`);
  const start = file[0] | (file[1] << 8);
  const bytes = file.subarray(ADDRESS_BYTES);
  if (start + bytes.length > RAM_BYTES) throw new InputError(`${title} loads at $${hex(start, 4)} and runs past $FFFF`);
  return { start, bytes };
}

/** Puts a C64 program into RAM at the READY prompt, and starts it: by RUN if it loads where BASIC does, else by SYS. */
export function attach({ session }: Driver, { prg = '' }: MachineOptions): Attachment {
  const { start, bytes } = readPrg(prg);
  const { machine, input } = session;
  if (session.options.native) session.advance(MOST_START_SECONDS * machine.cyclesPerSecond);
  if (!session.atPrompt || !session.native.active) {
    throw new InputError("a .prg file needs a machine that is at the C64's READY prompt: give --native");
  }
  const store = (address: number, values: ArrayLike<number>): void => {
    for (let index = 0; index < values.length; index++) machine.memory.writeRam(address + index, values[index]);
  };
  const end = start + bytes.length;
  store(start, bytes);
  for (const pointer of END_POINTERS) store(pointer, [end & 0xff, (end >> 8) & 0xff]);
  store(LAST_DEVICE, [DISK_DEVICE]);
  // Through the buffer, for a real key would still be down when the program first looks.
  const command = Buffer.from(start === BASIC_START ? 'RUN\r' : `SYS${start}\r`);
  store(KEY_BUFFER, command);
  store(KEYS_BUFFERED, [command.length]);
  input.activity();
  input.openScan = undefined;
  return {};
}
