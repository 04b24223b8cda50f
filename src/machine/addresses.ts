/** The cartridge adds this to each of the Z80's addresses, and drops the carry. */
export const ADDRESS_OFFSET = 0x1000;

/** Bit 0 of a write to this page gives the bus to the 6510 if it is set, and else to the Z80. */
export const SWITCH_ADDRESS = 0xde00;
