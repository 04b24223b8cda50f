import { PAGE_BUS, PAGE_RAM, PAGE_ROM } from '../cpu/mos6510/bus.ts';

const LORAM = 0x01;
const HIRAM = 0x02;
const CHAREN = 0x04;
export const BANKING_LINES = LORAM | HIRAM | CHAREN;

export const BASIC_PAGE = 0xa0;
export const IO_PAGE = 0xd0;
export const KERNAL_PAGE = 0xe0;

/** A part of the address space that the 6510's port can switch. */
export interface Bank {
  readonly firstPage: number;
  readonly pageCount: number;
  /** PAGE_RAM, PAGE_ROM or PAGE_BUS, for the levels of the port's three lines. */
  kind(lines: number): number;
}

const BASIC_BANK: Bank = {
  firstPage: BASIC_PAGE,
  pageCount: 0x20,
  kind: (lines) => (lines & LORAM && lines & HIRAM ? PAGE_ROM : PAGE_RAM),
};

const IO_BANK: Bank = {
  firstPage: IO_PAGE,
  pageCount: 0x10,
  kind: (lines) => {
    if ((lines & (LORAM | HIRAM)) === 0) return PAGE_RAM;
    return lines & CHAREN ? PAGE_BUS : PAGE_ROM;
  },
};

const KERNAL_BANK: Bank = {
  firstPage: KERNAL_PAGE,
  pageCount: 0x20,
  kind: (lines) => (lines & HIRAM ? PAGE_ROM : PAGE_RAM),
};

/** With no BASIC ROM, its place is always RAM. */
export function banksOf(hasBasic: boolean): readonly Bank[] {
  return hasBasic ? [BASIC_BANK, IO_BANK, KERNAL_BANK] : [IO_BANK, KERNAL_BANK];
}
