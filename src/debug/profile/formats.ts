import type { Counts } from '../../session/session.ts';
import { AREAS } from '../engine/programs.ts';
import type { CallNode } from './profiler.ts';

interface Routine {
  name: string;
  area: CallNode['area'];
  calls: number;
  own: number;
  inclusive: number;
}

/** Returns the node's inclusive time. A recursive routine's counts once, at its outermost call. */
function gather(node: CallNode, routines: Map<string, Routine>, callers: Set<Routine>): number {
  const { name, area, calls, ownTStates } = node;
  const routine = routines.get(`${area} ${name}`) ?? { name, area, calls: 0, own: 0, inclusive: 0 };
  const isOutermost = !callers.has(routine);
  routines.set(`${area} ${name}`, routine);
  callers.add(routine);
  let inclusive = ownTStates;
  for (const child of node.children.values()) inclusive += gather(child, routines, callers);
  routine.calls += calls;
  routine.own += ownTStates;
  if (isOutermost) {
    routine.inclusive += inclusive;
    callers.delete(routine);
  }
  return inclusive;
}

export function profileTable(root: CallNode, { z80TStates, cpu6510Cycles }: Counts): string {
  const byKey = new Map<string, Routine>();
  let total = 0;
  for (const child of root.children.values()) total += gather(child, byKey, new Set());
  const routines = [...byKey.values()].sort(
    (a, b) => Number(a.area === 'system') - Number(b.area === 'system') || b.own - a.own,
  );
  const ownIn = (area: string): number => routines.reduce((sum, each) => sum + (each.area === area ? each.own : 0), 0);
  // What came before and after the program would dwarf it.
  const whole = total - ownIn('system') || 1;
  const amount = (tStates: number, hasShare: boolean): string =>
    `${String(tStates).padStart(13)} ${(hasShare ? `${((100 * tStates) / whole).toFixed(1)}%` : '').padStart(6)}`;
  const row = ({ own, inclusive, calls, area, name }: Routine): string =>
    `${amount(own, area !== 'system')}${amount(inclusive, area !== 'system')}${String(calls).padStart(10)}  ${area.padEnd(8)} ${name}`;
  return [
    `Z80: ${z80TStates} T-states. 6510: ${cpu6510Cycles} cycles, each counted as 2 T-states.`,
    '',
    ...[...AREAS, 'system']
      .filter((area) => ownIn(area) > 0)
      .map((area) => `${amount(ownIn(area), area !== 'system')}  ${area}`),
    `${amount(total, whole === total)}  total`,
    '',
    `${'own'.padStart(13)}${'inclusive'.padStart(20)}${'calls'.padStart(17)}  area     routine`,
    ...routines.map(row),
    '',
  ].join('\n');
}

/** Chrome's format, with one sample for each node. Its times are emulated microseconds, and `tStates` is exact. */
export function chromeProfile(root: CallNode, emulatedSeconds: number): string {
  const all = [root];
  const ids = new Map([[root, 1]]);
  for (const node of all) for (const child of node.children.values()) ids.set(child, all.push(child));
  const inOrder = (node: CallNode): CallNode[] => [node, ...[...node.children.values()].flatMap(inOrder)];
  const sampled = inOrder(root).filter(({ ownTStates }) => ownTStates > 0);
  const total = sampled.reduce((sum, { ownTStates }) => sum + ownTStates, 0);
  const endTime = Math.round(emulatedSeconds * 1e6);
  let spent = 0;
  const ends = sampled.map(({ ownTStates }) => {
    spent += ownTStates;
    return Math.round((endTime * spent) / total);
  });
  const nodes = all.map((node) => ({
    id: ids.get(node),
    callFrame: {
      functionName: node.name,
      scriptId: '0',
      url: node === root ? '' : node.area,
      lineNumber: -1,
      columnNumber: -1,
    },
    hitCount: node.ownTStates > 0 ? 1 : 0,
    tStates: node.ownTStates,
    children: [...node.children.values()].map((child) => ids.get(child)),
  }));
  // A sample lasts until the next, so a last one marks the end.
  const samples = [...sampled, root].map((node) => ids.get(node));
  const timeDeltas = [0, ...ends.map((end, index) => end - (ends[index - 1] ?? 0))];
  return JSON.stringify({ nodes, startTime: 0, endTime, samples, timeDeltas });
}
