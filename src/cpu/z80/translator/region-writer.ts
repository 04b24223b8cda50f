import { Code, Op } from '../../wasm.ts';
import { ENTRIES_OFFSET, slotOffset, TRACE_INDEX_BITS } from '../workspace.ts';
import { BULK_LOCALS, writeBulkRounds } from './bulk-writer.ts';
import { headOf, type Item } from './layout.ts';
import { type Links, link } from './links.ts';
import { dropDeadChanges } from './liveness.ts';
import { LOCAL_REGISTERS, Local, wordOffset } from './locals.ts';
import { BULK_IMPORTS, type CompiledFunction, compile, type RegionImports } from './module.ts';
import type { RamView } from './plain-ram.ts';
import type { Plan } from './planner.ts';
import type { Exit, Trace } from './trace.ts';
import { TraceWriter, writeIsLate } from './trace-writer.ts';

const STATE: [offset: number, local: number][] = [
  [slotOffset('pc'), Local.pc],
  [wordOffset('clock'), Local.clock],
  ...LOCAL_REGISTERS.map((name, index): [number, number] => [slotOffset(name), Local.firstRegister + index]),
];

/** Lays traces out as one function. Its argument is an index into its table, and its result the next entry or 0. */
class RegionWriter {
  readonly code = new Code();
  locals = BULK_LOCALS;
  /** The addresses in the table. */
  readonly entries: number[];

  constructor(
    private readonly view: RamView,
    private readonly links: Links,
    private readonly firstEntry: number,
  ) {
    this.entries = links.items.map((item) => headOf(item).address);
  }

  write(): void {
    const { code, links, firstEntry } = this;
    for (const [offset, local] of STATE) code.constant(0).access(Op.load, offset).set(local);
    code.open(Op.block, 'leave').open(Op.block, 'retreat').open(Op.loop, 'table').open(Op.block, 'look up');
    writeIsLate(code, links.leadingTStates).branch('retreat', Op.brIf);
    this.writeItems(links.items, () => code.get(Local.entryIndex).branchByIndex(links.items.map(headOf)));
    code.close();
    code.get(Local.pc).constant(2).op(Op.shl).access(Op.load, ENTRIES_OFFSET);
    code.constant(firstEntry).op(Op.sub).op(Op.localTee, Local.entryIndex);
    code.constant(links.items.length).op(Op.lessUnsigned).branch('table', Op.brIf);
    code.branch('leave').close().close();
    code.constant(-firstEntry).set(Local.entryIndex).close();
    for (const [offset, local] of STATE) code.constant(0).get(local).access(Op.store, offset);
    code.get(Local.entryIndex).constant(firstEntry).op(Op.add);
  }

  /** Each item follows the end of a block whose label is its head. A loop's own label is its head's address. */
  private writeItems(items: Item[], writeStart: () => void): void {
    const { code } = this;
    for (const item of items.toReversed()) code.open(Op.block, headOf(item));
    writeStart();
    for (const item of items) {
      code.close();
      if ('items' in item) {
        code.open(Op.loop, item.head.address);
        this.writeItems(item.items.slice(1), () => this.writeTrace(item.head));
        code.close();
      } else this.writeTrace(item);
    }
  }

  private writeTrace(trace: Trace): void {
    if (trace.bulk) writeBulkRounds(this.code, trace.address, trace.bulk, this.view);
    const writer = new TraceWriter(this.code, this.view, trace, (exit) => this.writeJump(exit));
    writer.write();
    this.locals = Math.max(this.locals, writer.locals);
  }

  private writeJump(exit: Exit): void {
    const { code } = this;
    const address = exit.target.constant;
    const direct = this.links.direct.get(exit);
    if (direct) {
      code.branch(direct.isBackward ? address : direct.target);
      return;
    }
    if (address !== undefined) code.constant(address).set(Local.pc);
    const index = this.entries.indexOf(address ?? -1);
    if (exit.how === 'retreat') code.branch('retreat');
    else if (index < 0) code.branch('look up');
    else code.constant(index).set(Local.entryIndex).branch('table');
  }
}

export function compileRegion(
  view: RamView,
  { traces, entries }: Plan,
  regionNumber: number,
  imports: RegionImports,
): { run: CompiledFunction; entries: number[] } {
  const links = link(traces, entries);
  dropDeadChanges(traces, links.direct);
  const writer = new RegionWriter(view, links, regionNumber << TRACE_INDEX_BITS);
  writer.write();
  const wanted = traces.some(({ bulk }) => bulk) ? BULK_IMPORTS : { functions: {} };
  return { run: compile(writer.code, writer.locals, wanted, imports), entries: writer.entries };
}
