import { Value } from '../../value.ts';
import type { Datapath } from '../datapath.ts';
import { carryOf, carryWords, difference, setAccumulator } from './alu.ts';
import { blockForm } from './block-forms.ts';
import { LOGIC_FLAGS, SIGN, XY, zeroFlag } from './flags.ts';
import { type Form, fieldsOf, form } from './form.ts';
import { returnFromCall } from './jumps.ts';
import { transferWord } from './main-page.ts';
import { byteRegister, MEMORY_FIELD, wordRegister } from './operands.ts';

const NO_OPERATION: Form = { template: '', execute: () => {} };

/** The opcodes after ED. */
export function extendedForm(opcode: number): Form {
  const { x, y, z, p, q } = fieldsOf(opcode);
  if (x === 2 && y >= 4 && z < 4) return blockForm(y, z);
  if (x !== 1) return NO_OPERATION;
  const word = wordRegister(p);
  switch (z) {
    case 0:
    case 1:
      return portForm(y, z === 0);
    case 2:
      return form(`${q === 0 ? 'SBC' : 'ADC'} HL,${word.name}`, (cpu) => {
        cpu.idle(7);
        cpu.set('hl', carryWords(cpu, cpu.get('hl'), word.get(cpu), q === 0));
      });
    case 3:
      return transferWord(word, q === 1);
    case 4:
      return form('NEG', (cpu) => setAccumulator(cpu, difference(Value.of(0), cpu.get('a'), 0)));
    case 5:
      return form(y === 1 ? 'RETI' : 'RETN', (cpu) => {
        cpu.set('iff1', cpu.get('iff2'));
        returnFromCall(cpu);
      });
    case 6: {
      const mode = Math.max(0, (y & 3) - 1);
      return form(`IM ${mode}`, (cpu) => cpu.set('interruptMode', mode));
    }
    default:
      if (y < 4) return specialTransfer(y % 2 === 0 ? 'i' : 'r', y >= 2);
      return y < 6 ? rotateDigits(y === 5) : NO_OPERATION;
  }
}

function setFlagsKeepingCarry(cpu: Datapath, byte: Value): void {
  cpu.setFlags(byte.lookUp(LOGIC_FLAGS).or(carryOf(cpu)));
}

/** In place of (HL), IN keeps only the flags and the NMOS part's OUT sends zero. */
function portForm(y: number, isInput: boolean): Form {
  const register = y === MEMORY_FIELD ? undefined : byteRegister(y);
  return form(isInput ? `IN ${register?.name ?? 'F'},(C)` : `OUT (C),${register?.name ?? 0}`, (cpu) => {
    const port = cpu.get('bc');
    cpu.set('memptr', port.add(1).word);
    if (isInput) {
      const byte = cpu.input(port);
      register?.set(cpu, byte);
      setFlagsKeepingCarry(cpu, byte);
    } else {
      cpu.output(port, register?.get(cpu) ?? Value.of(0));
    }
  });
}

function specialTransfer(register: 'i' | 'r', load: boolean): Form {
  const name = register.toUpperCase();
  return form(load ? `LD A,${name}` : `LD ${name},A`, (cpu) => {
    cpu.idle(1);
    if (load) {
      const result = cpu.get(register);
      const flags = result
        .and(SIGN | XY)
        .or(zeroFlag(result))
        .or(cpu.get('iff2').shl(2))
        .or(carryOf(cpu));
      setAccumulator(cpu, { result, flags });
    } else {
      cpu.set(register, cpu.get('a'));
    }
  });
}

function rotateDigits(leftwards: boolean): Form {
  return form(leftwards ? 'RLD' : 'RRD', (cpu) => {
    const address = cpu.get('hl');
    const byte = cpu.read(address);
    const digit = cpu.get('a').and(15);
    cpu.idle(4);
    cpu.write(address, leftwards ? byte.shl(4).low.or(digit) : digit.shl(4).or(byte.shr(4)));
    const result = cpu
      .get('a')
      .and(0xf0)
      .or(leftwards ? byte.shr(4) : byte.and(15));
    cpu.set('a', result);
    cpu.set('memptr', address.add(1).word);
    setFlagsKeepingCarry(cpu, result);
  });
}
