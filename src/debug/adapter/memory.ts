import type { DebugProtocol } from '@vscode/debugprotocol';
import { InputError } from '../../common/errors.ts';
import { RAM_BYTES } from '../../cpu/shared-ram.ts';
import { bytesText, instructionText } from '../code-texts.ts';
import type { Controller } from '../engine/controller.ts';
import { disassembleAt, type Location, moved, peekAt, pokeAt } from '../engine/spaces.ts';
import type { Target } from '../engine/target.ts';
import { isInMemory, locationOf, type Origin, positionOf, referenceOf } from './places.ts';

const LONGEST_INSTRUCTION = 4;

export function readMemory(
  { session }: Target,
  { memoryReference, offset, count }: DebugProtocol.ReadMemoryArguments,
): DebugProtocol.ReadMemoryResponse['body'] {
  const start = locationOf(memoryReference, offset);
  const length = isInMemory(start) ? Math.min(count, RAM_BYTES - start.address) : 0;
  const bytes = Array.from({ length }, (_, index) => peekAt(session.machine, moved(start, index)));
  const address = `${Number(memoryReference) + (offset ?? 0)}`;
  const unreadableBytes = start.address < 0 ? Math.min(count, -start.address) : count - length;
  return {
    address: isInMemory(start) ? referenceOf(start) : address,
    data: Buffer.from(bytes).toString('base64'),
    unreadableBytes,
  };
}

export function writeMemory(
  controller: Controller,
  { memoryReference, offset, data }: DebugProtocol.WriteMemoryArguments,
): DebugProtocol.WriteMemoryResponse['body'] {
  const [start, bytes] = [locationOf(memoryReference, offset), Buffer.from(data, 'base64')];
  if (start.address < 0 || start.address + bytes.length > RAM_BYTES)
    throw new InputError('the bytes lie outside the 64K');
  controller.beginEdit();
  for (const [index, byte] of bytes.entries()) pokeAt(controller.target.session.machine, moved(start, index), byte);
  return { bytesWritten: bytes.length };
}

/** Decoding falls into step by itself, and is put in step wherever a line or a name begins, and at `end`. */
function instructionsBefore({ session, symbols }: Target, end: Location, count: number): Span[] {
  const spans: Span[] = [];
  const isStart = (location: Location): boolean =>
    location.address === end.address ||
    symbols.nameAt(location) !== undefined ||
    symbols.statementAt(location)?.address === location.address;
  for (let address = Math.max(0, end.address - LONGEST_INSTRUCTION * count); address < end.address; ) {
    const start = { space: end.space, address };
    const { length: whole } = disassembleAt(session.machine, start);
    let length = 1;
    while (length < whole && !isStart(moved(start, length))) length++;
    spans.push({ address, length, isWhole: length === whole });
    address += length;
  }
  return spans.slice(-count);
}

interface Span {
  address: number;
  length: number;
  isWhole: boolean;
}

/** Gives exactly the instructions asked for, with fillers for those outside the 64K. */
export function disassemble(
  target: Target,
  request: DebugProtocol.DisassembleArguments,
  origin: Origin,
): DebugProtocol.DisassembledInstruction[] {
  const { machine } = target.session;
  const { memoryReference, offset, instructionOffset: first = 0, instructionCount: count } = request;
  if (count > RAM_BYTES || Math.abs(first) > RAM_BYTES)
    throw new InputError('that is more instructions than the 64K hold');
  const base = locationOf(memoryReference, offset);
  const before = first < 0 && isInMemory(base) ? instructionsBefore(target, base, -first) : [];
  const after: Span[] = [];
  for (let { address } = base; after.length < first + count && address < RAM_BYTES; ) {
    const length = address < 0 ? 1 : disassembleAt(machine, { space: base.space, address }).length;
    after.push({ address, length, isWhole: true });
    address += length;
  }
  return Array.from({ length: count }, (_, index): DebugProtocol.DisassembledInstruction => {
    const span = first + index < 0 ? before.at(first + index) : after[first + index];
    if (!span || span.address < 0) return { address: '-1', instruction: '', presentationHint: 'invalid' };
    const start = { space: base.space, address: span.address };
    const statement = target.symbols.statementAt(start);
    const position = statement && positionOf(statement, origin);
    return {
      address: referenceOf(start),
      instructionBytes: bytesText(machine, start, span.length),
      instruction: span.isWhole ? instructionText(machine, target.symbols, start) : '??',
      symbol: target.symbols.nameAt(start),
      location: position?.source,
      line: position?.line,
    };
  });
}
