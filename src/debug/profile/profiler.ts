import { printable } from '../../common/text.ts';
import type { Processor } from '../../machine/observer.ts';
import { bdosCallName, biosCallName } from '../call-texts.ts';
import { isPopped } from '../engine/call-stacks.ts';
import type { Area } from '../engine/programs.ts';
import {
  isCall,
  isIndirectJump,
  isReturn,
  type Location,
  locationText,
  pcOf,
  stackPointerOf,
} from '../engine/spaces.ts';
import { isInterrupt, type Step, type StepObserver } from '../engine/stepper.ts';
import type { Target } from '../engine/target.ts';
import { TPA } from '../symbols/module.ts';

/** A routine as one chain of callers reaches it. */
export interface CallNode {
  name: string;
  area: Area | 'system';
  calls: number;
  ownTStates: number;
  children: Map<string, CallNode>;
}

interface Frame {
  /** A routine that is folded has its caller's. */
  node: CallNode;
  area: Area;
  /** Where its return address lies. One that was jumped to has none. */
  stackPointer: number | undefined;
}

const BDOS_VECTOR = 5;
/** Past these, time goes to the caller, so that no program can fill the memory. */
const DEEPEST_STACK = 128;
const MOST_NODES = 100_000;

function newNode(name: string, area: CallNode['area']): CallNode {
  return { name, area, calls: 0, ownTStates: 0, children: new Map() };
}

const isSystemCall = (frame: Frame | undefined): boolean => frame?.node.area === 'BDOS' || frame?.node.area === 'BIOS';

/**
 * Gives every T-state to the routine that spent it. A routine begins where a call leads, or a jump into another area.
 * With `foldsSystem`, what the system does counts as the call that the program made, or as before or after the program.
 */
export class Profiler implements StepObserver {
  readonly root = newNode('(root)', 'program');
  private readonly stacks: Record<Processor, Frame[]> = { z80: [], 6510: [] };
  private nodes = 0;
  /** While the system is folded and no program runs. */
  private outside: CallNode | undefined;

  constructor(
    private readonly target: Target,
    private readonly foldsSystem: boolean,
  ) {
    const { z80TStates, cpu6510Cycles } = target.session.counts;
    if (cpu6510Cycles > 0)
      this.childOf(this.root, '(before the snapshot)', 'system').ownTStates = z80TStates + 2 * cpu6510Cycles;
    if (foldsSystem) this.outside = this.childOf(this.root, '(before the program)', 'system');
  }

  before(step: Step): void {
    if (!this.outside && this.stacks[step.space].at(-1)?.area !== this.target.programs.areaOf(step)) this.jumpTo(step);
  }

  after(step: Step): boolean {
    const { programs } = this.target;
    const stack = this.stacks[step.space];
    (this.outside ?? stack[stack.length - 1].node).ownTStates += step.tStates;
    if (this.foldsSystem && step.startsProgram) this.beginProgram();
    else if (this.foldsSystem && !programs.isRunning)
      this.outside ??= this.childOf(this.root, '(after the program)', 'system');
    else if (!this.outside) this.follow(step, stack);
    return false;
  }

  private beginProgram(): void {
    const { programs, symbols } = this.target;
    const node = this.childOf(this.root, printable(programs.name), 'program');
    const start: Location = { space: 'z80', address: TPA };
    node.calls++;
    this.outside = undefined;
    this.stacks.z80 = [{ node, area: 'program', stackPointer: Number.NaN }];
    if (symbols.nameAt(start) !== undefined) this.enter(start, Number.NaN);
  }

