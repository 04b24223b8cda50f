/** What an instruction encoder needs from the pass that runs it. */
export interface OperandContext {
  readonly address: number;
  value(expression: string): number;
  /** Notes a fault without changing the line's length, so that later addresses settle. */
  complain(message: string): void;
}

export type Encoder = (mnemonic: string, operands: string[], context: OperandContext) => number[];

function within(value: number, lowest: number, highest: number, what: string, context: OperandContext): number {
  if (value < lowest || value > highest) context.complain(`${value} does not fit ${what}`);
  return value;
}

export function byteOf(expression: string, context: OperandContext): number {
  return within(context.value(expression), -256, 255, 'a byte', context) & 0xff;
}

export function wordOf(expression: string, context: OperandContext): number[] {
  const value = within(context.value(expression), -0x10000, 0xffff, 'a word', context);
  return [value & 0xff, (value >> 8) & 0xff];
}

export function displacementOf(expression: string, context: OperandContext): number {
  return within(context.value(expression), -128, 127, 'an index displacement', context) & 0xff;
}

/** Both processors count a branch from the end of its two bytes. */
export function branchTo(expression: string, context: OperandContext): number {
  return within(context.value(expression) - context.address - 2, -128, 127, 'a relative branch', context) & 0xff;
}
