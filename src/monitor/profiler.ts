import type { Processor } from '../machine/machine.ts';
import { BDOS_BYTES, BIOS_BYTES, z80Byte, z80Text } from '../session/guest/addresses.ts';
import type { Session } from '../session/session.ts';
import { BIOS_CALL_COUNT, bdosCallName, biosCallName } from './call-texts.ts';
import { isCall, isReturn, type Location, locationText, pcOf, stackPointerOf } from './spaces.ts';
import { isInterrupt, type Step, type StepObserver } from './stepper.ts';
import type { Symbols } from './symbols.ts';

export const AREAS = ['program', 'BDOS', 'BIOS', '6510'] as const;
export type Area = (typeof AREAS)[number];

/** A routine as one chain of callers reaches it. */
export interface CallNode {
  name: string;
  area: Area;
  calls: number;
  ownTStates: number;
  children: Map<string, CallNode>;
}

interface Frame {
  node: CallNode;
  /** Where its return address lies. One that was jumped to shares its caller's. */
  stackPointer: number;
  isJumpedTo: boolean;
}

const TPA = 0x100;
const BDOS_VECTOR = 5;
const CCP_COMMAND = 7;
const JUMP_TO_HL = 0xe9;
/** Past these, time goes to the caller, so that no program can fill the memory. */
const DEEPEST_STACK = 128;
const MOST_NODES = 100_000;

function newNode(name: string, area: Area): CallNode {
  return { name, area, calls: 0, ownTStates: 0, children: new Map() };
}

/** Gives every T-state to the routine that spent it. A routine begins where a call leads, or a jump into another area. */
export class Profiler implements StepObserver {
  readonly root = newNode('(root)', 'program');
  private readonly stacks: Record<Processor, Frame[]> = { z80: [], 6510: [] };
  private nodes = 0;
  private program = '';

  constructor(
    private readonly session: Session,
    private readonly symbols: Symbols,
  ) {
    const { z80TStates, cpu6510Cycles } = session.counts;
    if (z80TStates > 0) this.childOf(this.root, '(before the snapshot)', 'program').ownTStates = z80TStates;
    if (cpu6510Cycles > 0) this.childOf(this.root, '(before the snapshot)', '6510').ownTStates = 2 * cpu6510Cycles;
  }

  before({ space, address }: Step): void {
    const stack = this.stacks[space];
    const area = this.areaOf(space, address);
    if (stack.at(-1)?.node.area !== area) this.jumpTo({ space, address });
  }

  after(step: Step): boolean {
    const { machine, cpm } = this.session;
    const { space, opcode } = step;
    const stack = this.stacks[space];
    const pc = pcOf(machine, space);
    const stackPointer = stackPointerOf(machine, space);
    stack[stack.length - 1].node.ownTStates += step.tStates;
    if (stackPointer !== step.stackPointer && (isCall(space, opcode) || isInterrupt(machine, step))) {
      // A frame whose return address is overwritten has ended without a return.
      this.unwind(stack, stackPointer);
      this.enter(pc, stackPointer, false);
    } else if (stackPointer !== step.stackPointer && isReturn(space, opcode)) this.unwind(stack, step.stackPointer);
    else if (space === 'z80' && pc.address === cpm.layout?.warmBoot) stack.length = 0;
    else if (space === 'z80' && opcode === JUMP_TO_HL && (pc.address === TPA || this.symbols.nameAt(pc)))
      this.jumpTo(pc);
    // The 6510 works for whichever routine hands over to it next.
    if (space === '6510' && machine.activeProcessor === 'z80') stack.length = 0;
    return false;
  }

  private areaOf(space: Processor, address: number): Area {
    if (space === '6510') return '6510';
    const bios = this.session.cpm.layout?.bios;
    if (address === BDOS_VECTOR && bios !== undefined) return 'BDOS';
    if (bios === undefined || (address >= bios && address < bios + BIOS_BYTES)) return 'BIOS';
    return address >= bios - BDOS_BYTES && address < bios ? 'BDOS' : 'program';
  }

  private unwind(stack: Frame[], stackPointer: number): void {
    const index = stack.findLastIndex((frame) => frame.stackPointer === stackPointer && !frame.isJumpedTo);
    if (index >= 0) stack.length = index;
  }

  private jumpTo(location: Location): void {
    const stack = this.stacks[location.space];
    const area = this.areaOf(location.space, location.address);
    while (stack.at(-1)?.isJumpedTo) stack.pop();
    const isNamed = this.symbols.nameAt(location) !== undefined || location.address === TPA;
    if (stack.at(-1)?.node.area !== area || isNamed) this.enter(location, -1, true);
  }

  private enter(location: Location, stackPointer: number, isJumpedTo: boolean): void {
    const stack = this.stacks[location.space];
    if (stack.length >= DEEPEST_STACK && !isJumpedTo) return;
    const caller = (stack.at(-1) ?? this.stacks.z80.at(-1))?.node ?? this.root;
    const area = this.areaOf(location.space, location.address);
    const name = stack.length === 0 && area === '6510' ? '(6510)' : this.nameOf(location, area);
    const isKnown = this.nodes < MOST_NODES || caller.children.has(`${area} ${name}`);
    const node = isKnown ? this.childOf(caller, name, area) : this.childOf(this.root, '(others)', area);
    node.calls++;
    stack.push({ node, stackPointer, isJumpedTo });
  }

  private childOf(parent: CallNode, name: string, area: Area): CallNode {
    const key = `${area} ${name}`;
    const node = parent.children.get(key) ?? newNode(name, area);
    if (!parent.children.has(key)) this.nodes++;
    parent.children.set(key, node);
    return node;
  }

  private nameOf(location: Location, area: Area): string {
    const { machine, cpm } = this.session;
    const { layout } = cpm;
    const { space, address } = location;
    if (space === '6510' || !layout) return this.symbols.nameAt(location) ?? locationText(location);
    const biosIndex = (address - layout.bios) / 3;
    if (address === BDOS_VECTOR || address === layout.bdosEntry) return bdosCallName(machine.z80.c);
    if (Number.isInteger(biosIndex) && biosIndex >= 0 && biosIndex < BIOS_CALL_COUNT) return biosCallName(biosIndex);
    if (address === TPA && cpm.phase === 'ccp') this.program = this.commandName(layout.ccp);
    const owner = area === 'program' && cpm.phase === 'program' ? `${this.program} ` : '';
    if (address === TPA) return this.symbols.nameAt(location) ?? this.program;
    return this.symbols.nameAt(location) ?? owner + locationText(location);
  }

  private commandName(ccp: number): string {
    const { ram } = this.session.machine.memory;
    const command = z80Text(ram, ccp + CCP_COMMAND + 1, z80Byte(ram, ccp + CCP_COMMAND));
    return `${/[!-9;-~]+(?= |$)/.exec(command.replace(/\0.*/s, ''))?.[0].toUpperCase() ?? 'PROGRAM'}.COM`;
  }
}