  private follow(step: Step, stack: Frame[]): void {
    const { session, symbols } = this.target;
    const { machine, cpm } = session;
    const { space, opcode } = step;
    const pc = pcOf(machine, space);
    const stackPointer = stackPointerOf(machine, space);
    const hasMoved = stackPointer !== step.stackPointer;
    if (hasMoved && (isCall(space, opcode) || isInterrupt(machine, step))) {
      // A frame whose return address is overwritten has ended without a return.
      this.unwind(stack, stackPointer);
      this.enter(pc, stackPointer);
    } else if (hasMoved && isReturn(space, opcode)) {
      if (!this.unwind(stack, step.stackPointer)) this.leaveIfPopped(stack, stackPointer);
    } else if (space === 'z80' && pc.address === cpm.layout?.warmBoot) stack.length = 0;
    else if (isIndirectJump(machine, step) && !this.leaveIfPopped(stack, stackPointer)) {
      if (pc.address === TPA || symbols.nameAt(pc)) this.jumpTo(pc);
    }
    // The 6510 works for whichever routine hands over to it next.
    if (space === '6510' && machine.activeProcessor === 'z80') stack.length = 0;
  }

  private unwind(stack: Frame[], stackPointer: number): boolean {
    const index = stack.findLastIndex((frame) => frame.stackPointer === stackPointer);
    if (index >= 0) stack.length = index;
    return index >= 0;
  }

  /** Compiled code takes its return address off the stack, drops its arguments, and only then returns. */
  private leaveIfPopped(stack: Frame[], stackPointer: number): boolean {
    const place = stack.findLast((frame) => frame.stackPointer !== undefined)?.stackPointer;
    return place !== undefined && isPopped(place, stackPointer) && this.unwind(stack, place);
  }

  private jumpTo(location: Location): void {
    const stack = this.stacks[location.space];
    const area = this.target.programs.areaOf(location);
    const top = stack.at(-1);
    if (top && this.isFolded(top, area)) {
      top.area = area;
      return;
    }
    while (stack.length > 0 && stack[stack.length - 1].stackPointer === undefined) stack.pop();
    const isNamed = this.target.symbols.nameAt(location) !== undefined || location.address === TPA;
    if (stack.at(-1)?.area !== area || isNamed) this.enter(location, undefined);
  }

  private isFolded(caller: Frame, area: Area): boolean {
    return this.foldsSystem && area !== 'program' && isSystemCall(caller);
  }

  private enter(location: Location, stackPointer: number | undefined): void {
    const stack = this.stacks[location.space];
    if (stack.length >= DEEPEST_STACK && stackPointer !== undefined) return;
    const caller = stack.at(-1) ?? this.stacks.z80.at(-1);
    const area = this.target.programs.areaOf(location);
    if (caller && this.isFolded(caller, area)) {
      stack.push({ node: caller.node, area, stackPointer });
      return;
    }
    const parent = caller?.node ?? this.root;
    const name = stack.length === 0 && area === '6510' ? '(6510)' : this.nameOf(location, area);
    const isKnown = this.nodes < MOST_NODES || parent.children.has(`${area} ${name}`);
    const node = isKnown ? this.childOf(parent, name, area) : this.childOf(this.root, '(others)', area);
    node.calls++;
    stack.push({ node, area, stackPointer });
  }

  private childOf(parent: CallNode, name: string, area: CallNode['area']): CallNode {
    const key = `${area} ${name}`;
    const node = parent.children.get(key) ?? newNode(name, area);
    if (!parent.children.has(key)) this.nodes++;
    parent.children.set(key, node);
    return node;
  }

  private nameOf(location: Location, area: Area): string {
    const { session, symbols, programs } = this.target;
    const { layout } = session.cpm;
    const { space, address } = location;
    const name = symbols.nameAt(location);
    if (space === '6510' || !layout) return name ?? locationText(location);
    const biosIndex = programs.biosCallAt(address, false);
    if (address === BDOS_VECTOR || address === layout.bdosEntry) return bdosCallName(session.machine.z80.c);
    if (biosIndex !== undefined) return biosCallName(biosIndex);
    if (address === TPA) return name ?? printable(programs.name);
    return (
      name ?? (area === 'program' && programs.isRunning ? `${printable(programs.name)} ` : '') + locationText(location)
    );
  }
}
