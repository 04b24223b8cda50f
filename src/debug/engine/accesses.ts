import { OPCODES } from '../../cpu/mos6510/opcodes.ts';
import { type Operand, pair, Value } from '../../cpu/value.ts';
import type { Datapath, Register } from '../../cpu/z80/datapath.ts';
import { formOf } from '../../cpu/z80/instructions/decode.ts';
import type { Page } from '../../cpu/z80/instructions/form.ts';
import type { Machine } from '../../machine/machine.ts';
import type { Processor } from '../../machine/observer.ts';
import { peekAt, placeOf } from './spaces.ts';

/** A read or write of data, at the 6510's address for it. */
export interface Access {
  kind: 'load' | 'store';
  place: number;
}

/** Goes through the Z80's next instruction with the registers' present values, and changes nothing. */
class Rehearsal implements Datapath {
  readonly accesses: Access[] = [];
  private readonly changed = new Map<Register, Value>();
  private next: number;

  constructor(private readonly machine: Machine) {
    this.next = machine.z80.pc;
    for (let page: Page | undefined = 'main'; page !== undefined; ) {
      const form = formOf(page, this.fetchByte().bits);
      form.execute(this);
      page = form.nextPage;
    }
  }

  get(register: Register): Value {
    return this.changed.get(register) ?? Value.of(this.machine.z80[register]);
  }
  set(register: Register, value: Operand): void {
    this.changed.set(register, Value.of(value));
  }
  nextAddress(): Value {
    return Value.of(this.next);
  }
  fetchByte(): Value {
    return Value.of(peekAt(this.machine, { space: 'z80', address: this.next++ }));
  }
  fetchWord(): Value {
    const low = this.fetchByte();
    return pair(this.fetchByte(), low);
  }
  read(address: Value): Value {
    this.accesses.push({ kind: 'load', place: placeOf({ space: 'z80', address: address.bits }) });
    return Value.of(peekAt(this.machine, { space: 'z80', address: address.bits }));
  }
  readWord(address: Value): Value {
    const low = this.read(address);
    return pair(this.read(address.add(1)), low);
  }
  write(address: Value): void {
    this.accesses.push({ kind: 'store', place: placeOf({ space: 'z80', address: address.bits }) });
  }
  writeWord(address: Value): void {
    this.write(address);
    this.write(address.add(1));
  }
  input(port: Value): Value {
    return this.read(port);
  }
  output(port: Value): void {
    this.write(port);
  }
  branch(condition: Value, taken: () => void): void {
    if (condition.bits !== 0) taken();
  }
  setFlags(): void {}
  idle(): void {}
  jump(): void {}
  halt(): void {}
}

const STACK = 0x100;
const STORES = /^(ST[AXY]|SAX|SH[AXY]|TAS)$/;
const MODIFIES = /^(ASL|LSR|RO[LR]|INC|DEC|SLO|SRE|R[LR]A|DCP|ISC)$/;
const PUSHED_BYTES: Record<string, number> = { PHA: 1, PHP: 1, JSR: 2, BRK: 3 };
const PULLED_BYTES: Record<string, number> = { PLA: 1, PLP: 1, RTS: 2, RTI: 3 };

function accessesOf6510({ cpu6510: { pc, x, y, s }, memory }: Machine): Access[] {
  const byteAt = (address: number): number => memory.peek(address & 0xffff);
  const pointerAt = (address: number): number => byteAt(address & 0xff) | (byteAt((address + 1) & 0xff) << 8);
  const { mnemonic, mode } = OPCODES[byteAt(pc)];
  const onStack = (kind: Access['kind'], length: number, first: number): Access[] =>
    Array.from({ length }, (_, offset) => ({ kind, place: STACK | ((first + offset) & 0xff) }));
  if (mnemonic in PUSHED_BYTES) return onStack('store', PUSHED_BYTES[mnemonic], s + 1 - PUSHED_BYTES[mnemonic]);
  if (mnemonic in PULLED_BYTES) return onStack('load', PULLED_BYTES[mnemonic], s + 1);
  const byte = byteAt(pc + 1);
  const word = byte | (byteAt(pc + 2) << 8);
  const addresses: Partial<Record<typeof mode, number>> = {
    zeroPage: byte,
    zeroPageX: (byte + x) & 0xff,
    zeroPageY: (byte + y) & 0xff,
    absolute: mnemonic === 'JMP' ? undefined : word,
    absoluteX: word + x,
    absoluteY: word + y,
    indirect: word,
    indirectX: pointerAt(byte + x),
    indirectY: pointerAt(byte) + y,
  };
  const address = addresses[mode];
  if (address === undefined) return [];
  const kinds: Access['kind'][] = STORES.test(mnemonic)
    ? ['store']
    : MODIFIES.test(mnemonic)
      ? ['load', 'store']
      : ['load'];
  return kinds.map((kind) => ({ kind, place: address & 0xffff }));
}

/** What a processor's next instruction will read and write, its own bytes aside. */
export function accessesOf(machine: Machine, space: Processor): Access[] {
  return space === 'z80' ? new Rehearsal(machine).accesses : accessesOf6510(machine);
}
