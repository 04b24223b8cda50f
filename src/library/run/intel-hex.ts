import { InputError } from '../../common/errors.ts';
import { hex } from '../../common/text.ts';

const LOAD_ADDRESS = 0x100;
const RecordType = { data: 0, end: 1, segment: 2, upperAddress: 4 } as const;
/** A count, an address, a type and a checksum. */
const FRAME_BYTES = 5;

/** The .COM file that LOAD would make of Intel HEX text. `title` names the text in errors. */
export function programOfHex(text: string, title: string): Uint8Array {
  const memory = new Uint8Array(0x10000);
  let end = LOAD_ADDRESS;
  for (const [index, line] of text
    .split('\x1a')[0]
    .split(/\r\n|\r|\n/)
    .entries()) {
    const refuse = (fault: string): never => {
      throw new InputError(`${title}, line ${index + 1}: ${fault}`);
    };
    const digits = line.trim();
    if (digits === '') continue;
    if (!/^:[0-9a-f]+$/i.test(digits) || digits.length % 2 === 0) refuse('this is not a record of Intel HEX');
    const record = Buffer.from(digits.slice(1), 'hex');
    const [count, high, low, type] = record;
    // Digital Research's ASM ends with an empty data record.
    if (count === 0 && type <= RecordType.end) break;
    if (record.length !== count + FRAME_BYTES) refuse('the record is not as long as it says');
    if (record.reduce((sum, byte) => sum + byte, 0) % 256 !== 0) refuse("the record's checksum is wrong");
    const [address, data] = [(high << 8) | low, record.subarray(4, -1)];
    const isExtension = type === RecordType.segment || type === RecordType.upperAddress;
    if (isExtension && data.some((byte) => byte !== 0)) refuse('the address lies beyond 64K');
    if (type !== RecordType.data) continue;
    if (address < LOAD_ADDRESS) refuse(`it loads at ${hex(address, 4)}h, but a CP/M program begins at 0100h`);
    if (address + count > memory.length) refuse('the address lies beyond 64K');
    memory.set(data, address);
    end = Math.max(end, address + count);
  }
  if (end === LOAD_ADDRESS) throw new InputError(`${title} holds no code`);
  return memory.slice(LOAD_ADDRESS, end);
}
