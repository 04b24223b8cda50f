import type { ArrowKeys } from './key-map.ts';

const ALWAYS = [
  'Ctrl-] or F10     the menu; then q quits',
  'Ctrl-C            goes to CP/M: stops a program, or reboots',
  'Ctrl-S            holds the output until the next key',
  'Backspace         DEL',
  'Esc               ESC; at READY, RUN/STOP',
  'F1 to F8          the function keys: F1 is DIR, F3 is STAT *.*',
  'F9                the Commodore key, which switches caps',
  '\\  ^  _           £  ↑  ←',
  'Shift-Up, -Down   scroll, if the window is too low for the screen',
];

const EDITING: Readonly<Record<ArrowKeys, string[]>> = {
  c64: [
    'Arrows            CRSR',
    'Home, Shift-Home  HOME, CLR',
    'Insert, Delete    INST, DEL',
    'End, Page Up      RUN/STOP, RESTORE',
  ],
  wordstar: [
    'Arrows            ^E ^X ^S ^D; by words with Ctrl',
    'Home, End         ^QS ^QD; to the ends of the file with Ctrl',
    'Page Up, Down     ^R ^C',
    'Insert, Delete    ^V ^G',
  ],
  terminal: ["Arrows            the emulated terminal's own codes", 'Delete            RUBOUT'],
};

export function keyHelp(arrows: ArrowKeys): string[] {
  return [
    ...ALWAYS,
    ...EDITING[arrows],
    'Alt and a key     at READY, its Commodore graphic',
    'Alt and a capital at READY, its SHIFT graphic',
    '',
    "The menu's C64 keyboard has every key with every modifier.",
  ];
}
