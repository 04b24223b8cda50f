import { Slot } from './slots.ts';

/** The registers by name. Setting one wraps the value to its width. */
export class Z80Registers {
  constructor(protected readonly slots: Int32Array) {}

  get a(): number {
    return this.slots[Slot.a];
  }
  set a(value: number) {
    this.slots[Slot.a] = value & 0xff;
  }

  get f(): number {
    return this.slots[Slot.f];
  }
  set f(value: number) {
    this.slots[Slot.f] = value & 0xff;
  }

  get b(): number {
    return this.bc >> 8;
  }
  set b(value: number) {
    this.bc = (value << 8) | this.c;
  }

  get c(): number {
    return this.bc & 0xff;
  }
  set c(value: number) {
    this.bc = (this.bc & 0xff00) | (value & 0xff);
  }

  get d(): number {
    return this.de >> 8;
  }
  set d(value: number) {
    this.de = (value << 8) | this.e;
  }

  get e(): number {
    return this.de & 0xff;
  }
  set e(value: number) {
    this.de = (this.de & 0xff00) | (value & 0xff);
  }

  get h(): number {
    return this.hl >> 8;
  }
  set h(value: number) {
    this.hl = (value << 8) | this.l;
  }

  get l(): number {
    return this.hl & 0xff;
  }
  set l(value: number) {
    this.hl = (this.hl & 0xff00) | (value & 0xff);
  }

  get af(): number {
    return (this.a << 8) | this.f;
  }
  set af(value: number) {
    this.a = value >> 8;
    this.f = value;
  }

  get bc(): number {
    return this.slots[Slot.bc];
  }
  set bc(value: number) {
    this.slots[Slot.bc] = value & 0xffff;
  }

  get de(): number {
    return this.slots[Slot.de];
  }
  set de(value: number) {
    this.slots[Slot.de] = value & 0xffff;
  }

  get hl(): number {
    return this.slots[Slot.hl];
  }
  set hl(value: number) {
    this.slots[Slot.hl] = value & 0xffff;
  }

  get ix(): number {
    return this.slots[Slot.ix];
  }
  set ix(value: number) {
    this.slots[Slot.ix] = value & 0xffff;
  }

  get iy(): number {
    return this.slots[Slot.iy];
  }
  set iy(value: number) {
    this.slots[Slot.iy] = value & 0xffff;
  }

  get sp(): number {
    return this.slots[Slot.sp];
  }
  set sp(value: number) {
    this.slots[Slot.sp] = value & 0xffff;
  }

  get pc(): number {
    return this.slots[Slot.pc];
  }
  set pc(value: number) {
    this.slots[Slot.pc] = value & 0xffff;
  }

  get afAlt(): number {
    return this.slots[Slot.afAlt];
  }
  set afAlt(value: number) {
    this.slots[Slot.afAlt] = value & 0xffff;
  }

  get bcAlt(): number {
    return this.slots[Slot.bcAlt];
  }
  set bcAlt(value: number) {
    this.slots[Slot.bcAlt] = value & 0xffff;
  }

  get deAlt(): number {
    return this.slots[Slot.deAlt];
  }
  set deAlt(value: number) {
    this.slots[Slot.deAlt] = value & 0xffff;
  }

  get hlAlt(): number {
    return this.slots[Slot.hlAlt];
  }
  set hlAlt(value: number) {
    this.slots[Slot.hlAlt] = value & 0xffff;
  }

  get memptr(): number {
    return this.slots[Slot.memptr];
  }
  set memptr(value: number) {
    this.slots[Slot.memptr] = value & 0xffff;
  }

  get q(): number {
    return this.slots[Slot.q];
  }
  set q(value: number) {
    this.slots[Slot.q] = value & 0xff;
  }

  get i(): number {
    return this.slots[Slot.i];
  }
  set i(value: number) {
    this.slots[Slot.i] = value & 0xff;
  }

  get r(): number {
    return this.slots[Slot.r] | (this.slots[Slot.refreshes] & 0x7f);
  }
  set r(value: number) {
    this.slots[Slot.r] = value & 0x80;
    this.slots[Slot.refreshes] = value & 0x7f;
  }

  get iff1(): number {
    return this.slots[Slot.iff1];
  }
  set iff1(value: number) {
    this.slots[Slot.iff1] = value & 1;
  }

  get iff2(): number {
    return this.slots[Slot.iff2];
  }
  set iff2(value: number) {
    this.slots[Slot.iff2] = value & 1;
  }

  get interruptMode(): number {
    return this.slots[Slot.interruptMode];
  }
  set interruptMode(value: number) {
    this.slots[Slot.interruptMode] = value & 3;
  }
}
