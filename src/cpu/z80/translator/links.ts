// Decides how each exit reaches its target: directly or through the table, and with or without a look at the clock.
import { headOf, type Item, Layout } from './layout.ts';
import { type Exit, exitsOf, type Statement, type Trace } from './trace.ts';

/** The interpreter runs about this much at the end of each slice. */
const LONGEST_UNTIMED_T_STATES = 400;

export interface Links {
  items: Item[];
  /** The exits that are a plain branch, with its label. */
  direct: Map<Exit, { target: Trace; isBackward: boolean }>;
  /** With no more than this left, no trace may be begun from the table. */
  leadingTStates: number;
}

function inOrder(items: Item[]): Trace[] {
  return items.flatMap((item) => ('items' in item ? inOrder(item.items) : item));
}

function directExits(items: Item[], targetOf: (exit: Exit) => Trace | undefined): Links['direct'] {
  const direct: Links['direct'] = new Map();
  const positions = new Map(inOrder(items).map((trace, index) => [trace, index]));
  const walk = (item: Item, loopHeads: Trace[]): void => {
    if ('items' in item) for (const inner of item.items) walk(inner, [...loopHeads, item.head]);
    for (const exit of 'items' in item ? [] : exitsOf(item.statements)) {
      const target = targetOf(exit);
      if (!target) continue;
      const isBackward = Number(positions.get(target)) <= Number(positions.get(headOf(item)));
      if (!isBackward || loopHeads.includes(target)) direct.set(exit, { target, isBackward });
    }
  };
  for (const item of items) walk(item, []);
  return direct;
}

function withTimeTests(statements: Statement[], neededFor: (exit: Exit) => number | undefined): Statement[] {
  return statements.flatMap((each): Statement[] => {
    if (each.kind === 'if') return [{ ...each, body: withTimeTests(each.body, neededFor) }];
    const tStates = each.kind === 'exit' ? neededFor(each) : undefined;
    if (each.kind !== 'exit' || tStates === undefined) return [each];
    return [{ kind: 'needs', tStates, retreat: { ...each, how: 'retreat' } }, each];
  });
}

/** Puts a test of the clock before each branch back, and wherever else a path would be too long. Gives the longest. */
function addTimeTests(traces: Trace[], direct: Links['direct']): number {
  const leads = new Map<Trace, number>();
  const timed = new Set<Exit>();
  for (const trace of traces.toReversed()) {
    let lead = trace.leadingTStates;
    for (const exit of exitsOf(trace.statements)) {
      const link = direct.get(exit);
      const onward = link && exit.tStates + (leads.get(link.target) ?? Infinity);
      if (onward === undefined) continue;
      if (onward > LONGEST_UNTIMED_T_STATES || trace.bulk) timed.add(exit);
      else lead = Math.max(lead, onward);
    }
    leads.set(trace, lead);
  }
  for (const trace of traces) {
    trace.statements = withTimeTests(trace.statements, (exit) => {
      const link = timed.has(exit) ? direct.get(exit) : undefined;
      return link && exit.tStates + Number(leads.get(link.target));
    });
  }
  return Math.max(...leads.values());
}

export function link(traces: Trace[], entries: Set<number>): Links {
  const byAddress = new Map<number | undefined, Trace>(traces.map((trace) => [trace.address, trace]));
  const targetOf = (exit: Exit): Trace | undefined => byAddress.get(exit.target.constant);
  const edges = new Map(
    traces.map((trace) => [trace, exitsOf(trace.statements).flatMap((exit) => targetOf(exit) ?? [])]),
  );
  const { items } = new Layout(traces, edges, new Set(traces.filter(({ address }) => entries.has(address))));
  const direct = directExits(items, targetOf);
  return { items, direct, leadingTStates: addTimeTests(inOrder(items), direct) };
}
