import type { Value } from '../../value.ts';
import type { Access, Exit, Gate, Statement, Window } from './trace.ts';

/** An index register's displacements reach this far. */
const WIDEST_WINDOW = 0x100;

/** An address as a value that other accesses may share, and a constant. */
function split(address: Value): [base: Value, offset: number] {
  const isWrapped = address.operator === 'and' && address.operands[1].constant === 0xffff;
  const sum = isWrapped ? address.operands[0] : address;
  const offset = sum.operator === 'add' ? sum.operands[1].constant : undefined;
  return offset === undefined ? [sum, 0] : [sum.operands[0], offset];
}

/**
 * Sees to it that each access of a trace comes after a gate that has tested it. A retreat that follows a store must
 * write out the registers, which takes much code, so such a test joins an earlier gate if it can.
 */
export class Gates {
  private windows: Window[] = [];
  private last: Gate | undefined;
  private count = 0;
  private hasStored = false;
  private hasBranched = false;

  /** `start` is the retreat to the trace's first instruction. */
  constructor(
    private readonly start: Exit,
    /** For each value, how many gates come before it is known. */
    private readonly ages = new Map<Value, number>(),
  ) {}

  /** For the body of a branch, whose gates the rest of the trace does not pass. */
  forBranch(): Gates {
    this.hasBranched = true;
    return Object.assign(new Gates(this.start), this, { windows: [...this.windows] });
  }

  loaded(value: Value): void {
    this.ages.set(value, this.count);
  }

  /** `retreat` leads to the present instruction, and `statements` take any new gate. */
  admit(request: Request, statements: Statement[], retreat: Exit): Access {
    const { address, wide, isStore, stackPointer } = request;
    const [base, offset] = typeof address === 'number' ? [undefined, address] : split(address);
    const high = offset + (wide ? 1 : 0);
    const known = this.windows.find(
      (each) => each.base === base && Math.max(high, each.high) - Math.min(offset, each.low) <= WIDEST_WINDOW,
    );
    const window = known ?? { base, low: offset, high };
    window.low = Math.min(window.low, offset);
    window.high = Math.max(window.high, high);
    const access = { window, offset, wide };
    const isNew = !known && base !== undefined;
    if (!isNew && !isStore) return access;

    // Ahead of a branch, a test could fail for an access that never comes. For these two that is unlikely.
    const mayComeEarly = !this.hasBranched || base === undefined || base === stackPointer;
    const gate = this.gateFor(base, mayComeEarly, statements, retreat);
    if (isNew) {
      gate.windows.push(window);
      this.windows.push(window);
    }
    if (isStore) gate.stores.push(access);
    this.hasStored ||= isStore;
    return access;
  }

  private gateFor(base: Value | undefined, mayComeEarly: boolean, statements: Statement[], retreat: Exit): Gate {
    const { last, hasStored } = this;
    if (last && hasStored && mayComeEarly && (!base || this.ageOf(base) < this.count)) return last;
    this.last = { kind: 'gate', windows: [], stores: [], retreat: hasStored ? retreat : last ? undefined : this.start };
    this.count++;
    this.hasStored = this.hasBranched = false;
    statements.push(this.last);
    return this.last;
  }

  private ageOf(value: Value): number {
    const age = this.ages.get(value) ?? Math.max(0, ...value.operands.map((operand) => this.ageOf(operand)));
    this.ages.set(value, age);
    return age;
  }
}

export interface Request {
  /** A number is a place that is known to be plain RAM. */
  address: Value | number;
  wide: boolean;
  isStore: boolean;
  /** As it was when the trace began. */
  stackPointer: Value | undefined;
}
