import { hex } from '../../../common/text.ts';
import { Value } from '../../value.ts';
import type { Datapath, JumpKind } from '../datapath.ts';
import { type Form, form } from './form.ts';
import { byteRegister, CONDITION_NAMES, condition, pop, push } from './operands.ts';

function jumpThroughMemptr(cpu: Datapath, target: Value, kind: JumpKind): void {
  cpu.set('memptr', target);
  cpu.jump(target, kind);
}

function jumpBy(cpu: Datapath, displacement: Value): void {
  cpu.idle(5);
  jumpThroughMemptr(cpu, cpu.nextAddress().add(displacement.signed).word, 'jump');
}

function call(cpu: Datapath, target: Value): void {
  push(cpu, cpu.nextAddress());
  jumpThroughMemptr(cpu, target, 'call');
}

export function returnFromCall(cpu: Datapath): void {
  jumpThroughMemptr(cpu, pop(cpu), 'return');
}

/** DJNZ, JR and JR cc, by a y field of 2 to 7. */
export function relativeJump(y: number): Form {
  if (y === 3) return form('JR e', (cpu) => jumpBy(cpu, cpu.fetchByte()));
  if (y === 2) {
    return form('DJNZ e', (cpu) => {
      cpu.idle(1);
      const displacement = cpu.fetchByte();
      const count = byteRegister(0).get(cpu).sub(1).low;
      byteRegister(0).set(cpu, count);
      cpu.branch(count, () => jumpBy(cpu, displacement));
    });
  }
  return form(`JR ${CONDITION_NAMES[y - 4]},e`, (cpu) => {
    const displacement = cpu.fetchByte();
    cpu.branch(condition(cpu, y - 4), () => jumpBy(cpu, displacement));
  });
}

export const JUMP: Form = {
  template: 'JP nn',
  execute: (cpu) => jumpThroughMemptr(cpu, cpu.fetchWord(), 'jump'),
};

export const CALL: Form = { template: 'CALL nn', execute: (cpu) => call(cpu, cpu.fetchWord()) };

/** The target reaches MEMPTR whether or not the jump is taken. */
function conditionalTransfer(name: string, y: number, transfer: (cpu: Datapath, target: Value) => void): Form {
  return form(`${name} ${CONDITION_NAMES[y]},nn`, (cpu) => {
    const target = cpu.fetchWord();
    cpu.set('memptr', target);
    cpu.branch(condition(cpu, y), () => transfer(cpu, target));
  });
}

export function conditionalJump(y: number): Form {
  return conditionalTransfer('JP', y, (cpu, target) => cpu.jump(target, 'jump'));
}

export function conditionalCall(y: number): Form {
  return conditionalTransfer('CALL', y, call);
}

export function conditionalReturn(y: number): Form {
  return form(`RET ${CONDITION_NAMES[y]}`, (cpu) => {
    cpu.idle(1);
    cpu.branch(condition(cpu, y), () => returnFromCall(cpu));
  });
}

export function restart(y: number): Form {
  return form(`RST ${hex(y * 8, 2)}H`, (cpu) => call(cpu, Value.of(y * 8)));
}
