// What the mnemonics that have a data operand do with it.
import { pair, type Value } from '../../value.ts';
import { NEGATIVE, OVERFLOW } from '../constants.ts';
import type { Datapath } from '../datapath.ts';
import { crossesPage, type Location } from './addressing.ts';
import { add, compare, load, rotateThroughAdder, subtract } from './arithmetic.ts';

type ByMnemonic<Operation> = Readonly<Record<string, Operation | undefined>>;
type Read = (cpu: Datapath, byte: Value) => void;
type Modify = (cpu: Datapath, byte: Value) => Value;
type Write = (cpu: Datapath, location: Location) => void;

/** The bits of A that survive in ANE and LAX #. They vary between chips; this is the usual value. */
const LEAKED_BITS = 0xee;

const or: Read = (cpu, byte) => load(cpu, cpu.get('a').or(byte), 'a');
const and: Read = (cpu, byte) => load(cpu, cpu.get('a').and(byte), 'a');
const xor: Read = (cpu, byte) => load(cpu, cpu.get('a').xor(byte), 'a');
const compareWithA: Read = (cpu, byte) => compare(cpu, cpu.get('a'), byte);
const aAndX = (cpu: Datapath): Value => cpu.get('a').and(cpu.get('x'));

/** Operations on a byte that was read. */
export const READS: ByMnemonic<Read> = {
  LDA: (cpu, byte) => load(cpu, byte, 'a'),
  LDX: (cpu, byte) => load(cpu, byte, 'x'),
  LDY: (cpu, byte) => load(cpu, byte, 'y'),
  ORA: or,
  AND: and,
  EOR: xor,
  ADC: add,
  SBC: subtract,
  CMP: compareWithA,
  CPX: (cpu, byte) => compare(cpu, cpu.get('x'), byte),
  CPY: (cpu, byte) => compare(cpu, cpu.get('y'), byte),
  BIT: (cpu, byte) => {
    cpu.set('nz', cpu.get('a').and(byte).or(byte.and(NEGATIVE).shl(1)));
    cpu.set('overflow', byte.and(OVERFLOW));
  },
  NOP: () => {},
  LAX: (cpu, byte) => load(cpu, byte, 'a', 'x'),
  LAS: (cpu, byte) => load(cpu, cpu.get('s').and(byte), 'a', 'x', 's'),
};

function shifted(cpu: Datapath, result: Value, carry: Value): Value {
  cpu.set('carry', carry);
  return counted(cpu, result);
}

function counted(cpu: Datapath, result: Value): Value {
  load(cpu, result.low);
  return result.low;
}

const shiftLeft: Modify = (cpu, byte) => shifted(cpu, byte.shl(1), byte.bit(7));
const shiftRight: Modify = (cpu, byte) => shifted(cpu, byte.shr(1), byte.bit(0));
const rotateLeft: Modify = (cpu, byte) => shifted(cpu, byte.shl(1).or(cpu.get('carry')), byte.bit(7));
const rotateRight: Modify = (cpu, byte) => shifted(cpu, pair(cpu.get('carry'), byte).shr(1), byte.bit(0));
const increment: Modify = (cpu, byte) => counted(cpu, byte.add(1));
const decrement: Modify = (cpu, byte) => counted(cpu, byte.sub(1));

/** Operations that exist only with an immediate operand, or differ with one. */
export const IMMEDIATES: ByMnemonic<Read> = {
  ANC: (cpu, byte) => {
    and(cpu, byte);
    cpu.set('carry', cpu.get('a').bit(7));
  },
  ALR: (cpu, byte) => cpu.set('a', shiftRight(cpu, cpu.get('a').and(byte))),
  ARR: (cpu, byte) => rotateThroughAdder(cpu, cpu.get('a').and(byte)),
  ANE: (cpu, byte) => load(cpu, cpu.get('a').or(LEAKED_BITS).and(cpu.get('x')).and(byte), 'a'),
  LAX: (cpu, byte) => load(cpu, cpu.get('a').or(LEAKED_BITS).and(byte), 'a', 'x'),
  AXS: (cpu, byte) => cpu.set('x', compare(cpu, aAndX(cpu), byte)),
};

/** Operations that read a byte, change it and write it back. The undocumented ones then work on the result too. */
export const MODIFIES: ByMnemonic<readonly [Modify, Read?]> = {
  ASL: [shiftLeft],
  LSR: [shiftRight],
  ROL: [rotateLeft],
  ROR: [rotateRight],
  INC: [increment],
  DEC: [decrement],
  SLO: [shiftLeft, or],
  RLA: [rotateLeft, and],
  SRE: [shiftRight, xor],
  RRA: [rotateRight, add],
  DCP: [decrement, compareWithA],
  ISC: [increment, subtract],
};

/** The byte clashes with the address's high byte on the internal bus, and replaces it when a page is crossed. */
function writeClashing(cpu: Datapath, { address, base }: Location, source: Value): void {
  const byte = source.and(base.high.add(1));
  const page = address.high.xor(crossesPage(base, address).gate(address.high.xor(byte)));
  cpu.write(pair(page, address.low), byte);
}

export const WRITES: ByMnemonic<Write> = {
  STA: (cpu, { address }) => cpu.write(address, cpu.get('a')),
  STX: (cpu, { address }) => cpu.write(address, cpu.get('x')),
  STY: (cpu, { address }) => cpu.write(address, cpu.get('y')),
  SAX: (cpu, { address }) => cpu.write(address, aAndX(cpu)),
  SHA: (cpu, location) => writeClashing(cpu, location, aAndX(cpu)),
  SHX: (cpu, location) => writeClashing(cpu, location, cpu.get('x')),
  SHY: (cpu, location) => writeClashing(cpu, location, cpu.get('y')),
  TAS: (cpu, location) => {
    cpu.set('s', aAndX(cpu));
    writeClashing(cpu, location, aAndX(cpu));
  },
};
