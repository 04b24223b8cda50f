import { pair, type Value } from '../../value.ts';
import type { Datapath } from '../datapath.ts';
import type { AddressingMode } from '../opcodes.ts';

export interface Location {
  readonly address: Value;
  /** The address before any index that can carry into its high byte. */
  readonly base: Value;
}

/** 1 or 0. */
export const crossesPage = (from: Value, to: Value): Value => from.xor(to).bit(8);

const exactly = (address: Value): Location => ({ address, base: address });

function inZeroPage(cpu: Datapath, index: 'x' | 'y'): Value {
  const address = cpu.fetchByte().add(cpu.get(index)).low;
  cpu.idle(1);
  return address;
}

/** The processor first reads with the high byte not yet carried into. A read that needs no carry keeps that byte. */
function indexed(cpu: Datapath, base: Value, index: 'x' | 'y', onlyReads: boolean): Location {
  const sum = base.low.add(cpu.get(index));
  cpu.readInPassing(pair(base.high, sum.low), onlyReads ? sum.shr(8) : 1);
  return { address: base.add(cpu.get(index)).word, base };
}

/** Fetches the operand, and spends the cycles up to the first access to it. */
export function locate(cpu: Datapath, mode: AddressingMode, onlyReads: boolean): Location {
  switch (mode) {
    case 'zeroPage':
      return exactly(cpu.fetchByte());
    case 'zeroPageX':
      return exactly(inZeroPage(cpu, 'x'));
    case 'zeroPageY':
      return exactly(inZeroPage(cpu, 'y'));
    case 'absolute':
      return exactly(cpu.fetchWord());
    case 'absoluteX':
      return indexed(cpu, cpu.fetchWord(), 'x', onlyReads);
    case 'absoluteY':
      return indexed(cpu, cpu.fetchWord(), 'y', onlyReads);
    case 'indirectX':
      return exactly(cpu.readPointer(inZeroPage(cpu, 'x')));
    case 'indirectY':
      return indexed(cpu, cpu.readPointer(cpu.fetchByte()), 'y', onlyReads);
    default:
      throw new Error(`${mode} does not address memory`);
  }
}
