import { InputError } from '../common/errors.ts';
import { RunError, Status } from '../common/run-error.ts';
import { printable, shortened } from '../common/text.ts';

export interface ScriptLine {
  /** The script's name, made printable. */
  script: string;
  line: number;
  text: string;
}

/** Why a run did not end with status 0. It is plain data, so that it can come from a worker thread. */
export interface Failure {
  status: number;
  message: string;
  scriptLine?: ScriptLine;
  expected?: string;
  actual?: string;
  /** A unified diff from what was expected to what came. */
  diff?: string;
  screen?: string;
}

export class LineError extends InputError {
  constructor(
    message: string,
    readonly scriptLine: ScriptLine,
  ) {
    super(message);
  }
}

/** Anything but our own two kinds of error is a fault in c64cpm, and is thrown on. */
export function failureOf(error: unknown, scriptLine?: ScriptLine): Failure {
  if (error instanceof RunError) return { status: error.status, message: error.message, scriptLine };
  if (!(error instanceof InputError)) throw error;
  return {
    status: Status.badInput,
    message: error.message,
    scriptLine: error instanceof LineError ? error.scriptLine : scriptLine,
  };
}

const SHOWN_LINES = 30;
const SHOWN_COLUMNS = 200;
const SHOWN_COMMAND_LENGTH = 60;

/** The end of a text that may be huge. */
export function excerpt(text: string): string {
  const lines = text.slice(-SHOWN_LINES * SHOWN_COLUMNS).split('\n');
  const whole = lines.length <= SHOWN_LINES && text.length <= SHOWN_LINES * SHOWN_COLUMNS;
  return [...(whole ? [] : ['...']), ...lines.slice(-SHOWN_LINES)].join('\n');
}

/** CI systems take `::` at the start of a line, and `##[` anywhere, as commands to themselves. */
export function inert(line: string): string {
  return line
    .split('\t')
    .map(printable)
    .join('\t')
    .replace(/##(?=\w*\[)/g, '# #');
}

/** One line: where, and why. */
export function headline({ message, scriptLine, status }: Failure): string {
  if (!scriptLine) return inert(message);
  const running =
    status === Status.badInput || status === Status.checkFailed
      ? ''
      : ` (in "${shortened(scriptLine.text, SHOWN_COMMAND_LENGTH)}")`;
  return inert(`${scriptLine.script}:${scriptLine.line}: ${message}${running}`);
}

/** What follows the headline. Each line of the guest's stands behind a bar, where no CI system heeds it. */
export function details(
  { expected, actual, diff, screen }: Failure,
  paintDiff: (line: string) => string = String,
): string[] {
  const block = (title: string, text: string | undefined, paint: (line: string) => string = String): string[] =>
    text === undefined ? [] : [`  ${title}:`, ...text.split('\n').map((line) => `  | ${paint(inert(line))}`.trimEnd())];
  return [
    ...block('expected', expected),
    ...block('got', actual),
    ...block('diff', diff, paintDiff),
    ...block('screen', screen),
  ];
}
