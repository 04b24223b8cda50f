import { Recorder } from './recorder.ts';
import { type CodeView, exitsOf, type Trace } from './trace.ts';

/** An exit recomputes the flags from as far back as they depend, so long traces would grow by the square. */
const LONGEST_TRACE = 48;
/** A trace shorter than this runs on into a copy of the next, which saves the work of a branch between them. */
const SHORT_TRACE = 12;
/** In a larger region the copies cost the host's compiler and caches more than they save. */
const LARGEST_REGION_WITH_COPIES = 400;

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
  /** Those that a jump leads back to. No other trace copies their start, so that they stay loops. */
  loopHeads: Set<number>;
  /** Places that instructions write to by a constant address. */
  storedPlaces: Set<number>;
}

/** Follows the program from `root`, nearest code first, as far as it has run before. */
function follow(
  view: CodeView,
  root: number,
  { instructions, heads: allHeads, loopHeads, storedPlaces }: Survey,
  mostInstructions: number,
): void {
  const heads = new Set([root]);
  for (const head of heads) {
    for (let address = head, length = 1; instructions.size < mostInstructions; length++) {
      if (instructions.has(address) && address !== head) heads.add(address);
      if (instructions.has(address) || !view.isWarm(address) || view.hasEntry(address)) break;
      const recorder = new Recorder(view, address);
      recorder.addInstruction();
      if (recorder.refused) break;
      instructions.add(address);
      for (const statement of recorder.trace.statements) {
        const place = statement.kind === 'store' ? statement.place.constant : undefined;
        if (place !== undefined) storedPlaces.add(place).add('wide' in statement && statement.wide ? place + 1 : place);
      }
      for (const { how, target } of exitsOf(recorder.trace.statements)) {
        if (how === 'call') heads.add(recorder.next);
        if (how === 'retreat' || target.constant === undefined) continue;
        heads.add(target.constant);
        if (how === 'repeat') loopHeads.add(target.constant);
      }
      if (recorder.ended) break;
      address = recorder.next;
      if (length % LONGEST_TRACE === 0) heads.add(address);
    }
  }
  for (const head of heads) allHeads.add(head);
}

/**
 * Every one of `entries` can be entered from outside, if it fits; one of `hints` only if nothing else leads through it.
 * Undefined if all are instructions for the interpreter.
 */
export function planRegion(
  view: CodeView,
  entries: number[],
  hints: number[],
  mostInstructions: number,
): Plan | undefined {
  const survey: Survey = { instructions: new Set(), heads: new Set(), loopHeads: new Set(), storedPlaces: new Set() };
  const { instructions, heads, loopHeads } = survey;
  for (const address of entries) follow(view, address, survey, mostInstructions);
  for (const address of hints) if (!instructions.has(address)) follow(view, address, survey, mostInstructions);
  if (instructions.size === 0) return undefined;
  const dependencies: number[] = [];
  const shortTrace = instructions.size <= LARGEST_REGION_WITH_COPIES ? SHORT_TRACE : 0;
  const starts = [...heads].filter((head) => instructions.has(head)).sort((a, b) => a - b);
  const traces = starts.map((start) => {
    const recorder = new Recorder(view, start, survey.storedPlaces);
    const visited = new Set<number>();
    const mayTake = (address: number): boolean =>
      instructions.has(address) &&
      !visited.has(address) &&
      (heads.has(address) ? visited.size < shortTrace && !loopHeads.has(address) : true);
    do {
      visited.add(recorder.next);
      recorder.addInstruction();
      recorder.followJump(mayTake);
    } while (!recorder.ended && mayTake(recorder.next));
    dependencies.push(...recorder.dependencies);
    return recorder.finish();
  });
  return { traces, instructions: [...instructions], dependencies };
}
