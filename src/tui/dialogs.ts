import { Chalk, type ChalkInstance } from 'chalk';
import type { Inbox } from './inbox.ts';
import type { HostKey } from './input-decoder.ts';
import { place } from './layout.ts';
import { columnsOf, padToFit, wrapToFit } from './text-fit.ts';
import type { DialogSource, View } from './view.ts';

export interface Choice<Value> {
  /** The character that picks it at once. */
  key?: string;
  label: string;
  /** Stands at the right: the present setting, a size. */
  detail?: string;
  value: Value;
}

/** Dialogs use bold and inverse only, which every terminal has. */
export const emphasis: ChalkInstance = new Chalk({ level: 1 });
export const MENU_KEY = '\x1d';

const CHARACTER_NAMES: Readonly<Record<string, string>> = {
  '\r': 'enter',
  '\n': 'enter',
  '\t': 'tab',
  '\b': 'backspace',
  '\x7f': 'backspace',
  '\x15': 'eraseAll',
  '\x17': 'eraseWord',
  '\x03': 'escape',
  [MENU_KEY]: 'escape',
};
const PAGE_ROWS = 10;
const STEPS: Readonly<Record<string, number>> = {
  up: -1,
  down: 1,
  pageUp: -PAGE_ROWS,
  pageDown: PAGE_ROWS,
  home: -Infinity,
  end: Infinity,
};
const LEAST_COLUMNS = 36;
const PROSE_COLUMNS = 60;
const MOST_COLUMNS = 76;

function forDialog(key: HostKey): HostKey {
  if (key.name === 'alt' || key.name === 'f10') return { ...key, name: 'escape' };
  return key.name === 'character' ? { ...key, name: CHARACTER_NAMES[key.text] ?? key.name } : key;
}

function moved(position: number, { name }: HostKey, last: number): number {
  return Math.max(0, Math.min(last, position + (STEPS[name] ?? 0)));
}

function nextStartingWith(choices: Choice<unknown>[], selected: number, letter: string): number {
  const fitting = [...choices.keys()].filter((index) => choices[index].label.trim()[0] === letter.toUpperCase());
  return fitting.find((index) => index > selected) ?? fitting[0] ?? selected;
}

/** Questions to the user. The machine stands still while one is open. Escape gives undefined. */
export class Dialogs {
  constructor(
    private readonly view: View,
    private readonly inbox: Inbox,
  ) {}

  /** Shows a dialog until the next key. */
  async nextKey(source: DialogSource): Promise<HostKey> {
    const { view, inbox } = this;
    try {
      for (;;) {
        const key = inbox.take();
        if (key) return forDialog(key);
        view.dialog = source;
        view.invalidate();
        view.draw();
        await inbox.sleep(Infinity);
      }
    } finally {
      view.dialog = undefined;
      view.invalidate();
    }
  }

  async choose<Value>(
    title: string,
    choices: Choice<Value>[],
    text: string = '',
    first: number = 0,
  ): Promise<Value | undefined> {
    let selected = first;
    let skipped = 0;
    const hasKeys = choices.some(({ key }) => key !== undefined);
    const labels = choices.map(({ key = ' ', label }) => (hasKeys ? ` ${key}  ${label}` : ` ${label}`));
    const widths = choices.map(({ detail = '' }, index) => columnsOf(`${labels[index]}   ${detail} `));
    const wanted = Math.max(LEAST_COLUMNS, Math.min(columnsOf(text), PROSE_COLUMNS), title.length + 2, ...widths);
    const source: DialogSource = (room) => {
      const columns = Math.min(wanted, room.columns, MOST_COLUMNS);
      const heading = text === '' ? [] : [...wrapToFit(text, columns), ''].slice(0, room.rows - 1);
      const span = place(choices.length, room.rows - heading.length, skipped, selected);
      skipped = span.skipped;
      const lines = choices.map(({ detail = '' }, index) => {
        const line = padToFit(`${padToFit(labels[index], columns - columnsOf(detail) - 1)}${detail}`, columns);
        return index === selected ? emphasis.inverse(line) : line;
      });
      return { title, columns, lines: [...heading, ...lines.slice(skipped, skipped + span.length)] };
    };
    for (;;) {
      const key = await this.nextKey(source);
      if (key.name === 'escape') return undefined;
      if (key.name === 'enter') return choices[selected].value;
      const picked = key.name === 'character' && choices.find((choice) => choice.key === key.text.toLowerCase());
      if (picked) return picked.value;
      if (!hasKeys && key.name === 'character') selected = nextStartingWith(choices, selected, key.text);
      const wraps = key.name === 'up' || key.name === 'down';
      selected = wraps
        ? (selected + STEPS[key.name] + choices.length) % choices.length
        : moved(selected, key, choices.length - 1);
    }
  }

  /** No is the answer that Enter gives. */
  async confirm(title: string, question: string, yes: string): Promise<boolean> {
    const choices = [
      { key: 'n', label: 'No', value: false },
      { key: 'y', label: `Yes, ${yes}`, value: true },
    ];
    return (await this.choose(title, choices, question)) === true;
  }

  /** The arrows scroll a long text, and any other key closes it. */
  async tell(title: string, paragraphs: string[]): Promise<void> {
    let skipped = 0;
    let hidden = 0;
    const source: DialogSource = (room) => {
      const columns = Math.min(Math.max(LEAST_COLUMNS, ...paragraphs.map(columnsOf)), room.columns, MOST_COLUMNS);
      const lines = paragraphs.flatMap((paragraph) => wrapToFit(paragraph, columns));
      hidden = Math.max(0, lines.length - room.rows);
      skipped = Math.min(skipped, hidden);
      return {
        title: hidden > 0 ? `${title} (arrows scroll)` : title,
        columns,
        lines: lines.slice(skipped, skipped + room.rows),
      };
    };
    for (let key = await this.nextKey(source); key.name in STEPS; key = await this.nextKey(source)) {
      skipped = moved(skipped, key, hidden);
    }
  }
}
