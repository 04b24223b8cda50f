// The instructions with no data operand: transfers, flags, the stack, branches and jumps.
import { type Operand, pair, Value } from '../../value.ts';
import { ALWAYS_SET, BREAK, DECIMAL, IRQ_MASK, IRQ_VECTOR, NEGATIVE, OVERFLOW, STACK, ZERO } from '../constants.ts';
import type { Datapath } from '../datapath.ts';
import { crossesPage } from './addressing.ts';
import { load } from './arithmetic.ts';

type Execute = (cpu: Datapath) => void;

const negative = (cpu: Datapath): Value => cpu.get('nz').and(NEGATIVE | (NEGATIVE << 1));
const notZero = (cpu: Datapath): Value => cpu.get('nz').low;

/** When each branch is taken. */
export const BRANCHES: Readonly<Record<string, (cpu: Datapath) => Value>> = {
  BPL: (cpu) => negative(cpu).isZero,
  BMI: negative,
  BVC: (cpu) => cpu.get('overflow').isZero,
  BVS: (cpu) => cpu.get('overflow'),
  BCC: (cpu) => cpu.get('carry').isZero,
  BCS: (cpu) => cpu.get('carry'),
  BNE: notZero,
  BEQ: (cpu) => notZero(cpu).isZero,
};

export function branch(cpu: Datapath, condition: Value): void {
  const displacement = cpu.fetchByte().signed;
  cpu.branch(condition, () => {
    const target = cpu.nextAddress().add(displacement).word;
    cpu.idle(crossesPage(cpu.nextAddress(), target).add(1));
    cpu.jump(target);
  });
}

export function jumpWatched(cpu: Datapath, target: Value): void {
  cpu.signal('reachWatch', cpu.isWatched(target));
  cpu.jump(target);
}

function push(cpu: Datapath, byte: Value): void {
  cpu.write(cpu.get('s').or(STACK), byte);
  cpu.set('s', cpu.get('s').sub(1).low);
}

function pull(cpu: Datapath): Value {
  cpu.set('s', cpu.get('s').add(1).low);
  return cpu.read(cpu.get('s').or(STACK));
}

function pullWord(cpu: Datapath): Value {
  const low = pull(cpu);
  return pair(pull(cpu), low);
}

function pushStatus(cpu: Datapath, breakBit: number): void {
  const resultFlags = negative(cpu).isZero.xor(1).shl(7).or(notZero(cpu).isZero.shl(1));
  const others = (['carry', 'overflow', 'decimal', 'irqMask'] as const).map((flag) => cpu.get(flag));
  push(cpu, others.reduce((status, flag) => status.or(flag), resultFlags).or(ALWAYS_SET | breakBit));
}

/** While an IRQ waits nothing polls for it, so a change of the mask must end the run. */
function setMask(cpu: Datapath, mask: Operand, lags: boolean): void {
  const change = cpu.get('irqMask').xor(mask);
  cpu.set('irqMask', mask);
  if (lags) cpu.set('maskLags', change);
  cpu.signal('pause', change.and(cpu.get('irqWaits')));
}

function pullStatus(cpu: Datapath, lags: boolean): void {
  const status = pull(cpu);
  cpu.set('nz', status.and(NEGATIVE).shl(1).or(status.and(ZERO).xor(ZERO)));
  cpu.set('carry', status.and(1));
  cpu.set('overflow', status.and(OVERFLOW));
  cpu.set('decimal', status.and(DECIMAL));
  setMask(cpu, status.and(IRQ_MASK), lags);
}

/** It fetches its last byte after the pushes, which matters to code in the stack's page. */
export function call(cpu: Datapath): void {
  const low = cpu.fetchByte();
  cpu.idle(1);
  push(cpu, cpu.nextAddress().high);
  push(cpu, cpu.nextAddress().low);
  jumpWatched(cpu, pair(cpu.fetchByte(), low));
}

/** From the second cycle on, with no NMI near. */
export function enterIrqHandler(cpu: Datapath): void {
  cpu.idle(1);
  push(cpu, cpu.nextAddress().high);
  push(cpu, cpu.nextAddress().low);
  pushStatus(cpu, 0);
  cpu.set('irqMask', IRQ_MASK);
  cpu.jump(cpu.readPointer(Value.of(IRQ_VECTOR)));
}

const pulling =
  (execute: Execute): Execute =>
  (cpu) => {
    cpu.idle(1);
    execute(cpu);
  };

/** What the instructions of one byte do from their third cycle on. */
export const IMPLIED: Readonly<Record<string, Execute>> = {
  NOP: () => {},
  TAX: (cpu) => load(cpu, cpu.get('a'), 'x'),
  TAY: (cpu) => load(cpu, cpu.get('a'), 'y'),
  TXA: (cpu) => load(cpu, cpu.get('x'), 'a'),
  TYA: (cpu) => load(cpu, cpu.get('y'), 'a'),
  TSX: (cpu) => load(cpu, cpu.get('s'), 'x'),
  TXS: (cpu) => cpu.set('s', cpu.get('x')),
  INX: (cpu) => load(cpu, cpu.get('x').add(1).low, 'x'),
  INY: (cpu) => load(cpu, cpu.get('y').add(1).low, 'y'),
  DEX: (cpu) => load(cpu, cpu.get('x').sub(1).low, 'x'),
  DEY: (cpu) => load(cpu, cpu.get('y').sub(1).low, 'y'),
  CLC: (cpu) => cpu.set('carry', 0),
  SEC: (cpu) => cpu.set('carry', 1),
  CLV: (cpu) => cpu.set('overflow', 0),
  CLD: (cpu) => cpu.set('decimal', 0),
  SED: (cpu) => cpu.set('decimal', DECIMAL),
  CLI: (cpu) => setMask(cpu, 0, true),
  SEI: (cpu) => setMask(cpu, IRQ_MASK, true),
  PHA: (cpu) => push(cpu, cpu.get('a')),
  PHP: (cpu) => pushStatus(cpu, BREAK),
  PLA: pulling((cpu) => load(cpu, pull(cpu), 'a')),
  PLP: pulling((cpu) => pullStatus(cpu, true)),
  RTS: pulling((cpu) => {
    const last = pullWord(cpu);
    cpu.idle(1);
    cpu.jump(last.add(1).word);
  }),
  RTI: pulling((cpu) => {
    pullStatus(cpu, false);
    cpu.jump(pullWord(cpu));
  }),
  BRK: (cpu) => {
    cpu.idle(5);
    cpu.signal('enterBreakHandler', 1);
    cpu.jump(cpu.nextAddress().add(1).word);
  },
  JAM: (cpu) => {
    cpu.signal('jam', 1);
    cpu.jump(cpu.nextAddress().sub(1).word);
  },
};
