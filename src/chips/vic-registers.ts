// The VIC-II's registers, as offsets from $D000, and their bits.

export const SPRITE_POSITIONS = 0x00;
export const SPRITE_X_HIGH = 0x10;
export const CONTROL_1 = 0x11;
export const RASTER = 0x12;
export const LIGHT_PEN_X = 0x13;
export const LIGHT_PEN_Y = 0x14;
export const SPRITE_ENABLE = 0x15;
export const CONTROL_2 = 0x16;
export const SPRITE_EXPAND_Y = 0x17;
export const MEMORY_POINTERS = 0x18;
export const INTERRUPT_FLAGS = 0x19;
export const INTERRUPT_MASK = 0x1a;
export const SPRITE_BEHIND = 0x1b;
export const SPRITE_MULTICOLOUR = 0x1c;
export const SPRITE_EXPAND_X = 0x1d;
export const SPRITE_COLLISIONS = 0x1e;
export const BACKGROUND_COLLISIONS = 0x1f;
export const BORDER_COLOUR = 0x20;
export const BACKGROUND_COLOURS = 0x21;
export const SPRITE_SHARED_COLOURS = 0x25;
export const SPRITE_COLOURS = 0x27;
export const REGISTER_COUNT = 0x2f;

/** In both control registers: vertical in the first, horizontal in the second. */
export const SCROLL = 0x07;
/** In both control registers: 25 rows, 40 columns. */
export const FULL_SIZE = 0x08;

// CONTROL_1
export const DISPLAY_ENABLE = 0x10;
export const BITMAP_MODE = 0x20;
export const EXTENDED_COLOUR_MODE = 0x40;
export const RASTER_HIGH = 0x80;

// CONTROL_2
export const MULTICOLOUR_MODE = 0x10;

/** The raster line on which the first row of characters starts when the vertical scroll is 0. */
export const FIRST_FETCH_LINE = 0x30;
export const ROWS = 25;
export const COLUMNS = 40;

/** Where the border's opening begins with 25 rows and 40 columns. */
export const FIRST_SCREEN_LINE = 51;
export const FIRST_SCREEN_X = 24;

export const SPRITE_COUNT = 8;
export const SPRITE_WIDTH = 24;
export const SPRITE_HEIGHT = 21;

/** In colour RAM: in the multicolour text mode, this cell's pixels come in pairs. */
export const MULTICOLOUR_CHARACTER = 0x08;
