/** As much of WebAssembly's binary format as the two processors need. Every value is a 32-bit integer. */

export const Op = {
  unreachable: 0x00,
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  brTable: 0x0e,
  return: 0x0f,
  call: 0x10,
  callIndirect: 0x11,
  localGet: 0x20,
  localSet: 0x21,
  localTee: 0x22,
  load: 0x28,
  loadSignedByte: 0x2c,
  loadByte: 0x2d,
  loadWord: 0x2f,
  store: 0x36,
  storeByte: 0x3a,
  storeWord: 0x3b,
  const: 0x41,
  isZero: 0x45,
  equal: 0x46,
  unequal: 0x47,
  less: 0x48,
  lessUnsigned: 0x49,
  greater: 0x4a,
  atMost: 0x4c,
  atLeastUnsigned: 0x4f,
  countOnes: 0x69,
  add: 0x6a,
  sub: 0x6b,
  mul: 0x6c,
  and: 0x71,
  or: 0x72,
  xor: 0x73,
  shl: 0x74,
  shrSigned: 0x75,
  shr: 0x76,
} as const;

const NO_RESULT = 0x40;
export const I32 = 0x7f;
const FUNCTION_TYPE = 0x60;
export const FUNCTION_REFERENCE = 0x70;
export const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
export const Section = { types: 1, imports: 2, functions: 3, tables: 4, exports: 7, code: 10 };
export const Kind = { function: 0, table: 1, memory: 2 };

function unsigned(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >>> 7)];
}

/** A function's body. Branches name their target by any object that was given to `open`. */
export class Code {
  readonly bytes: number[] = [];
  private readonly labels: unknown[] = [];

  op(opcode: number, immediate?: number): this {
    this.bytes.push(opcode);
    return immediate === undefined ? this : this.number(immediate);
  }

  get(local: number): this {
    return this.op(Op.localGet, local);
  }

  set(local: number): this {
    return this.op(Op.localSet, local);
  }

  constant(value: number): this {
    this.bytes.push(Op.const);
    let rest = value;
    for (; rest < -0x40 || rest >= 0x40; rest >>= 7) this.bytes.push((rest & 0x7f) | 0x80);
    return this.op(rest & 0x7f);
  }

  /** A load or a store, with no promise of alignment. */
  access(opcode: number, offset: number): this {
    return this.op(opcode, 0).number(offset);
  }

  open(opcode: number, label?: unknown): this {
    this.labels.push(label);
    return this.op(opcode, NO_RESULT);
  }

  /** A block that leaves a value. */
  openWithResult(label: unknown): this {
    this.labels.push(label);
    return this.op(Op.block, I32);
  }

  close(): this {
    this.labels.pop();
    return this.op(Op.end);
  }

  branch(label: unknown, opcode: number = Op.br): this {
    return this.op(opcode).label(label);
  }

  /** The last label is also the default. */
  branchByIndex(labels: readonly unknown[]): this {
    this.op(Op.brTable, labels.length - 1);
    for (const label of labels) this.label(label);
    return this;
  }

  number(value: number): this {
    let rest = value;
    for (; rest >= 0x80; rest >>>= 7) this.bytes.push((rest & 0x7f) | 0x80);
    return this.op(rest);
  }

  private label(label: unknown): this {
    return this.number(this.labels.length - 1 - this.labels.lastIndexOf(label));
  }
}

export interface Signature {
  parameters: number;
  hasResult: boolean;
}

/** What a module takes from the object `host`, beside its `memory`. Calls number the functions in this order. */
export interface ModuleImports {
  table?: string;
  functions: Record<string, Signature>;
}

/** The index of the type of a module's own function, which takes one argument and gives a result. */
export const FUNCTION_OF_ONE = 0;

export function name(text: string): number[] {
  return [text.length, ...Array.from(text, (character) => character.charCodeAt(0))];
}

export function section(id: number, items: number[][]): number[] {
  const body = [items.length, ...items.flat()];
  return [id, ...unsigned(body.length), ...body];
}

export function functionType({ parameters, hasResult }: Signature): number[] {
  return [FUNCTION_TYPE, parameters, ...new Array<number>(parameters).fill(I32), ...(hasResult ? [1, I32] : [0])];
}

function modulePrefix({ table, functions }: ModuleImports): number[] {
  const imported = (field: string, ...type: number[]): number[] => [...name('host'), ...name(field), ...type];
  const fields = Object.keys(functions);
  return [
    ...HEADER,
    ...section(Section.types, [{ parameters: 1, hasResult: true }, ...Object.values(functions)].map(functionType)),
    ...section(Section.imports, [
      imported('memory', Kind.memory, 0, 1),
      ...(table ? [imported(table, Kind.table, FUNCTION_REFERENCE, 0, 1)] : []),
      ...fields.map((field, index) => imported(field, Kind.function, index + 1)),
    ]),
    ...section(Section.functions, [[FUNCTION_OF_ONE]]),
    ...section(Section.exports, [[...name('run'), Kind.function, fields.length]]),
  ];
}

/** A module that exports `code` as `run`. Its argument is local 0, which `locals` counts too. */
export function moduleBytes(code: Code, locals: number, imports: ModuleImports): Uint8Array<ArrayBuffer> {
  const declarations = [1, ...unsigned(locals - 1), I32];
  const size = unsigned(declarations.length + code.bytes.length + 1);
  const sectionSize = unsigned(1 + size.length + declarations.length + code.bytes.length + 1);
  return new Uint8Array(
    modulePrefix(imports).concat(Section.code, sectionSize, 1, size, declarations, code.bytes, Op.end),
  );
}
