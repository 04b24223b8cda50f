import { GATED_MEMORY_K, IORQ_MEMORY_K, memoryKOfCcpPage } from '../../disk/system-disk.ts';
import type { KnownSystem } from './known-systems.ts';
import { gateOf, type Layout } from './layout.ts';

const MEMORY = '(?:main |free |dynamic )?(?:memory|ram|storage|core|heap|tpa)';
const COMPLAINTS = [
  `(?:out of|not enough|insufficient|too little|no more|needs? more) ${MEMORY}`,
  `(?:${MEMORY}|stack) (?:overflow|full|exhausted|(?:is )?too small)`,
  'no memory',
  'cannot load overlay',
];
/** What stands after a quotation mark is a listing of a program, and no message of its own. */
const COMPLAINT = new RegExp(`^[^"]*\\b(?:${COMPLAINTS.join('|')})\\b`, 'i');

export function complainsOfMemory(line: string): boolean {
  return COMPLAINT.test(line);
}

/** What to tell a user whose program lacks memory, unless there is no more to be had. */
export function memoryAdvice(ram: Uint8Array, layout: Layout, system: KnownSystem): string | undefined {
  const memoryK = gateOf(ram, layout) ? GATED_MEMORY_K : memoryKOfCcpPage(layout.ccp >> 8);
  if (memoryK >= IORQ_MEMORY_K) return undefined;
  return `CP/M has ${memoryK}K here; try ${system.isOurs ? '' : 'the bundled system with '}--memory ${IORQ_MEMORY_K}`;
}
