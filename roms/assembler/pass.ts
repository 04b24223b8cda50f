import { evaluate } from './expression.ts';
import { encode6510 } from './mos6510.ts';
import { byteOf, type Encoder, type OperandContext, wordOf } from './operands.ts';
import { pathOperand, type StatementSink } from './reader.ts';
import { LineError, type Statement, stringOperand } from './source.ts';
import { encodeZ80 } from './z80.ts';

const ENCODERS = new Map<string, Encoder>([
  ['z80', encodeZ80],
  ['6510', encode6510],
]);

/** One run through a program. Symbols that are not yet defined take the values of the pass before. */
export class Pass implements OperandContext, StatementSink {
  readonly symbols: Map<string, number>;
  readonly labels = new Map<string, number>();
  readonly errors: string[] = [];
  /** Sparse where space is only reserved. */
  readonly output: number[] = [];
  origin: number | undefined;
  address = 0;
  private outputOffset = 0;
  /** The address and output offset at which each open `phase` or `variables` block began. */
  private readonly blocks: { address: number; outputOffset: number; stores: boolean }[] = [];
  private encode: Encoder = encodeZ80;
  private scope = '';
  private place = '';

  constructor(
    predefined: Record<string, number>,
    private readonly earlier: ReadonlyMap<string, number>,
    private readonly relocatable: (paths: string[]) => Uint8Array,
  ) {
    this.symbols = new Map(Object.entries(predefined));
  }

  at(place: string, work: () => void): void {
    this.place = place;
    try {
      work();
    } catch (error) {
      if (!(error instanceof LineError)) throw error;
      this.complain(error.message);
    }
  }

  complain(message: string): void {
    this.errors.push(`${this.place}: ${message}`);
  }

  value(expression: string): number {
    return evaluate(expression, (name) => {
      if (name === '$') return this.address;
      const value = this.symbols.get(this.qualified(name)) ?? this.earlier.get(this.qualified(name));
      if (value === undefined) this.complain(`${name} is not defined`);
      return value ?? 0;
    });
  }

  execute({ label, operation, operands }: Statement, file: string): void {
    if (label !== undefined && operation === '=') this.define(label, this.value(operands.join(',')));
    else {
      if (label !== undefined) this.defineLabel(label);
      if (operation === '' || this.directive(operation.toLowerCase(), operands, file)) return;
      this.emit(this.encode(operation.toUpperCase(), operands, this));
    }
  }

  private qualified(name: string): string {
    return name.startsWith('.') ? this.scope + name : name;
  }

  private define(name: string, value: number): void {
    if (this.symbols.has(this.qualified(name))) this.complain(`${name} is defined twice`);
    else this.symbols.set(this.qualified(name), value);
  }

  private defineLabel(name: string): void {
    if (!name.startsWith('.')) {
      this.scope = name;
      this.labels.set(name, this.address);
    }
    this.define(name, this.address);
  }

  private directive(name: string, operands: string[], file: string): boolean {
    const [first = '', second] = operands;
    switch (name) {
      case 'cpu':
        this.encode = ENCODERS.get(first.toLowerCase()) ?? fail(`unknown processor ${first}`);
        break;
      case 'org':
        this.moveTo(this.value(first));
        break;
      case 'db':
        this.emit(operands.flatMap((operand) => this.bytesOf(operand)));
        break;
      case 'dw':
        this.emit(operands.flatMap((operand) => wordOf(operand, this)));
        break;
      case 'ds':
        this.emit(new Array(this.count(this.value(first))).fill(byteOf(second ?? '0', this)));
        break;
      case 'reserve':
        this.advance(this.count(this.value(first)));
        break;
      case 'align':
        this.advance(this.paddingTo(this.value(first)));
        break;
      case 'phase':
      case 'variables':
        this.blocks.push({ address: this.address, outputOffset: this.outputOffset, stores: name === 'phase' });
        this.address = this.value(first);
        break;
      case 'dephase':
      case 'endvariables':
        this.closeBlock(name);
        break;
      case 'assert':
        if (this.value(first) === 0) this.complain(stringOperand(second ?? '') ?? `${first} does not hold`);
        break;
      case 'relocatable':
        this.emit(this.relocatable(operands.map((operand) => pathOperand(operand, file))));
        break;
      default:
        return false;
    }
    return true;
  }

  private bytesOf(operand: string): number | number[] {
    const text = stringOperand(operand);
    if (text === undefined) return byteOf(operand, this);
    if (/[^ -~]/.test(text)) this.complain('a string must be plain ASCII');
    return Array.from(text, (character) => character.charCodeAt(0));
  }

  private count(bytes: number): number {
    if (bytes < 0) fail(`what comes before is ${-bytes} bytes too long`);
    return bytes <= 0x10000 ? bytes : fail(`${bytes} bytes do not fit the address space`);
  }

  private paddingTo(boundary: number): number {
    return boundary > 0 ? (boundary - (this.address % boundary)) % boundary : fail('cannot align to 0');
  }

  private moveTo(address: number): void {
    if (this.origin === undefined && this.outputOffset === 0) this.origin = this.address = address;
    else this.advance(this.count(address - this.address));
  }

  private closeBlock(name: string): void {
    const block = this.blocks.pop() ?? fail(`${name} closes nothing`);
    if (!block.stores) this.outputOffset = block.outputOffset;
    this.address = block.address + this.outputOffset - block.outputOffset;
  }

  private advance(bytes: number): void {
    this.address += bytes;
    this.outputOffset += bytes;
  }

  private emit(bytes: ArrayLike<number>): void {
    if (this.blocks.at(-1)?.stores === false) fail('a variables block can only reserve');
    for (let index = 0; index < bytes.length; index++) this.output[this.outputOffset + index] = bytes[index];
    this.advance(bytes.length);
  }
}

function fail(message: string): never {
  throw new LineError(message);
}
