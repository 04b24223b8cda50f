import { BUS_PAGE, type PageMapping, type PageRange, RAM_PAGE } from '../cpu/mos6510/address-map.ts';
import { COLOUR_BLOCK, COLOUR_RAM_ADDRESS, COLOUR_RAM_BYTES, ROM_BLOCK } from './workspace.ts';

export const LORAM = 0x01;
const HIRAM = 0x02;
const CHAREN = 0x04;
export const BANKING_LINES = LORAM | HIRAM | CHAREN;

export const BASIC_PAGE = 0xa0;
export const IO_PAGE = 0xd0;
export const KERNAL_PAGE = 0xe0;

/** Writes to a ROM go to the RAM beneath. */
export type BankKind = 'ram' | 'rom' | 'io';

/** A part of the address space that the 6510's port can switch. */
export interface Bank {
  readonly firstPage: number;
  readonly pageCount: number;
  /** For the levels of the port's three lines. */
  kind(lines: number): BankKind;
}

const BASIC_BANK: Bank = {
  firstPage: BASIC_PAGE,
  pageCount: 0x20,
  kind: (lines) => (lines & LORAM && lines & HIRAM ? 'rom' : 'ram'),
};

const IO_BANK: Bank = {
  firstPage: IO_PAGE,
  pageCount: 0x10,
  kind: (lines) => {
    if ((lines & (LORAM | HIRAM)) === 0) return 'ram';
    return lines & CHAREN ? 'io' : 'rom';
  },
};

const KERNAL_BANK: Bank = {
  firstPage: KERNAL_PAGE,
  pageCount: 0x20,
  kind: (lines) => (lines & HIRAM ? 'rom' : 'ram'),
};

/** With no BASIC ROM, its place is always RAM. */
export function banksOf(hasBasic: boolean): readonly Bank[] {
  return hasBasic ? [BASIC_BANK, IO_BANK, KERNAL_BANK] : [IO_BANK, KERNAL_BANK];
}

const MAPPINGS: Record<BankKind, PageMapping> = {
  ram: RAM_PAGE,
  rom: { ...RAM_PAGE, readBlock: ROM_BLOCK },
  io: BUS_PAGE,
};
const COLOUR_PAGES: PageRange = {
  firstPage: COLOUR_RAM_ADDRESS >> 8,
  pageCount: COLOUR_RAM_BYTES >> 8,
  mapping: { readBlock: COLOUR_BLOCK, writeBlock: COLOUR_BLOCK, mask: 0x0f },
};

/** What is not RAM, for the levels of the port's three lines. */
export function rangesOf(banks: readonly Bank[], lines: number): PageRange[] {
  return banks.flatMap(({ firstPage, pageCount, kind }) => {
    const range = { firstPage, pageCount, mapping: MAPPINGS[kind(lines)] };
    return kind(lines) === 'io' ? [range, COLOUR_PAGES] : [range];
  });
}
