import { printable } from '../common/text.ts';

const SHORTEST_MS = 2500;
const MS_FOR_A_CHARACTER = 40;
const MOST_KEPT = 200;

/** Messages for the user. Each stands in the status line for a while, and the menu has them all. */
export class Notices {
  readonly history: string[] = [];
  private warningsSeen = 0;
  private latest: { text: string; untilMs: number } | undefined;

  /** `warnings` may grow at any time. */
  constructor(private readonly warnings: readonly string[]) {}

  add(message: string): void {
    const text = printable(message);
    if (this.history.at(-1) !== text && this.history.push(text) > MOST_KEPT) this.history.shift();
    this.latest = { text, untilMs: performance.now() + SHORTEST_MS + MS_FOR_A_CHARACTER * Math.min(text.length, 100) };
  }

  current(): string | undefined {
    const fresh = this.warnings.slice(this.warningsSeen);
    this.warningsSeen += fresh.length;
    for (const warning of fresh) this.add(warning);
    if (fresh.length > 1 && this.latest)
      this.latest.text = `${fresh.length} warnings, under Messages in the menu: ${printable(fresh[0])}`;
    return this.latest && performance.now() < this.latest.untilMs ? this.latest.text : undefined;
  }
}
