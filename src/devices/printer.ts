import { type BusDevice, NO_BYTE } from './commodore-bus.ts';

const LOWER_CASE_CHANNEL = 7;
/** On a 4022, channels 2 to 6 take formats and settings, which are not printed. */
const FIRST_SETTINGS_CHANNEL = 2;

const TAB = 0x09;
const LINE_FEED = 0x0a;
const FORM_FEED = 0x0c;
const RETURN = 0x0d;
const LOWER_CASE_ON = 0x11;
const LOWER_CASE_OFF = 0x91;
const SHIFTED_SPACE = 0xa0;
const GRAPHIC = '▒';

export interface PrinterState {
  /** 'returnHeld': all so far is one RETURN on channel 7, which is either an empty line or the 4022's set-up. */
  setUp: 'none' | 'returnHeld' | '1515' | '4022';
  /** Switched by a control code, to the end of the line. */
  lowerCaseLine: boolean;
  afterReturn: boolean;
}

const SWITCHED_ON: PrinterState = { setUp: 'none', lowerCaseLine: false, afterReturn: false };

/** A 1515, 1525 or 4022 printer whose paper is text with LF line ends. */
export class Printer implements BusDevice {
  private state: PrinterState = { ...SWITCHED_ON };

  constructor(private readonly onText: (text: string) => void) {}

  /** A printer has no files: it prints the name. */
  open(channel: number, name: string): void {
    for (const character of name) this.write(channel, character.charCodeAt(0));
  }

  close(channel: number): void {
    if (channel === LOWER_CASE_CHANNEL) this.state.setUp = this.state.setUp === 'returnHeld' ? '4022' : 'none';
  }

  write(channel: number, byte: number): void {
    const { state } = this;
    if (channel >= FIRST_SETTINGS_CHANNEL && channel < LOWER_CASE_CHANNEL) return;
    if (state.setUp === 'returnHeld') {
      state.setUp = '1515';
      this.print(channel, RETURN);
    } else if (channel === LOWER_CASE_CHANNEL && state.setUp !== '1515') {
      state.setUp = byte === RETURN ? 'returnHeld' : '1515';
    }
    if (state.setUp !== 'returnHeld') this.print(channel, byte);
  }

  unlisten(): void {}

  peek(): number {
    return NO_BYTE;
  }

  advance(): void {}

  reset(): void {
    this.loadState(SWITCHED_ON);
  }

  saveState(): PrinterState {
    return { ...this.state };
  }

  loadState(state: PrinterState): void {
    this.state = { ...state };
  }

  private print(channel: number, byte: number): void {
    const { state } = this;
    if (byte === LOWER_CASE_ON) state.lowerCaseLine = true;
    else if (byte === LOWER_CASE_OFF || byte === RETURN) state.lowerCaseLine = false;
    const text = this.textOf(channel, byte);
    state.afterReturn = byte === RETURN;
    if (text !== '') this.onText(text);
  }

  private textOf(channel: number, byte: number): string {
    const { setUp, lowerCaseLine, afterReturn } = this.state;
    if (byte === RETURN) return '\n';
    if (byte === LINE_FEED) return afterReturn ? '' : '\n';
    if (byte === TAB || byte === FORM_FEED) return String.fromCharCode(byte);
    if ((byte & 0x7f) < 0x20 || byte === 0x7f) return '';
    if (byte === SHIFTED_SPACE) return ' ';
    if (byte <= 0x40) return String.fromCharCode(byte);
    if (setUp === '4022') return textOf4022(byte);
    if (channel === LOWER_CASE_CHANNEL || lowerCaseLine) return lowerCaseText(byte);
    return byte < 0x60 ? String.fromCharCode(byte) : GRAPHIC;
  }
}

/** PETSCII has the small letters where ASCII has the capitals, and the capitals twice. Other codes are left as ASCII. */
function lowerCaseText(byte: number): string {
  if (byte >= 0xc1 && byte <= 0xda) return String.fromCharCode(byte & 0x7f);
  if (byte >= 0x80) return GRAPHIC;
  const folded = byte & 0x5f;
  return String.fromCharCode(folded >= 0x41 && folded <= 0x5a ? byte ^ 0x20 : byte);
}

/** For the 4022 the BIOS moves the signs that follow the letters along with them, so `[` arrives as $DB and `{` as $5B. */
function textOf4022(byte: number): string {
  if (byte >= 0xc1 && byte <= 0xdf) return String.fromCharCode(byte & 0x7f);
  if (byte === 0x5f) return '';
  return byte < 0x5f ? String.fromCharCode(byte | 0x20) : lowerCaseText(byte);
}
