import type { Trace } from './trace.ts';

/** WebAssembly branches only forwards, or back to the head of a loop that has no other way in. */
export interface Loop {
  head: Trace;
  /** The first is `head`. */
  items: Item[];
}

export type Item = Trace | Loop;

export const headOf = (item: Item): Trace => ('items' in item ? item.head : item);

type Edges = Map<Trace, Trace[]>;

/** Groups the traces that lead to each other, by Tarjan's method. No edge leads to an earlier group. */
function cycles(traces: Trace[], next: (trace: Trace) => Trace[]): Trace[][] {
  const groups: Trace[][] = [];
  const path: Trace[] = [];
  const depths = new Map<Trace, number>();
  const visit = (trace: Trace): number => {
    const known = depths.get(trace);
    if (known !== undefined) return known;
    const depth = path.push(trace) - 1;
    depths.set(trace, depth);
    const reached = Math.min(depth, ...next(trace).map(visit));
    if (reached < depth) return reached;
    groups.push(path.splice(depth));
    for (const member of groups[groups.length - 1]) depths.set(member, Infinity);
    return Infinity;
  };
  for (const trace of traces.toReversed()) visit(trace);
  return groups.reverse();
}

/** Orders a region's traces, and finds its loops. Any edge that this leaves unserved goes through the region's table. */
export class Layout {
  /** The head of each of these is in the table. */
  readonly items: Item[];
  private readonly sources: Edges;

  /** `entries` must be in the table. */
  constructor(
    traces: Trace[],
    private readonly edges: Edges,
    private readonly entries: Set<Trace>,
  ) {
    this.sources = new Map(traces.map((trace) => [trace, []]));
    for (const [source, targets] of edges) for (const target of targets) this.sources.get(target)?.push(source);
    this.items = this.arrange(traces);
  }

  /** No edge to `head` counts. */
  private groups(traces: Trace[], head?: Trace): Trace[][] {
    const members = new Set(traces);
    return cycles(traces, (trace) => this.targets(trace).filter((target) => target !== head && members.has(target)));
  }

  private arrange(traces: Trace[], head?: Trace): Item[] {
    return this.groups(traces, head).flatMap((group) => {
      if (group.length === 1 && (group[0] === head || !this.targets(group[0]).includes(group[0]))) return group;
      const loop = this.asLoop(group);
      return loop ? [loop] : this.arrange(group, this.waysInto(group)[0]);
    });
  }

  /** Undefined if the group, or a cycle within it, has several ways in. */
  private asLoop(group: Trace[]): Loop | undefined {
    const [head, ...others] = this.waysInto(group);
    if (others.length > 0) return undefined;
    const items: Item[] = [];
    for (const inner of this.groups(group, head)) {
      const isCycle = inner.length > 1 || (inner[0] !== head && this.targets(inner[0]).includes(inner[0]));
      const item = isCycle ? this.asLoop(inner) : inner[0];
      if (!item) return undefined;
      items.push(item);
    }
    return { head, items };
  }

  /** At least one, in the order of their addresses. */
  private waysInto(group: Trace[]): Trace[] {
    const members = new Set(group);
    const isWayIn = (trace: Trace): boolean =>
      this.entries.has(trace) || (this.sources.get(trace) ?? []).some((source) => !members.has(source));
    const sorted = group.toSorted((a, b) => a.address - b.address);
    return sorted.some(isWayIn) ? sorted.filter(isWayIn) : [sorted[0]];
  }

  private targets(trace: Trace): Trace[] {
    return this.edges.get(trace) ?? [];
  }
}
