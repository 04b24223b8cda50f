import { pair, type Value } from '../../value.ts';
import type { Datapath } from '../datapath.ts';
import {
  ACCUMULATOR_NAMES,
  accumulate,
  addWords,
  carryOf,
  changeCarry,
  complement,
  countByte,
  decimalAdjust,
  rotateAccumulator,
  SHIFT_NAMES,
} from './alu.ts';
import { type Form, fieldsOf, form, type Page } from './form.ts';
import {
  CALL,
  conditionalCall,
  conditionalJump,
  conditionalReturn,
  JUMP,
  relativeJump,
  restart,
  returnFromCall,
} from './jumps.ts';
import {
  AF,
  byteRegister,
  directAddress,
  MEMORY_FIELD,
  memoryAddress,
  memoryName,
  type Place,
  type Pointer,
  pop,
  push,
  whole,
  wordRegister,
} from './operands.ts';

/** The unprefixed opcodes, or with IX or IY as the pointer those after DD or FD. */
export function mainForm(opcode: number, pointer: Pointer): Form {
  const { x, y, z } = fieldsOf(opcode);
  if (x === 0) return firstQuarter(opcode, pointer);
  if (x === 1) return loadByte(y, z, pointer);
  if (x === 3) return lastQuarter(opcode, pointer);
  const source = byteSource(z, pointer);
  return form(ACCUMULATOR_NAMES[y] + source.name, (cpu) => accumulate(cpu, y, source.get(cpu)));
}

function firstQuarter(opcode: number, pointer: Pointer): Form {
  const { y, z, p, q } = fieldsOf(opcode);
  const word = wordRegister(p, pointer);
  switch (z) {
    case 0:
      if (y === 0) return form('NOP', () => {});
      return y === 1 ? form("EX AF,AF'", (cpu) => exchange(cpu, AF, whole('afAlt'))) : relativeJump(y);
    case 1:
      if (q === 0) return form(`LD ${word.name},nn`, (cpu) => word.set(cpu, cpu.fetchWord()));
      return form(`ADD ${whole(pointer).name},${word.name}`, (cpu) => {
        cpu.idle(7);
        cpu.set(pointer, addWords(cpu, cpu.get(pointer), word.get(cpu)));
      });
    case 2:
      return p === 2 ? transferWord(word, q === 1) : transferAccumulator(p === 3 ? undefined : word, q === 1);
    case 3:
      return form(`${q === 0 ? 'INC' : 'DEC'} ${word.name}`, (cpu) => {
        cpu.idle(2);
        word.set(cpu, word.get(cpu).add(q === 0 ? 1 : -1).word);
      });
    case 4:
      return count('INC', 1, y, pointer);
    case 5:
      return count('DEC', -1, y, pointer);
    case 6:
      return loadImmediate(y, pointer);
    default:
      return accumulatorOnly(y);
  }
}

function lastQuarter(opcode: number, pointer: Pointer): Form {
  const { y, z, p, q } = fieldsOf(opcode);
  const stacked = p === 3 ? AF : wordRegister(p, pointer);
  switch (z) {
    case 0:
      return conditionalReturn(y);
    case 1:
      return q === 0 ? form(`POP ${stacked.name}`, (cpu) => stacked.set(cpu, pop(cpu))) : besidePop(p, pointer);
    case 2:
      return conditionalJump(y);
    case 3:
      return assorted(y, pointer);
    case 4:
      return conditionalCall(y);
    case 5:
      if (q === 0) return form(`PUSH ${stacked.name}`, (cpu) => push(cpu, stacked.get(cpu)));
      if (p === 0) return CALL;
      if (pointer !== 'hl') return { template: '', execute: () => {}, startsAfresh: true };
      return prefix((['ix', 'extended', 'iy'] as const)[p - 1]);
    case 6:
      return form(`${ACCUMULATOR_NAMES[y]}n`, (cpu) => accumulate(cpu, y, cpu.fetchByte()));
    default:
      return restart(y);
  }
}

function prefix(nextPage: Page, execute: Form['execute'] = () => {}): Form {
  return { template: '', execute, nextPage };
}

function byteSource(field: number, pointer: Pointer): Pick<Place, 'name' | 'get'> {
  if (field !== MEMORY_FIELD) return byteRegister(field, pointer);
  return { name: memoryName(pointer), get: (cpu) => cpu.read(memoryAddress(cpu, pointer)) };
}

/** Beside (IX+d), H and L are themselves and not halves of IX. */
function loadByte(y: number, z: number, pointer: Pointer): Form {
  if (y === MEMORY_FIELD) {
    if (z === MEMORY_FIELD) return form('HALT', (cpu) => cpu.halt());
    const stored = byteRegister(z);
    return form(`LD ${memoryName(pointer)},${stored.name}`, (cpu) =>
      cpu.write(memoryAddress(cpu, pointer), stored.get(cpu)),
    );
  }
  const source = byteSource(z, pointer);
  const target = byteRegister(y, z === MEMORY_FIELD ? 'hl' : pointer);
  return form(`LD ${target.name},${source.name}`, (cpu) => target.set(cpu, source.get(cpu)));
}

