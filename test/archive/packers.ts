// Plain packers, written from the formats' descriptions, that share no code with the unpackers.

const word = (value: number) => [value & 0xff, (value >> 8) & 0xff];
const sumOf = (bytes: Uint8Array) => word(bytes.reduce((sum, byte) => sum + byte, 0));
const text = (name: string) => [...Buffer.from(name, 'latin1'), 0];

export function padded(bytes: ArrayLike<number>) {
  const records = new Uint8Array(Math.ceil(bytes.length / 128) * 128).fill(0x1a);
  records.set(bytes);
  return records;
}

export function withRuns(bytes: Uint8Array) {
  const coded: number[] = [];
  for (let at = 0, count = 1; at < bytes.length; at += count) {
    for (count = 1; bytes[at] !== 0x90 && count < 255 && bytes[at + count] === bytes[at]; ) count++;
    coded.push(bytes[at], ...(bytes[at] === 0x90 ? [0] : count > 1 ? [0x90, count] : []));
  }
  return coded;
}

/** The tree is a heap, in which node n has the children 2n + 1 and 2n + 2, and those from 256 on are the symbols. */
export function squeeze(name: string, bytes: Uint8Array, coded = withRuns(bytes)) {
  const tree = Array.from({ length: 512 }, (_, index) => word(index < 255 ? index + 1 : ~(index - 255)));
  const pathTo = (node: number): number[] => (node === 0 ? [] : [...pathTo((node - 1) >> 1), (node - 1) & 1]);
  const paths = Array.from({ length: 257 }, (_, symbol) => pathTo(256 + symbol));
  const bits = [...coded, 256].flatMap((symbol) => paths[symbol]);
  const codes = new Uint8Array(Math.ceil(bits.length / 8));
  for (const [index, bit] of bits.entries()) codes[index >> 3] |= bit << (index & 7);
  return padded([0x76, 0xff, ...sumOf(bytes), ...text(name), ...word(256), ...tree.flat(), ...codes]);
}

/** Version 2. It starts afresh before its table is full, so it needs no hashing. */
export function crunch(name: string, bytes: Uint8Array, lastCode = 4000) {
  let table = new Map<string, number>();
  let bits = '';
  let sent = 0;
  const send = (code: number) => {
    bits += code.toString(2).padStart((260 + Math.max(1, sent++)).toString(2).length, '0');
  };
  let prefix: number | undefined;
  for (const byte of withRuns(bytes)) {
    const longer = prefix === undefined ? byte : table.get(`${prefix} ${byte}`);
    if (longer === undefined) {
      send(prefix);
      table.set(`${prefix} ${byte}`, 260 + table.size);
    }
    if (260 + table.size > lastCode) {
      send(0x101);
      [table, sent] = [new Map(), 0];
    }
    prefix = longer ?? byte;
  }
  if (prefix !== undefined) send(prefix);
  send(0x100);
  const codes = (bits.match(/.{1,8}/g) ?? []).map((each) => Number.parseInt(each.padEnd(8, '0'), 2));
  return padded([0x76, 0xfe, ...text(name), 0x24, 0x20, 0, 5, ...codes, ...sumOf(bytes)]);
}

function crcOf(bytes: Uint8Array) {
  let crc = 0;
  for (const byte of bytes) {
    crc ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x8000 ? 0x1021 : 0)) & 0xffff;
  }
  return word(crc);
}

export function library(files: Record<string, Uint8Array | string>) {
  const members = Object.entries(files).map(([name, content]) => [name, Buffer.from(content)] as const);
  const directory = Buffer.alloc(Math.ceil((members.length + 1) / 4) * 128, 0xff);
  const enter = (slot: number, name: string, fields: number[], padding = 0) => {
    const [, stem, type = ''] = /^(.*?)(?:\.([^.]*))?$/s.exec(name);
    directory.fill(0, 32 * slot, 32 * slot + 32).write(stem.padEnd(8) + type.padEnd(3), 32 * slot + 1, 'latin1');
    directory.set(fields, 32 * slot + 12);
    directory[32 * slot + 26] = padding;
  };
  let start = directory.length / 128;
  enter(0, '', [0, 0, ...word(start)]);
  for (const [index, [name, bytes]] of members.entries()) {
    const records = padded(bytes);
    enter(index + 1, name, [...word(start), ...word(records.length / 128), ...crcOf(records)], -bytes.length & 127);
    start += records.length / 128;
  }
  directory.set(crcOf(directory), 16);
  return new Uint8Array(Buffer.concat([directory, ...members.map(([, bytes]) => padded(bytes))]));
}

/** Text that is varied enough to fill a cruncher's table. */
export function words(length: number) {
  let state = 1;
  return Uint8Array.from({ length }, () => {
    state = (state * 48271) % 0x7fffffff;
    return ' etaoin etaoinshrdlu'.charCodeAt(state % 20);
  });
}
