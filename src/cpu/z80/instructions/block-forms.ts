import type { Value } from '../../value.ts';
import type { Datapath, Register } from '../datapath.ts';
import { carryOf, difference } from './alu.ts';
import { CARRY, HALF_CARRY, parityFlag, RESULT_FLAGS, SIGN, SUBTRACT, XY, ZERO } from './flags.ts';
import type { Form } from './form.ts';
import { byteRegister } from './operands.ts';

/** Does one round, and returns what is not zero while a repeating form goes on. */
type Round = (cpu: Datapath, step: number) => Value;

function advance(cpu: Datapath, register: Register, step: number): Value {
  const moved = cpu.get(register).add(step).word;
  cpu.set(register, moved);
  return moved;
}

const countFlag = (remaining: Value): Value => remaining.isZero.xor(1).shl(2);

/** Bits 3 and 1 of a sum that is otherwise thrown away show in the undocumented flags. */
const leakedFlags = (sum: Value): Value => sum.and(0x08).or(sum.and(0x02).shl(4));

const move: Round = (cpu, step) => {
  const byte = cpu.read(cpu.get('hl'));
  cpu.write(cpu.get('de'), byte);
  cpu.idle(2);
  advance(cpu, 'hl', step);
  advance(cpu, 'de', step);
  const remaining = advance(cpu, 'bc', -1);
  const kept = cpu.get('f').and(SIGN | ZERO | CARRY);
  cpu.setFlags(kept.or(countFlag(remaining)).or(leakedFlags(byte.add(cpu.get('a')))));
  return remaining;
};

const compare: Round = (cpu, step) => {
  const { result, flags } = difference(cpu.get('a'), cpu.read(cpu.get('hl')), 0);
  cpu.idle(5);
  advance(cpu, 'hl', step);
  advance(cpu, 'memptr', step);
  const remaining = advance(cpu, 'bc', -1);
  const compared = flags.and(SIGN | ZERO | HALF_CARRY | SUBTRACT).or(carryOf(cpu));
  cpu.setFlags(compared.or(countFlag(remaining)).or(leakedFlags(result.sub(flags.bit(4)))));
  return remaining.isZero.or(result.isZero).isZero;
};

function countDownB(cpu: Datapath): Value {
  const remaining = byteRegister(0).get(cpu).sub(1).low;
  byteRegister(0).set(cpu, remaining);
  return remaining;
}

function setPortFlags(cpu: Datapath, remaining: Value, byte: Value, addend: Value): void {
  const sum = byte.add(addend);
  const carries = sum.shr(8).or(sum.shr(8).shl(4));
  const counted = remaining.lookUp(RESULT_FLAGS).and(SIGN | ZERO | XY);
  cpu.setFlags(
    counted
      .or(carries)
      .or(parityFlag(sum.and(7).xor(remaining)))
      .or(byte.bit(7).shl(1)),
  );
}

const input: Round = (cpu, step) => {
  const port = cpu.get('bc');
  cpu.idle(1);
  const byte = cpu.input(port);
  cpu.write(cpu.get('hl'), byte);
  cpu.set('memptr', port.add(step).word);
  advance(cpu, 'hl', step);
  const remaining = countDownB(cpu);
  setPortFlags(cpu, remaining, byte, port.add(step).low);
  return remaining;
};

const output: Round = (cpu, step) => {
  cpu.idle(1);
  const byte = cpu.read(cpu.get('hl'));
  const remaining = countDownB(cpu);
  cpu.output(cpu.get('bc'), byte);
  cpu.set('memptr', cpu.get('bc').add(step).word);
  setPortFlags(cpu, remaining, byte, advance(cpu, 'hl', step).low);
  return remaining;
};

/** While a port instruction winds PC back, B passes through the ALU once more and disturbs H and P. */
function repeatedPortFlags(cpu: Datapath): Value {
  const f = cpu.get('f');
  const b = cpu.get('bc').high;
  const nudged = b.add(f.bit(0)).sub(f.bit(0).and(f.bit(1)).shl(1));
  const halfCarry = b.xor(nudged).and(HALF_CARRY);
  return f
    .and(0xff & ~HALF_CARRY)
    .or(halfCarry)
    .xor(nudged.and(7).oddParity.shl(2));
}

function repeat(cpu: Datapath, flags: Value): void {
  const start = cpu.nextAddress().sub(2).word;
  cpu.idle(5);
  cpu.set('memptr', start.add(1).word);
  cpu.setFlags(flags.and(0xff & ~XY).or(start.high.and(XY)));
  cpu.jump(start, 'repeat');
}

const NAMES = [
  ['LDI', 'LDD', 'LDIR', 'LDDR'],
  ['CPI', 'CPD', 'CPIR', 'CPDR'],
  ['INI', 'IND', 'INIR', 'INDR'],
  ['OUTI', 'OUTD', 'OTIR', 'OTDR'],
];

/** By a y field of 4 to 7 and a z field of 0 to 3. Each round of a repeating form is an instruction of its own. */
export function blockForm(y: number, z: number): Form {
  const step = y % 2 === 0 ? 1 : -1;
  const repeats = y >= 6;
  const round = [move, compare, input, output][z];
  return {
    template: NAMES[z][y - 4],
    bulk: repeats && z < 2 ? { work: z === 0 ? 'move' : 'search', step } : undefined,
    execute: (cpu) => {
      const more = round(cpu, step);
      if (repeats) cpu.branch(more, () => repeat(cpu, z < 2 ? cpu.get('f') : repeatedPortFlags(cpu)));
    },
  };
}
