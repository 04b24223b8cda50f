export const ZERO = 0x02;
export const IRQ_MASK = 0x04;
export const DECIMAL = 0x08;
export const BREAK = 0x10;
export const ALWAYS_SET = 0x20;
export const OVERFLOW = 0x40;
export const NEGATIVE = 0x80;

export const NMI_VECTOR = 0xfffa;
export const RESET_VECTOR = 0xfffc;
export const IRQ_VECTOR = 0xfffe;

export const STACK = 0x100;

export const SHORT_BRANCH_CYCLES = 3;
/** The low five bits of every branch's opcode. */
export const BRANCH_BITS = 0x10;
