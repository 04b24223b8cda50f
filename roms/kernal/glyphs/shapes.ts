/** Says whether a pixel of the 8x8 cell is lit; x runs right and y down. */
export type Shape = (x: number, y: number) => boolean;

const MIDDLE = 3;
const LAST = 7;

const anyOf =
  (...shapes: Shape[]): Shape =>
  (x, y) =>
    shapes.some((shape) => shape(x, y));

const box =
  (left: number, top: number, right: number, bottom: number): Shape =>
  (x, y) =>
    x >= left && x <= right && y >= top && y <= bottom;

const rows = (top: number, bottom = top): Shape => box(0, top, LAST, bottom);
const columns = (left: number, right = left): Shape => box(left, 0, right, LAST);

const north = box(MIDDLE, 0, MIDDLE, MIDDLE);
const south = box(MIDDLE, MIDDLE, MIDDLE, LAST);
const west = box(0, MIDDLE, MIDDLE, MIDDLE);
const east = box(MIDDLE, MIDDLE, LAST, MIDDLE);

/** A corner with its tip cut off. The arms run in the directions `dx` and `dy`, each 1 or -1. */
const bend =
  (dx: number, dy: number): Shape =>
  (x, y) => {
    const along = (x - MIDDLE) * dx;
    const down = (y - MIDDLE) * dy;
    return (along === 0 && down >= 2) || (down === 0 && along >= 2) || (along === 1 && down === 1);
  };

const falling: Shape = (x, y) => x === y;
const rising: Shape = (x, y) => x + y === LAST;
const shade: Shape = (x, y) => (x + y) % 2 === 0;
const upperLeft = box(0, 0, 3, 3);
const lowerRight = box(4, 4, LAST, LAST);

/** The graphics of the upper-case set, from screen code $40 on. A string names a glyph of drawings.txt. */
export const GRAPHICS: (Shape | string)[] = [
  // $40
  ...[rows(MIDDLE), '♠', columns(MIDDLE), rows(MIDDLE), rows(2), rows(1), rows(5), columns(2)],
  ...[columns(4), bend(-1, 1), bend(1, -1), bend(-1, -1), anyOf(columns(0), rows(LAST)), falling, rising],
  anyOf(columns(0), rows(0)),
  // $50
  ...[anyOf(columns(LAST), rows(0)), '●', rows(6), '♥', columns(1), bend(1, 1), anyOf(falling, rising), '○'],
  ...['♣', columns(6), '♦', anyOf(north, south, west, east)],
  (x, y) => x < 4 && shade(x, y),
  columns(MIDDLE),
  'π',
  (x, y) => x >= y,
  // $60
  ...[' ', columns(0, 3), rows(4, LAST), rows(0), rows(LAST), columns(0), shade, columns(LAST)],
  (x, y) => y >= 4 && shade(x, y),
  (x, y) => x + y <= LAST,
  ...[columns(6, LAST), anyOf(north, south, east), lowerRight, anyOf(north, east), anyOf(west, south), rows(6, LAST)],
  // $70
  ...[anyOf(east, south), anyOf(west, east, north), anyOf(west, east, south), anyOf(north, south, west)],
  ...[columns(0, 1), columns(0, 2), columns(5, LAST), rows(0, 1), rows(0, 2), rows(5, LAST)],
  ...[anyOf(columns(LAST), rows(LAST)), box(0, 4, 3, LAST), box(4, 0, LAST, 3), anyOf(north, west), upperLeft],
  anyOf(upperLeft, lowerRight),
];

/** Where the lower-case set has other graphics, by screen code. */
export const LOWER_CASE_GRAPHICS: Record<number, Shape | string> = {
  94: (x, y) => ((x >> 1) + (y >> 1)) % 2 === 0,
  95: (x, y) => (x - y + 8) % 4 === 0,
  105: (x, y) => (x + y) % 4 === 3,
  122: '✓',
};
