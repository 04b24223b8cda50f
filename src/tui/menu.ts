import { InputError } from '../common/errors.ts';
import { saveScreenshot } from '../library/screenshot.ts';
import type { Choice } from './dialogs.ts';
import type { DiskMenu } from './disk-menu.ts';
import { copyFilesIn, copyFilesOut } from './file-menu.ts';
import type { FrontEnd } from './front-end.ts';
import { keyHelp } from './key-help.ts';
import type { ArrowKeys } from './key-map.ts';
import { pickKey } from './keyboard-dialog.ts';
import { askNewPath, attempt, unusedName } from './questions.ts';
import { showsTerminal } from './scene.ts';
import { speedName } from './status-line.ts';

export type MenuOutcome = 'resume' | 'monitor' | 'quit';
type Action = () => Promise<unknown> | unknown;

const SPEEDS: Choice<number>[] = [
  { key: 'm', label: 'max', detail: 'as fast as it goes', value: Infinity },
  { key: 'r', label: 'real', detail: "the C64's own time", value: 1 },
  { key: '2', label: '2x', value: 2 },
  { key: '4', label: '4x', value: 4 },
  { key: 't', label: '10x', value: 10 },
  { key: 'h', label: '0.5x', value: 0.5 },
];
const ARROWS: Choice<ArrowKeys>[] = [
  { key: 'c', label: 'C64', detail: 'the CRSR keys', value: 'c64' },
  { key: 'w', label: 'WordStar', detail: '^E ^X ^S ^D', value: 'wordstar' },
  { key: 't', label: 'terminal', detail: "the emulated terminal's codes", value: 'terminal' },
];

async function chooseSpeed({ dialogs, pacer }: FrontEnd): Promise<void> {
  const present = Math.max(
    0,
    SPEEDS.findIndex(({ value }) => value === pacer.speed),
  );
  pacer.speed = (await dialogs.choose('Speed', SPEEDS, '', present)) ?? pacer.speed;
}

async function chooseArrows({ dialogs, keyboard, session }: FrontEnd): Promise<void> {
  const choices = ARROWS.filter(({ value }) => value !== 'terminal' || session.terminal);
  const present = choices.findIndex(({ value }) => value === keyboard.arrows);
  keyboard.arrows = (await dialogs.choose('Arrow keys', choices, '', present)) ?? keyboard.arrows;
}

async function pressKey({ dialogs, keyboard }: FrontEnd): Promise<void> {
  const chord = await pickKey(dialogs);
  if (chord === 'restore') keyboard.pressRestore();
  else if (chord) keyboard.press(chord);
}

async function takeScreenshot({ dialogs, notices, session, view }: FrontEnd): Promise<void> {
  const suggestion = unusedName('screen', showsTerminal(session, view.wantsC64) ? '.txt' : '.png');
  const text = "A name that ends in .png for the C64's picture, or in .txt:";
  const path = await askNewPath(dialogs, 'Screenshot', text, suggestion);
  if (path === undefined) return;
  if (!/\.(png|txt)$/i.test(path)) throw new InputError("a screenshot's name must end in .png or .txt");
  await saveScreenshot(session, path);
  notices.add(`Saved ${path}`);
}

async function reset({ dialogs, session }: FrontEnd): Promise<void> {
  const question = 'A program is running. What it has not saved will be lost. Reset all the same?';
  if (session.cpm.phase !== 'program' || (await dialogs.confirm('Reset', question, 'reset'))) session.reset();
}

function entries(front: FrontEnd, disks: DiskMenu, hasMonitor: boolean): Choice<Action | MenuOutcome>[] {
  const { session, dialogs, keyboard, notices, pacer, view } = front;
  const { keysLeft } = keyboard.typeAhead;
  const arrows = ARROWS.find(({ value }) => value === keyboard.arrows)?.label;
  const switchScreen = (): void => {
    view.wantsC64 = !view.wantsC64;
  };
  const all: (Choice<Action | MenuOutcome> | false)[] = [
    { label: 'Back to the C64', detail: 'Esc', value: 'resume' },
    keysLeft > 0 && {
      key: 'x',
      label: 'Drop the keys not yet typed',
      detail: String(keysLeft),
      value: () => session.input.queue.clear(),
    },
    { key: 'd', label: 'Change a disk', value: () => disks.change() },
    { key: 'i', label: 'Copy files in', value: () => copyFilesIn(front) },
    { key: 'o', label: 'Copy files out', value: () => copyFilesOut(front) },
    { key: 'w', label: 'Save a disk as an image', value: () => disks.saveCopy() },
    { key: 'r', label: 'Reset', value: () => reset(front) },
    { key: 's', label: 'Speed', detail: speedName(pacer.speed), value: () => chooseSpeed(front) },
    { key: 'p', label: 'Screenshot', value: () => takeScreenshot(front) },
    session.terminal !== undefined && {
      key: 'v',
      label: 'Switch the screen',
      detail: view.wantsC64 ? 'C64' : session.terminal.type,
      value: switchScreen,
    },
    { key: 'a', label: 'Arrow keys', detail: arrows, value: () => chooseArrows(front) },
    { key: 'k', label: 'C64 keyboard', value: () => pressKey(front) },
    { key: 'h', label: 'Key help', value: () => dialogs.tell('Keys', keyHelp(keyboard.arrows)) },
    notices.history.length > 0 && {
      key: 'l',
      label: 'Messages',
      detail: String(notices.history.length),
      value: () => dialogs.tell('Messages', notices.history.toReversed()),
    },
    hasMonitor && { key: 'm', label: 'Monitor', value: 'monitor' },
    { key: 'q', label: 'Quit', value: 'quit' },
  ];
  return all.filter((entry) => entry !== false);
}

/** Shows the menu and carries out one choice. */
export async function runMenu(front: FrontEnd, disks: DiskMenu, hasMonitor: boolean): Promise<MenuOutcome> {
  const choice = (await front.dialogs.choose('c64cpm', entries(front, disks, hasMonitor))) ?? 'resume';
  if (typeof choice === 'string') return choice;
  await attempt(front.dialogs, choice);
  return 'resume';
}
