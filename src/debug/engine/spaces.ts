import { hex } from '../../common/text.ts';
import { disassemble6510 } from '../../cpu/mos6510/disassembler.ts';
import { disassembleZ80 } from '../../cpu/z80/disassembler.ts';
import type { Machine } from '../../machine/machine.ts';
import type { Processor } from '../../machine/observer.ts';
import { Z80_OFFSET } from '../../session/guest/addresses.ts';

/** An address as one of the processors sees it. */
export interface Location {
  space: Processor;
  address: number;
}

/** The 6510's address for it. */
export function placeOf({ space, address }: Location): number {
  return (address + (space === 'z80' ? Z80_OFFSET : 0)) & 0xffff;
}

export function inOtherSpace(location: Location): Location {
  if (location.space === 'z80') return { space: '6510', address: placeOf(location) };
  return { space: 'z80', address: (location.address - Z80_OFFSET) & 0xffff };
}

export function moved({ space, address }: Location, distance: number): Location {
  return { space, address: (address + distance) & 0xffff };
}

/** Each in its processor's custom: 0100h for the Z80, $1100 for the 6510. */
export function locationText({ space, address }: Location): string {
  return space === 'z80' ? `${hex(address, 4)}h` : `$${hex(address, 4)}`;
}

export function bothAddresses(location: Location): string {
  return `${locationText(location)} ${locationText(inOtherSpace(location))}`;
}

export function processorName(processor: Processor): string {
  return processor.toUpperCase();
}

export function peekAt(machine: Machine, location: Location): number {
  const place = placeOf(location);
  return location.space === 'z80' && machine.z80SeesRam(place) ? machine.memory.ram[place] : machine.memory.peek(place);
}

export function pokeAt(machine: Machine, location: Location, byte: number): void {
  const place = placeOf(location);
  if (location.space === 'z80' && machine.z80SeesRam(place)) machine.memory.writeRam(place, byte);
  else machine.memory.poke(place, byte);
}

/** With the low byte first. */
export function numberAt(machine: Machine, location: Location, bytes: number): number {
  let value = 0;
  for (let offset = bytes - 1; offset >= 0; offset--) value = 0x100 * value + peekAt(machine, moved(location, offset));
  return value;
}

export function pcOf({ z80, cpu6510 }: Machine, space: Processor): Location {
  return { space, address: space === 'z80' ? z80.pc : cpu6510.pc };
}

export function disassembleAt(machine: Machine, { space, address }: Location): { text: string; length: number } {
  const read = (each: number): number => peekAt(machine, { space, address: each });
  return (space === 'z80' ? disassembleZ80 : disassemble6510)(read, address);
}

const Z80_CALL = 0xcd;
const JSR = 0x20;

/** A conditional call counts, whether it is taken or not. */
export function isCall(space: Processor, opcode: number): boolean {
  return space === 'z80' ? opcode === Z80_CALL || (opcode & 0xc7) === 0xc4 || (opcode & 0xc7) === 0xc7 : opcode === JSR;
}

const Z80_RETURN = 0xc9;
const RTS = 0x60;
const RTI = 0x40;

export function isReturn(space: Processor, opcode: number): boolean {
  return space === 'z80' ? opcode === Z80_RETURN || (opcode & 0xc7) === 0xc0 : opcode === RTS || opcode === RTI;
}

export function stackPointerOf({ z80, cpu6510 }: Machine, space: Processor): number {
  return space === 'z80' ? z80.sp : cpu6510.s;
}

const JUMP_TO_REGISTER = 0xe9;

/** JP (HL), (IX) or (IY), by which compiled code also returns. */
export function isIndirectJump(machine: Machine, instruction: Location & { opcode: number }): boolean {
  const { space, opcode } = instruction;
  const isIndexed = (opcode & 0xdf) === 0xdd;
  return space === 'z80' && (isIndexed ? peekAt(machine, moved(instruction, 1)) : opcode) === JUMP_TO_REGISTER;
}
