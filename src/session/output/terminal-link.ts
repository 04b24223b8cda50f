import { latin1Bytes } from '../../common/bytes.ts';
import { RETURN, textKeys } from '../../console/keys.ts';
import { TerminalScreen, type TerminalScreenState, type TerminalScreenType } from '../../console/terminal-screen.ts';
import type { ConsoleOutput } from './console-output.ts';

export interface TerminalLinkState {
  screen: TerminalScreenState;
  answers: string;
}

const MOST_KEPT_ANSWER_BYTES = 256;

/** An 80-column terminal on the console, and its answers to questions such as where its cursor is. */
export class TerminalLink {
  readonly screen: TerminalScreen;
  private answers = '';
  private skipsEcho = false;

  constructor(type: TerminalScreenType, output: ConsoleOutput) {
    this.screen = new TerminalScreen(type);
    output.listen((bytes, source) => {
      const start = this.skipsEcho ? bytes.indexOf(RETURN) : 0;
      if (start < 0) return;
      this.skipsEcho = false;
      this.screen.writeConsole(bytes.subarray(start), source);
    });
    this.screen.onAnswer = (text) => {
      if (this.answers.length < MOST_KEPT_ANSWER_BYTES) this.answers += text;
    };
  }

  /** Shows `text` in place of the line that is about to be typed. */
  replaceEcho(text: string): void {
    this.screen.writeConsole(latin1Bytes(text.replace(/[^ -~]/g, '?')), 'system');
    this.skipsEcho = true;
  }

  /** Output is passed on at times that depend on the host, so answers are kept until the guest waits. */
  takeAnswers(): number[] {
    const keys = textKeys(this.answers);
    this.answers = '';
    return keys;
  }

  saveState(): TerminalLinkState {
    return { screen: this.screen.saveState(), answers: this.answers };
  }

  loadState({ screen, answers }: TerminalLinkState): void {
    this.screen.loadState(screen);
    this.answers = answers;
  }
}
