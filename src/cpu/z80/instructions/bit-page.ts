import type { Value } from '../../value.ts';
import type { Datapath } from '../datapath.ts';
import { SHIFT_NAMES, shift, testBit } from './alu.ts';
import { type Form, fieldsOf, form } from './form.ts';
import { byteRegister, MEMORY_FIELD, memoryName, type Pointer } from './operands.ts';

const TEST = 1;

function modify(cpu: Datapath, x: number, y: number, byte: Value): Value {
  if (x === 0) return shift(cpu, y, byte);
  return x === 2 ? byte.and(0xff ^ (1 << y)) : byte.or(1 << y);
}

/** The opcodes after CB, or with IX or IY as the pointer those after DD CB d or FD CB d. */
export function bitForm(opcode: number, pointer: Pointer): Form {
  const { x, y, z } = fieldsOf(opcode);
  const name = x === 0 ? `${SHIFT_NAMES[y]} ` : `${['BIT', 'RES', 'SET'][x - 1]} ${y},`;
  const register = z === MEMORY_FIELD ? undefined : byteRegister(z);

  if (pointer === 'hl' && register !== undefined) {
    return form(name + register.name, (cpu) => {
      const byte = register.get(cpu);
      if (x === TEST) testBit(cpu, y, byte, byte);
      else register.set(cpu, modify(cpu, x, y, byte));
    });
  }

  // An indexed form always works on memory. A register that it names gets a copy of the result.
  const copy = x === TEST ? undefined : register;
  return form(name + memoryName(pointer) + (copy ? `,${copy.name}` : ''), (cpu) => {
    const address = cpu.get(pointer === 'hl' ? 'hl' : 'memptr');
    const byte = cpu.read(address);
    cpu.idle(1);
    if (x === TEST) {
      testBit(cpu, y, byte, cpu.get('memptr').high);
      return;
    }
    const result = modify(cpu, x, y, byte);
    cpu.write(address, result);
    copy?.set(cpu, result);
  });
}
