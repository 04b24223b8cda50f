import { Code, FUNCTION_OF_ONE, Op } from '../../wasm.ts';
import type { Slot } from '../slots.ts';
import { CROSSINGS_OFFSET, ENTRIES_OFFSET, slotOffset, TRACE_INDEX_BITS } from '../workspace.ts';
import { BULK_LOCALS, writeBulkRounds } from './bulk-writer.ts';
import { LOCAL_REGISTERS, Local } from './locals.ts';
import { type CompiledFunction, compile, type Imports } from './module.ts';
import { type Exit, exitsOf, type RamView, type Trace } from './trace.ts';
import { TraceWriter } from './trace-writer.ts';

const STATE: [keyof typeof Slot, number][] = [
  ['tStatesLeft', Local.tStatesLeft],
  ['refreshes', Local.refreshes],
  ...LOCAL_REGISTERS.map((name, index): [keyof typeof Slot, number] => [name, Local.firstRegister + index]),
];

/** What a region's function returns. */
const RETREATED = 0;
const WENT_ON = 1;

/**
 * Lays traces out as one function, whose argument says where to begin. A branch forward or to its own trace is direct;
 * any other goes round the loop that holds the table of all traces.
 */
class RegionWriter {
  readonly code = new Code();
  locals = BULK_LOCALS;
  private readonly indexByAddress: Map<number, number>;

  constructor(
    private readonly view: RamView,
    private readonly traces: Trace[],
    private readonly firstEntry: number,
  ) {
    this.indexByAddress = new Map(traces.map(({ address }, index) => [address, index]));
  }

  write(): void {
    const { code, traces } = this;
    for (const [slot, local] of STATE) code.constant(0).access(Op.load, slotOffset(slot)).set(local);
    code.open(Op.block, 'retreat').open(Op.block, 'leave').open(Op.loop, 'dispatch').open(Op.block, 'look up');
    for (const trace of traces.toReversed()) code.open(Op.block, trace);
    code.get(Local.traceIndex).branchByIndex(traces);
    for (const index of traces.keys()) {
      code.close();
      this.writeTrace(index);
    }
    code.close();
    code.get(Local.pc).constant(2).op(Op.shl).access(Op.load, ENTRIES_OFFSET);
    code.constant(this.firstEntry).op(Op.sub).op(Op.localTee, Local.traceIndex);
    code.constant(traces.length).op(Op.lessUnsigned).branch('dispatch', Op.brIf);
    code.close().close();
    this.writeReturn(WENT_ON);
    code.close();
    this.writeReturn(RETREATED);
  }

  private writeReturn(result: number): void {
    for (const [slot, local] of [...STATE, ['pc', Local.pc] as const]) {
      this.code.constant(0).get(local).access(Op.store, slotOffset(slot));
    }
    this.code.constant(result).op(Op.return);
  }

  private writeTrace(index: number): void {
    const { code } = this;
    const trace = this.traces[index];
    const loops = exitsOf(trace.statements).some(
      ({ how, target }) => how !== 'retreat' && target.constant === trace.address,
    );
    if (trace.bulk) writeBulkRounds(code, trace, trace.bulk, this.view);
    code.open(loops ? Op.loop : Op.block, 'again');
    code.get(Local.tStatesLeft).constant(trace.leadingTStates).op(Op.atMost).open(Op.if);
    code.constant(trace.address).set(Local.pc).branch('retreat').close();
    const writer = new TraceWriter(code, trace, (exit) => this.writeJump(exit, index));
    writer.write();
    code.close();
    this.locals = Math.max(this.locals, writer.locals);
  }

  private writeJump({ how, target: { constant: address } }: Exit, from: number): void {
    const { code } = this;
    const index = address === undefined || how === 'retreat' ? undefined : this.indexByAddress.get(address);
    if (address === undefined) code.branch('look up');
    else if (index === undefined) {
      code.constant(address).set(Local.pc);
      code.branch(how === 'retreat' ? 'retreat' : 'leave');
    } else if (index >= from) code.branch(index === from ? 'again' : this.traces[index]);
    else code.constant(index).set(Local.traceIndex).branch('dispatch');
  }
}

export function compileRegion(
  view: RamView,
  traces: Trace[],
  regionNumber: number,
  imports: Imports,
): CompiledFunction {
  const writer = new RegionWriter(view, traces, regionNumber << TRACE_INDEX_BITS);
  writer.write();
  return compile(writer.code, writer.locals, imports);
}

/** Runs regions one after another, from the entry that is its argument, until one retreats or leads to no entry. */
export function compileDispatcher(imports: Imports): CompiledFunction {
  const [entry, counter] = [0, 1];
  const code = new Code().open(Op.block, 'done').open(Op.loop, 'next');
  code.get(entry).constant((1 << TRACE_INDEX_BITS) - 1);
  code.op(Op.and).get(entry).constant(TRACE_INDEX_BITS).op(Op.shr).op(Op.callIndirect, FUNCTION_OF_ONE).number(0);
  code.op(Op.isZero).branch('done', Op.brIf);
  code.constant(0).access(Op.load, slotOffset('pc')).constant(2).op(Op.shl).access(Op.load, ENTRIES_OFFSET);
  code.op(Op.localTee, entry).op(Op.isZero).branch('done', Op.brIf);
  code.get(entry).constant(TRACE_INDEX_BITS).op(Op.shr).constant(2).op(Op.shl).op(Op.localTee, counter);
  code.get(counter).access(Op.load, CROSSINGS_OFFSET).constant(1).op(Op.add).access(Op.store, CROSSINGS_OFFSET);
  code.branch('next').close().close().constant(0);
  return compile(code, 2, imports);
}