function loadImmediate(y: number, pointer: Pointer): Form {
  if (y !== MEMORY_FIELD) {
    const target = byteRegister(y, pointer);
    return form(`LD ${target.name},n`, (cpu) => target.set(cpu, cpu.fetchByte()));
  }
  return form(`LD ${memoryName(pointer)},n`, (cpu) => cpu.write(memoryAddress(cpu, pointer, 2), cpu.fetchByte()));
}

function count(name: string, step: 1 | -1, y: number, pointer: Pointer): Form {
  if (y !== MEMORY_FIELD) {
    const target = byteRegister(y, pointer);
    return form(`${name} ${target.name}`, (cpu) => target.set(cpu, countByte(cpu, target.get(cpu), step)));
  }
  return form(`${name} ${memoryName(pointer)}`, (cpu) => {
    const address = memoryAddress(cpu, pointer);
    const result = countByte(cpu, cpu.read(address), step);
    cpu.idle(1);
    cpu.write(address, result);
  });
}

export function transferWord(word: Place, load: boolean): Form {
  if (load) return form(`LD ${word.name},(nn)`, (cpu) => word.set(cpu, cpu.readWord(directAddress(cpu))));
  return form(`LD (nn),${word.name}`, (cpu) => cpu.writeWord(directAddress(cpu), word.get(cpu), 'lowFirst'));
}

/** After A goes out to memory or to a port, the upper half of MEMPTR still holds it. */
function setMemptrAfterStore(cpu: Datapath, address: Value): void {
  cpu.set('memptr', pair(cpu.get('a'), address.add(1).low));
}

/** Between A and (BC), (DE) or, with no register, (nn). */
function transferAccumulator(register: Place | undefined, load: boolean): Form {
  const name = `(${register?.name ?? 'nn'})`;
  return form(load ? `LD A,${name}` : `LD ${name},A`, (cpu) => {
    const address = register?.get(cpu) ?? cpu.fetchWord();
    if (load) {
      cpu.set('a', cpu.read(address));
      cpu.set('memptr', address.add(1).word);
    } else {
      cpu.write(address, cpu.get('a'));
      setMemptrAfterStore(cpu, address);
    }
  });
}

function accumulatorOnly(y: number): Form {
  if (y < 4) return form(`${SHIFT_NAMES[y]}A`, (cpu) => rotateAccumulator(cpu, y));
  if (y === 4) return form('DAA', decimalAdjust);
  if (y === 5) return form('CPL', complement);
  if (y === 6) return form('SCF', (cpu) => changeCarry(cpu, 1, 0));
  return form('CCF', (cpu) => changeCarry(cpu, carryOf(cpu).xor(1), carryOf(cpu).shl(4)));
}

function exchange(cpu: Datapath, first: Place, second: Place): void {
  const held = first.get(cpu);
  first.set(cpu, second.get(cpu));
  second.set(cpu, held);
}

function besidePop(p: number, pointer: Pointer): Form {
  const { name } = whole(pointer);
  if (p === 0) return form('RET', returnFromCall);
  if (p === 2) return form(`JP (${name})`, (cpu) => cpu.jump(cpu.get(pointer), 'jump'));
  if (p === 1) {
    return form('EXX', (cpu) => {
      for (const register of ['bc', 'de', 'hl'] as const) exchange(cpu, whole(register), whole(`${register}Alt`));
    });
  }
  return form(`LD SP,${name}`, (cpu) => {
    cpu.idle(2);
    cpu.set('sp', cpu.get(pointer));
  });
}

function assorted(y: number, pointer: Pointer): Form {
  switch (y) {
    case 0:
      return JUMP;
    case 1:
      // After DD CB the displacement comes before the opcode, which finds the address waiting in MEMPTR.
      return pointer === 'hl' ? prefix('bits') : prefix('indexedBits', (cpu) => memoryAddress(cpu, pointer, 0));
    case 2:
      return form('OUT (n),A', (cpu) => {
        const port = cpu.fetchByte();
        cpu.output(pair(cpu.get('a'), port), cpu.get('a'));
        setMemptrAfterStore(cpu, port);
      });
    case 3:
      return form('IN A,(n)', (cpu) => {
        const port = pair(cpu.get('a'), cpu.fetchByte());
        cpu.set('a', cpu.input(port));
        cpu.set('memptr', port.add(1).word);
      });
    case 4:
      return form(`EX (SP),${whole(pointer).name}`, (cpu) => {
        const top = cpu.readWord(cpu.get('sp'));
        cpu.idle(1);
        cpu.writeWord(cpu.get('sp'), cpu.get(pointer), 'highFirst');
        cpu.idle(2);
        cpu.set(pointer, top);
        cpu.set('memptr', top);
      });
    case 5:
      return form('EX DE,HL', (cpu) => exchange(cpu, whole('de'), whole('hl')));
    default:
      return form(y === 6 ? 'DI' : 'EI', (cpu) => {
        cpu.set('iff1', y - 6);
        cpu.set('iff2', y - 6);
      });
  }
}
