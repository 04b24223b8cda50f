// Translates, at build time, 6510 code that is known to be hot. Nothing rests on its really being there: ROM is compared
// before the translation is let in, and each instruction in RAM before it runs.
import {
  atMost,
  bytesAt,
  type Condition,
  GIVE_UP,
  less,
  type MemoryArray,
  Routine,
  unequal,
  wordsAt,
} from '../../generator/routine.ts';
import { Value } from '../../value.ts';
import { Op } from '../../wasm.ts';
import { ON_BUS, type PageMapping, PORT_BYTES, RAM_BLOCK } from '../address-map.ts';
import { LENGTHS, OPCODES, type Opcode } from '../opcodes.ts';
import { OFFSETS } from '../workspace.ts';
import { type Frame, frameOf, type QuickBus, reachesBus } from './frame.ts';
import { WasmDatapath } from './wasm-datapath.ts';

/** Bytes that are all instructions. */
export interface Stretch {
  readonly origin: number;
  readonly bytes: Uint8Array;
}

export interface KnownCode {
  /** A jump to a later one is the quicker. */
  readonly stretches: readonly Stretch[];
  /** How a page is mapped, where that is the same in all maps that the code is translated for. */
  mappingOf(page: number): PageMapping | undefined;
  /** Given the slot `map`. */
  isOtherMap(map: Value): Condition;
}

interface Instruction {
  readonly address: number;
  readonly opcode: Opcode;
  readonly bytes: Uint8Array;
}

interface KnownFrame extends Frame {
  readonly code: KnownCode;
  goTo(target: Value): void;
}

const LONGEST_CYCLES = 7;
/** An entry is one more than the number of its block. */
const MOST_BLOCKS = 0xff;
const ENTRIES = bytesAt(OFFSETS.entries);

const numberOf = (bytes: Uint8Array): number => bytes.reduceRight((number, byte) => (number << 8) | byte, 0);
const placeOf = (code: KnownCode, address: number): number =>
  ((code.mappingOf(address >> 8)?.readBlock ?? RAM_BLOCK) << 16) | address;

/** Up to four bytes. */
function differ(routine: Routine, place: number, bytes: Uint8Array): Condition {
  return unequal(routine.load(wordsAt(0), place).and(-1 >>> (32 - 8 * bytes.length)), numberOf(bytes));
}

function decode({ origin, bytes }: Stretch): Instruction[] {
  const instructions: Instruction[] = [];
  for (let offset = 0; offset < bytes.length; ) {
    const opcode = OPCODES[bytes[offset]];
    const end = offset + LENGTHS[opcode.mode];
    if (!opcode.documented || end > bytes.length) throw new Error(`there is no instruction at ${origin + offset}`);
    instructions.push({ address: origin + offset, opcode, bytes: bytes.subarray(offset, end) });
    offset = end;
  }
  return instructions;
}

/** Where the instruction can lead, beside the next. */
function targetsOf({ address, opcode: { mnemonic, mode }, bytes }: Instruction): number[] {
  const operand = numberOf(bytes.subarray(1));
  if (mode === 'relative') return [address + bytes.length + ((operand << 24) >> 24)];
  if (mnemonic === 'JSR') return [operand, address + bytes.length];
  return mnemonic === 'JMP' && mode === 'absolute' ? [operand] : [];
}

/** Each block is entered only at its start. */
function blocksOf({ stretches }: KnownCode): Instruction[][] {
  const instructions = stretches.flatMap(decode);
  const heads = new Set([...stretches.map(({ origin }) => origin), ...instructions.flatMap(targetsOf)]);
  const blocks: Instruction[][] = [];
  for (const instruction of instructions) {
    if (heads.has(instruction.address)) blocks.push([]);
    blocks.at(-1)?.push(instruction);
  }
  if (blocks.length > MOST_BLOCKS) throw new Error('the known code has too many blocks');
  return blocks;
}

class KnownDatapath extends WasmDatapath<KnownFrame> {
  constructor(
    frame: KnownFrame,
    private readonly instruction: Instruction,
    quickBus: QuickBus | undefined,
  ) {
    super(frame, quickBus);
  }

  protected addressAt(offset: number): Value {
    return Value.of(this.instruction.address + offset);
  }

  /** Programs choose the vector of an indirect jump by writing its operand. */
  protected codeAt(offset: number, array: MemoryArray): Value {
    const { address, opcode, bytes } = this.instruction;
    if (opcode.mode === 'indirect') return this.routine.load(array, placeOf(this.frame.code, address + offset));
    return Value.of(numberOf(bytes.subarray(offset, offset + (array.load === Op.loadByte ? 1 : 2))));
  }

