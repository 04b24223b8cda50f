import { GATED_MEMORY_K, IORQ_MEMORY_K, memoryKOfCcpPage } from '../../disk/system-disk.ts';
import type { KnownSystem } from './known-systems.ts';
import { gateOf, type Layout } from './layout.ts';

const MEMORY = '(?:main |free |dynamic )?(?:memory|ram|storage|core|heap|tpa|(?:node|symbol|work|heap|stack) ?space)';
const COMPLAINTS = [
  `(?:out of|not enough|insufficient|too little|no more|needs? more) ${MEMORY}`,
  `(?:${MEMORY}|stack) (?:overflow|full|exhausted|(?:is )?too small)`,
  'no memory',
  'cannot load overlay',
];
/** What stands after a quotation mark is a listing of a program, and no message of its own. */
const COMPLAINT = new RegExp(`(?:${COMPLAINTS.join('|')})\\b(?<!"[^"]{0,50})`, 'i');

/** One of each is in every complaint. Most runs are thus spared the time that compiling the pattern takes. */
const THINGS = ['mem', 'ram', 'storage', 'core', 'heap', 'tpa', 'space', 'stack', 'overlay'];
const LACKS = ['out of', 'enough', 'insuff', 'too ', 'no m', 'need', 'overflow', 'full', 'exhausted', 'cannot'];

function holdsAny(text: string, words: readonly string[]): boolean {
  for (let index = 0; index < words.length; index++) if (text.includes(words[index])) return true;
  return false;
}

function isComplaint(text: string): boolean {
  const lowerCase = text.toLowerCase();
  return holdsAny(lowerCase, THINGS) && holdsAny(lowerCase, LACKS) && COMPLAINT.test(text);
}

const LONGEST_COMPLAINT = 40;
const MOST_KEPT_CHARACTERS = 1000;

/** Listens to the console for a program's word that it lacks memory, and reports the first. */
export class Complaints {
  private listens = false;
  /** A program that addresses the cursor sends no line feeds, so its "line" goes on past what the watcher keeps. */
  private restOfLine = '';

  constructor(private readonly complained: () => void) {}

  programStarted(): void {
    this.listens = true;
  }

  programEnded(line: string): void {
    this.lineEnded(line);
    this.listens = false;
  }

  cutOff(line: string, character: string): void {
    this.restOfLine += character;
    if (this.restOfLine.length < MOST_KEPT_CHARACTERS) return;
    this.consider(line);
    this.restOfLine = this.restOfLine.slice(-LONGEST_COMPLAINT);
  }

  consider(line: string): void {
    if (!this.listens || !isComplaint(line + this.restOfLine)) return;
    this.listens = false;
    this.complained();
  }

  lineEnded(line: string): void {
    this.consider(line);
    this.restOfLine = '';
  }
}

/** What to tell a user whose program lacks memory, unless there is no more to be had. */
export function memoryAdvice(ram: Uint8Array, layout: Layout, system: KnownSystem): string | undefined {
  const memoryK = gateOf(ram, layout) ? GATED_MEMORY_K : memoryKOfCcpPage(layout.ccp >> 8);
  if (memoryK >= IORQ_MEMORY_K) return undefined;
  return `CP/M has ${memoryK}K here; try ${system.isOurs ? '' : 'the bundled system with '}--memory ${IORQ_MEMORY_K}`;
}
