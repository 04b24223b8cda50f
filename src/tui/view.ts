import type blessed from 'blessed';
import { TERMINAL_ROWS } from '../console/terminal-grid.ts';
import type { Session } from '../session/session.ts';
import { PLAIN, style, TERMINAL_DEFAULT } from './colours.ts';
import type { Frame, FrameCell } from './frame.ts';
import type { HostTerminal } from './host-terminal.ts';
import { distance, place, type Span } from './layout.ts';
import { currentScene, showsTerminal } from './scene.ts';
import { type Status, statusLine } from './status-line.ts';

/** A box in the middle of the window. Its lines may hold colour codes, so foreign text must be `printable`. */
export interface Dialog {
  title: string;
  columns: number;
  lines: string[];
  cursor?: { row: number; column: number };
}

/** Makes a dialog that fits `room`. It is asked again after a resize. */
export type DialogSource = (room: { columns: number; rows: number }) => Dialog;

/** The C64's border is about four characters deep; cells are twice as high as they are wide. */
const BORDER = { columns: 6, rows: 3 };
const DIALOG_MARGIN = { columns: 2, rows: 1 };
const BLANK: FrameCell = [PLAIN, ' '];
const ANSI_GREY = 8;
/** By vertical, then horizontal side: before, inside, after. */
const OUTLINE = ['╭─╮', '│ │', '╰─╯'];
const MORE = { above: '▲', below: '▼' };

function sideOf(span: Span, position: number): number {
  return position < span.start ? 0 : distance(span, position) === 0 ? 1 : 2;
}

/** Puts the guest's screen, the status line and a dialog in the window. */
export class View {
  dialog: DialogSource | undefined;
  /** Show the C64's own screen though there is an 80-column terminal. */
  wantsC64 = false;
  private skipped = { rows: 0, columns: 0 };
  private followsCursor = true;
  private shown: { signature: Buffer; status: string } | undefined;

  constructor(
    private readonly session: Session,
    private readonly host: HostTerminal,
    private readonly status: () => Status,
  ) {}

  /** Makes the next `draw` do its work though the guest has changed nothing. */
  invalidate(): void {
    this.shown = undefined;
  }

  /** Looks at rows that a low window hides, until `follow`. */
  scroll(rows: number): void {
    this.skipped.rows += rows;
    this.followsCursor = false;
    this.invalidate();
  }

  follow(): void {
    if (!this.followsCursor) this.invalidate();
    this.followsCursor = true;
  }

  /** True if the guest's screen has changed. */
  draw(): boolean {
    const { host, shown } = this;
    const scene = currentScene(this.session, this.wantsC64);
    const status = this.status();
    const statusText = statusLine(status, host.columns);
    const changed = !shown?.signature.equals(scene.signature);
    if (!changed && shown?.status === statusText) return false;
    this.shown = { signature: scene.signature, status: statusText };

    const takesLastRow = this.programTakesLastRow();
    const room = { columns: host.columns, rows: host.rows - (takesLastRow ? 0 : 1) };
    const frame = scene.frame(room, host.depth);
    const focus = this.followsCursor ? frame.cursor : undefined;
    const rows = place(frame.rows, room.rows, this.skipped.rows, focus?.row);
    const columns = place(frame.columns, room.columns, this.skipped.columns, focus?.column);
    this.skipped = { rows: rows.skipped, columns: columns.skipped };

    const panels: blessed.Widgets.BoxOptions[] = [];
    if (!takesLastRow || status.notice !== undefined || this.lastRowIsFree()) {
      panels.push({
        left: 0,
        top: host.rows - 1,
        width: host.columns,
        height: 1,
        content: statusText,
        style: { inverse: true },
      });
    }
    const cursor = this.dialog ? this.addDialog(this.dialog, panels) : cursorInWindow(frame, rows, columns);
    host.draw((row, column) => this.cellAt(frame, rows, columns, row, column), panels, cursor);
    return changed;
  }

  /** An editor needs all 24 rows, even if that leaves none for the status line. */
  private programTakesLastRow(): boolean {
    const { session } = this;
    return (
      this.host.rows === TERMINAL_ROWS && showsTerminal(session, this.wantsC64) && session.terminal?.fullScreen === true
    );
  }

  private lastRowIsFree(): boolean {
    const { terminal } = this.session;
    return terminal?.cursor.row !== TERMINAL_ROWS - 1 && terminal?.rows().at(-1) === '';
  }

  private addDialog(source: DialogSource, panels: blessed.Widgets.BoxOptions[]): Dialog['cursor'] {
    const { host } = this;
    const dialog = source({
      columns: Math.max(1, host.columns - 2 * DIALOG_MARGIN.columns),
      rows: Math.max(1, host.rows - 2 * DIALOG_MARGIN.rows),
    });
    const width = dialog.columns + 2 * DIALOG_MARGIN.columns;
    const height = dialog.lines.length + 2 * DIALOG_MARGIN.rows;
    const left = Math.max(0, (host.columns - width) >> 1);
    const top = Math.max(0, (host.rows - 1 - height) >> 1);
    const content = dialog.lines.join('\n');
    panels.push({ left, top, width, height, content, border: 'line', padding: { left: 1, right: 1 } });
    const title = ` ${dialog.title} `.slice(0, dialog.columns);
    panels.push({
      left: left + DIALOG_MARGIN.columns,
      top,
      width: title.length,
      height: 1,
      content: title,
      style: { bold: true },
    });
    const { cursor } = dialog;
    return (
      cursor && { row: top + DIALOG_MARGIN.rows + cursor.row, column: left + DIALOG_MARGIN.columns + cursor.column }
    );
  }

  private cellAt(frame: Frame, rows: Span, columns: Span, row: number, column: number): FrameCell {
    const [down, across] = [distance(rows, row), distance(columns, column)];
    if (down + across === 0)
      return frame.cell(row - rows.start + rows.skipped, column - columns.start + columns.skipped);
    const { depth } = this.host;
    const hasBorder = frame.border !== undefined && depth !== 'none';
    if (down === 0 && column === columns.start + columns.length + 1) {
      const hidesBelow = rows.skipped + rows.length < frame.rows && row === rows.start + rows.length - 1;
      const mark = rows.skipped > 0 && row === rows.start ? MORE.above : hidesBelow ? MORE.below : undefined;
      if (mark) return [hasBorder ? style(0, (frame.border ?? 0) & TERMINAL_DEFAULT) : PLAIN, mark];
    }
    if (hasBorder) return down <= BORDER.rows && across <= BORDER.columns ? [frame.border ?? PLAIN, ' '] : BLANK;
    if (down > 1 || across > 1) return BLANK;
    const outline = depth === 'none' ? PLAIN : style(ANSI_GREY, TERMINAL_DEFAULT);
    return [outline, OUTLINE[sideOf(rows, row)][sideOf(columns, column)]];
  }
}

function cursorInWindow({ cursor }: Frame, rows: Span, columns: Span): Dialog['cursor'] {
  const row = cursor.row - rows.skipped + rows.start;
  const column = cursor.column - columns.skipped + columns.start;
  return cursor.drawn && distance(rows, row) + distance(columns, column) === 0 ? { row, column } : undefined;
}
