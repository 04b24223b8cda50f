import { Recorder } from './recorder.ts';
import { type CodeView, exitsOf, type Trace } from './trace.ts';

/** An exit recomputes the flags from as far back as they depend, so long traces would grow by the square. */
const LONGEST_TRACE = 48;

/** Connected hot code that becomes one function. */
export interface Plan {
  /** In the order of their addresses. */
  traces: Trace[];
  instructions: number[];
  dependencies: number[];
}

interface Survey {
  instructions: Set<number>;
  /** Where something other than the instruction before leads. */
  heads: Set<number>;
}

/** Follows the program from `root`, nearest code first, as far as it has run before. */
function survey(view: CodeView, root: number, mostInstructions: number): Survey {
  const instructions = new Set<number>();
  const heads = new Set([root]);
  for (const head of heads) {
    for (let address = head, length = 1; instructions.size < mostInstructions; length++) {
      if (instructions.has(address) && address !== head) heads.add(address);
      if (instructions.has(address) || !view.isWarm(address) || view.hasEntry(address)) break;
      const recorder = new Recorder(view, address);
      recorder.addInstruction();
      if (recorder.refused) break;
      instructions.add(address);
      for (const { how, target } of exitsOf(recorder.trace.statements)) {
        if (how === 'call') heads.add(recorder.next);
        if (how !== 'retreat' && target.constant !== undefined) heads.add(target.constant);
      }
      if (recorder.ended) break;
      address = recorder.next;
      if (length % LONGEST_TRACE === 0) heads.add(address);
    }
  }
  return { instructions, heads };
}

/** Undefined if the instruction at `root` is one for the interpreter. */
export function planRegion(view: CodeView, root: number, mostInstructions: number): Plan | undefined {
  const { instructions, heads } = survey(view, root, mostInstructions);
  if (instructions.size === 0) return undefined;
  const dependencies: number[] = [];
  const starts = [...heads].filter((head) => instructions.has(head)).sort((a, b) => a - b);
  const traces = starts.map((start) => {
    const recorder = new Recorder(view, start);
    do recorder.addInstruction();
    while (!recorder.ended && instructions.has(recorder.next) && !heads.has(recorder.next));
    dependencies.push(...recorder.dependencies);
    return recorder.finish();
  });
  return { traces, instructions: [...instructions], dependencies };
}