  protected goOn(length: number): void {
    const { routine, cellOf } = this.frame;
    this.end([[cellOf('pc'), this.addressAt(length)]]);
    if (this.quickBus) routine.goTo(GIVE_UP, atMost(routine.get(cellOf('budget')), 0));
  }

  jump(target: Value): void {
    this.end([[this.frame.cellOf('pc'), target]]);
    this.frame.goTo(target);
  }

  /** Knows it for a constant, and for a constant plus an index unless that leads into a page of another kind. */
  protected override mappingAt(address: Value): PageMapping | undefined {
    const [index, base] = address.operator === 'add' ? address.operands : [undefined, address];
    const first = base.constant ?? (base.high.constant ?? -1) << 8;
    if (first < PORT_BYTES || (index && (base.constant === undefined || index.bits >>> 8 !== 0)))
      return super.mappingAt(address);
    const { code } = this.frame;
    const page = first >> 8;
    const mapping = code.mappingOf(page);
    if (mapping && index && code.mappingOf(page + 1) !== mapping) {
      this.routine.goTo(GIVE_UP, less((page << 8) | 0xff, address));
    }
    return mapping;
  }
}

function writeInstruction(frame: KnownFrame, instruction: Instruction, quickBus: QuickBus): void {
  const { routine, code } = frame;
  const { address, opcode, bytes } = instruction;
  if (placeOf(code, address) === address) {
    routine.goTo(GIVE_UP, differ(routine, address, opcode.mode === 'indirect' ? bytes.subarray(0, 1) : bytes));
  }
  const isOnBus = opcode.mode === 'absolute' && code.mappingOf(bytes[2])?.readBlock === ON_BUS;
  new KnownDatapath(frame, instruction, isOnBus && reachesBus(opcode) ? quickBus : undefined).execute(opcode);
}

/** Runs from the entry at PC for as long as the known code, the budget and the map allow. */
export function knownRoutine(code: KnownCode, quickBus: QuickBus): Routine {
  const routine = new Routine(0);
  const { save, ...common } = frameOf(routine, ['pc', 'budget', 'a', 'x', 'y', 'nz', 'carry']);
  const { cellOf } = common;
  const blocks = blocksOf(code);

  function writeBlock(index: number): void {
    const block = blocks[index];
    const goTo = (target: Value): void => {
      const found = blocks.findIndex(([first]) => first.address === target.constant);
      routine.goTo(found < index ? 'dispatch' : found === index ? 'again' : blocks[found]);
    };
    const write = (): void => {
      routine.goTo(GIVE_UP, atMost(routine.get(cellOf('budget')), LONGEST_CYCLES * (block.length - 1)));
      for (const instruction of block) writeInstruction({ ...common, code, goTo }, instruction, quickBus);
      const last = block[block.length - 1];
      goTo(Value.of(last.address + last.bytes.length));
    };
    // V8's optimiser takes its time over each loop, even one that never goes round.
    if (block.flatMap(targetsOf).includes(block[0].address)) routine.loop('again', write);
    else write();
  }

  /** Leaving the WebAssembly block that has one of `blocks` for its label leads to that one's code. */
  function writeBlocksBefore(count: number): void {
    if (count > 0) {
      routine.block(blocks[count - 1], () => writeBlocksBefore(count - 1));
      writeBlock(count - 1);
      return;
    }
    const cases = blocks.map((block) => () => routine.goTo(block));
    routine.select(routine.load(ENTRIES, routine.get(cellOf('pc'))).sub(1), cases);
    routine.goTo(GIVE_UP);
  }

  routine.block(GIVE_UP, () => {
    routine.goTo(GIVE_UP, code.isOtherMap(routine.get(cellOf('map'))));
    routine.loop('dispatch', () => writeBlocksBefore(blocks.length));
  });
  save();
  routine.return(0);
  return routine;
}

/** Marks the entries and returns 1, if the ROM is the one that was translated. */
export function admissionRoutine(code: KnownCode): Routine {
  const routine = new Routine(0);
  routine.block(GIVE_UP, () => {
    for (const { origin, bytes } of code.stretches.filter((each) => placeOf(code, each.origin) !== each.origin)) {
      for (let offset = 0; offset < bytes.length; offset += 4) {
        routine.goTo(GIVE_UP, differ(routine, placeOf(code, origin + offset), bytes.subarray(offset, offset + 4)));
      }
    }
    for (const [index, [first]] of blocksOf(code).entries()) routine.store(ENTRIES, first.address, index + 1);
    routine.return(1);
  });
  routine.return(0);
  return routine;
}
