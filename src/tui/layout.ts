/** Where one axis of a frame lies in the window. */
export interface Span {
  /** The window's first cell that shows the frame. */
  start: number;
  length: number;
  /** How many of the frame's cells are out of sight before it. */
  skipped: number;
}

/** Centres `size` cells in `room`. If they do not fit, it scrolls from `skipped` just enough to show `focus`. */
export function place(size: number, room: number, skipped: number, focus: number | undefined): Span {
  const length = Math.max(0, Math.min(size, room));
  const following = focus === undefined ? skipped : Math.max(focus - length + 1, Math.min(skipped, focus));
  return { start: (room - length) >> 1, length, skipped: Math.max(0, Math.min(following, size - length)) };
}

/** How far `position` lies outside the span: 0 inside, 1 next to it. */
export function distance({ start, length }: Span, position: number): number {
  return Math.max(0, start - position, position - (start + length - 1));
}
