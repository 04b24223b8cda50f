import { Recorder } from './recorder.ts';
import { allStatements, type CodeView, type Trace } from './trace.ts';

/** An exit recomputes the flags from as far back as they depend, so long traces would grow by the square. */
const LONGEST_TRACE = 48;

/** Hot code that becomes one function. */
export interface Plan {
  traces: Trace[];
  /** The addresses that no constant jump of its own need lead to. */
  entries: Set<number>;
  instructions: number[];
  dependencies: number[];
}

export interface Scope {
  /** Where to begin. One that an earlier seed has led to counts for nothing. */
  seeds: number[];
  mostInstructions: number;
  /** Whether an instruction may be translated at all. */
  allows(address: number): boolean;
  /** Whether code is worth following past a jump or a branch. */
  isWarm(address: number): boolean;
}

/** Finds a region's instructions, and the ways into each. */
class Survey {
  readonly instructions = new Set<number>();
  readonly entries = new Set<number>();
  /** How many instructions lead to each address. */
  readonly ways = new Map<number, number>();
  /** Where a trace must begin. */
  readonly heads = new Set<number>();
  /** Places that instructions write to by a constant address. */
  readonly storedPlaces = new Set<number>();

  constructor(
    private readonly view: CodeView,
    private readonly scope: Scope,
  ) {}

  /** Nearest code first. */
  follow(seed: number): void {
    const { instructions, scope } = this;
    if (instructions.has(seed)) return;
    const starts = [seed];
    for (const start of starts) {
      let address = start === seed || scope.isWarm(start) ? start : undefined;
      for (let length = 1; address !== undefined && instructions.size < scope.mostInstructions; length++) {
        if (instructions.has(address) || !scope.allows(address)) break;
        if (length % LONGEST_TRACE === 0) this.heads.add(address);
        address = this.add(address, starts);
      }
    }
  }

  /** Gives the next address, if the program is likely to go on there. */
  private add(address: number, starts: number[]): number | undefined {
    const recorder = new Recorder(this.view, address);
    recorder.addInstruction();
    const { trace, next, ended, refused } = recorder;
    if (refused) return undefined;
    this.instructions.add(address);
    let branches = false;
    for (const statement of allStatements(trace.statements)) {
      if (statement.kind === 'store' && !statement.window.base) {
        this.storedPlaces.add(statement.offset).add(statement.offset + Number(statement.wide));
      }
      if (statement.kind !== 'exit') continue;
      const target = statement.target.constant;
      branches = true;
      if (target !== undefined) starts.push(this.leadTo(target));
      if (target !== undefined && !ended) this.heads.add(target);
      if (statement.how === 'call') starts.push(next);
      if (statement.how === 'call') this.entries.add(next);
    }
    if (trace.bulk) this.heads.add(next);
    if (ended) return undefined;
    this.leadTo(next);
    return !branches || this.scope.isWarm(next) ? next : undefined;
  }

  private leadTo(address: number): number {
    this.ways.set(address, (this.ways.get(address) ?? 0) + 1);
    return address;
  }
}

/** Undefined if all are instructions for the interpreter. */
export function planRegion(view: CodeView, scope: Scope): Plan | undefined {
  const survey = new Survey(view, scope);
  const { instructions, entries, heads, ways } = survey;
  for (const seed of scope.seeds) survey.follow(seed);
  if (instructions.size === 0) return undefined;
  entries.add(scope.seeds[0]);
  for (const address of instructions) {
    if (!ways.has(address)) entries.add(address);
    if (entries.has(address) || ways.get(address) !== 1) heads.add(address);
  }

  const dependencies: number[] = [];
  const recorded = new Set<number>();
  const traces: Trace[] = [];
  const record = (start: number): void => {
    const recorder = new Recorder(view, start, survey.storedPlaces);
    let length = 0;
    const mayTake = (address: number): boolean =>
      instructions.has(address) && !heads.has(address) && !recorded.has(address) && length < LONGEST_TRACE;
    do {
      recorded.add(recorder.next);
      length++;
      recorder.addInstruction();
      recorder.followJump(mayTake);
    } while (!recorder.ended && mayTake(recorder.next));
    dependencies.push(...recorder.dependencies);
    traces.push(recorder.finish());
  };
  for (const address of instructions) if (heads.has(address)) record(address);
  // What is left follows a long trace, or a jump whose operand the program rewrites.
  for (const address of instructions) if (!recorded.has(address)) record(address);
  return {
    traces: traces.sort((a, b) => a.address - b.address),
    entries,
    instructions: [...instructions],
    dependencies,
  };
}
