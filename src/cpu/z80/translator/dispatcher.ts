import { Code, FUNCTION_OF_ONE, Op } from '../../wasm.ts';
import { CROSSINGS_OFFSET, slotOffset, TRACE_INDEX_BITS } from '../workspace.ts';
import { REFRESH_SHIFT, TIME_LEFT_BIT, wordOffset } from './locals.ts';
import { type CompiledFunction, compile } from './module.ts';

const [ENTRY, COUNTER, BIAS, LEFT] = [0, 1, 2, 3];

/** What the interpreter calls with an entry. It runs regions one after another, each giving the next entry or 0. */
export function compileDispatcher(memory: WebAssembly.Memory, regions: WebAssembly.Table): CompiledFunction {
  const code = new Code();
  const load = (offset: number): Code => code.constant(0).access(Op.load, offset);
  const store = (offset: number, pushValue: () => void): void => {
    code.constant(0);
    pushValue();
    code.access(Op.store, offset);
  };
  const [left, refreshes] = [slotOffset('tStatesLeft'), slotOffset('refreshes')];
  const [clock, translated] = [wordOffset('clock'), wordOffset('translatedTStates')];
  const timeBits = 2 * TIME_LEFT_BIT - 1;
  const indexBits = (1 << TRACE_INDEX_BITS) - 1;
  const bias = TIME_LEFT_BIT - 1;

  load(wordOffset('spareTStates')).constant(bias).op(Op.add).set(BIAS);
  store(clock, () => {
    load(left).op(Op.localTee, LEFT).get(BIAS).op(Op.add);
    load(refreshes).constant(REFRESH_SHIFT).op(Op.shl).op(Op.or);
  });

  code.open(Op.block, 'done').open(Op.loop, 'next');
  code.get(ENTRY).constant(indexBits).op(Op.and);
  code.get(ENTRY).constant(TRACE_INDEX_BITS).op(Op.shr).op(Op.callIndirect, FUNCTION_OF_ONE).number(0);
  code.op(Op.localTee, ENTRY).op(Op.isZero).branch('done', Op.brIf);
  code.get(ENTRY).constant(TRACE_INDEX_BITS).op(Op.shr).constant(2).op(Op.shl).op(Op.localTee, COUNTER);
  code.get(COUNTER).access(Op.load, CROSSINGS_OFFSET).constant(1).op(Op.add).access(Op.store, CROSSINGS_OFFSET);
  code.branch('next').close().close();

  store(refreshes, () => load(clock).constant(REFRESH_SHIFT).op(Op.shr));
  store(left, () => load(clock).constant(timeBits).op(Op.and).get(BIAS).op(Op.sub));
  store(translated, () => {
    load(translated).get(LEFT).op(Op.add);
    load(left).op(Op.sub);
  });
  return compile(code.constant(0), LEFT + 1, { table: 'regions', functions: {} }, { memory, regions });
}
