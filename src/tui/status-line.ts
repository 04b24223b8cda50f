import { columnsOf, cutToFit } from './text-fit.ts';

export interface Status {
  drives: { letter: string; name: string; active: boolean }[];
  /** Undefined while no CP/M runs. */
  caps: boolean | undefined;
  speed: string;
  /** Keys that the guest has yet to take, if they are worth a mention. */
  keysLeft: number;
  /** Takes the place of all the rest for a while. */
  notice: string | undefined;
}

const MENU_HINT = 'Ctrl-] menu ';
const SEPARATOR = ' │ ';
const NAME_LENGTHS = [40, 24, 16, 12, 8, 5, 0];

export function speedName(speed: number): string {
  return speed === Infinity ? 'max' : speed === 1 ? 'real' : `${speed}x`;
}

/** Exactly `columns` wide. In a narrow window the disks' names go first, and the menu key last. */
export function statusLine({ drives, caps, speed, keysLeft, notice }: Status, columns: number): string {
  const modes = [keysLeft > 0 && `${keysLeft} to type`, caps !== undefined && `caps ${caps ? 'on' : 'off'}`, speed];
  const driveList = (nameLength: number): string =>
    drives
      .map(({ letter, name, active }) => ` ${active ? '●' : '○'} ${letter}:${cutToFit(name, nameLength)}`)
      .join(' ');
  const right = [...modes.filter(Boolean), MENU_HINT].join(SEPARATOR);
  const choices = notice
    ? [[cutToFit(` ${notice}`, columns - MENU_HINT.length - 2), MENU_HINT]]
    : [
        ...NAME_LENGTHS.map((length) => [driveList(length), right]),
        [driveList(0), right.replaceAll(SEPARATOR, ' ')],
        [driveList(0), MENU_HINT],
      ];
  for (const [left, end] of choices) {
    const gap = columns - columnsOf(left + end);
    if (gap > 0) return left + ' '.repeat(gap) + end;
  }
  return MENU_HINT.padStart(columns).slice(0, columns);
}
