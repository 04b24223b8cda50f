import { DATA, STATUS } from '../devices/bus-port.ts';

/** The cartridge adds this to each of the Z80's addresses, and drops the carry. */
export const ADDRESS_OFFSET = 0x1000;

// The 6510's own port.
export const PORT_DIRECTION = 0;
export const PORT_DATA = 1;

export const CIA_1_PAGE = 0xdc;
export const CIA_2_PAGE = 0xdd;
/** Bit 0 of a write to this page gives the bus to the 6510 if it is set, and else to the Z80. */
export const SWITCH_PAGE = 0xde;
export const BUS_PORT_PAGE = 0xdf;

/** CIA 1's interrupt flags. */
export const FLAGS_ADDRESS = (CIA_1_PAGE << 8) | 0x0d;
export const DATA_ADDRESS = (BUS_PORT_PAGE << 8) | DATA;
export const COMMAND_ADDRESS = DATA_ADDRESS + 1;
export const STATUS_ADDRESS = (BUS_PORT_PAGE << 8) | STATUS;
