import { printable } from '../common/text.ts';
import { padToRecords } from '../disk/file-system.ts';
import { RECORD_BYTES } from '../disk/format.ts';
import { decode, type Encoding, latin1 } from './encoding.ts';
import { transliterate } from './transliteration.ts';

export type Conversion = 'auto' | 'text' | 'binary';

/** What is known of a CP/M file besides its bytes. */
export interface HostForm {
  lineEnd?: string;
  /** Made anew and written through, as text is; or opened and written in place, as records are. */
  writtenAs?: 'stream' | 'records';
  /** Hears of bytes that are dropped although they may be data. */
  warn?: (message: string) => void;
}

const TYPE_LIST = `
  1ST A86 ADA ALG ASC ASM AZM BAK BAS BAT C CBL CMD COB CSV DEF DIF DOC F FOR FTH 4TH H HEX HLP HTM INC INI JSN LIB LOG
  LSP LST MAC MD ME MOD MSG OUT P PAS PL1 PLI PLM PRG PRN S SRC SUB SYM TEX TXT XRF Z80 ZSM`;
const TEXT_TYPES = new Set(TYPE_LIST.trim().split(/\s+/));
const CONTROL_Z = '\x1a';
/** Control characters other than those that terminals and printers use in plain text. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is looked for
const NOT_IN_TEXT = /[\x00-\x06\x0e-\x1a\x1c-\x1f\x7f]/;
const NOT_ASCII = /[\x80-\uffff]/;
// biome-ignore lint/suspicious/noControlCharactersInRegex: programs pad with these
const NOT_PADDING = /[^\x00\x1a\xe5]/;
const LONE_LINE_END = /\r(?!\n)|(?<!\r)\n/;
// biome-ignore lint/suspicious/noControlCharactersInRegex: the end of a text
const NOT_CONTROL_Z = /[^\x1a]/;
/** Most sources are nothing else, and need none of the other tests. */
const NOT_PLAIN = /[^\t\n\r -~]/;
const ANY_LINE_END = /\r\r\n|\r\n?|[\n\x85\u2028\u2029]/g;
const OTHER_LINE_END = /[\x85\u2028\u2029]/;
/** Random bytes are valid UTF-16 too, but hardly any of their characters are ASCII. */
const LEAST_ASCII_SHARE = 1 / 16;

export function decodeHostText(bytes: Uint8Array): string {
  return decode(bytes).text;
}

/** Whether a file of this name is converted if its content is text. */
export function mayBeText(name: string, conversion: Conversion): boolean {
  if (conversion !== 'auto') return conversion === 'text';
  const dot = name.lastIndexOf('.');
  return dot >= 0 && TEXT_TYPES.has(name.slice(dot + 1).toUpperCase());
}

/** The text up to its ^Z or the zeros that pad it, the rest, and whether anything but padding follows that record. */
function cutAtEnd(whole: string): { text: string; rest: string; hidesData: boolean } {
  let end = whole.indexOf(CONTROL_Z);
  if (end < 0) {
    end = whole.length;
    while (whole.length % RECORD_BYTES === 0 && whole.length - end < RECORD_BYTES - 1 && whole[end - 1] === '\0') end--;
  }
  const nextRecord = (Math.floor(end / RECORD_BYTES) + 1) * RECORD_BYTES;
  return { text: whole.slice(0, end), rest: whole.slice(end), hidesData: NOT_PADDING.test(whole.slice(nextRecord)) };
}

/** Programs leave junk after a text's ^Z. In the middle of a line, though, a 26 or a 0 may as well be a number. */
function mayGoOnAsData(text: string, rest: string): boolean {
  return NOT_CONTROL_Z.test(rest) && !['\r', '\n', '\f'].includes(text.slice(-1));
}

/** Whether records that a program wrote merely happen to decode. A protected BASIC program may start with FE FF. */
function isData(name: string, bytes: Uint8Array, whole: string, encoding: Encoding): boolean {
  const isRecords = bytes.length % RECORD_BYTES === 0;
  const hasLines = /[\r\n]/.test(whole);
  if (encoding === 'UTF-16') {
    const isMarked = bytes[0] + bytes[1] === 0xfe + 0xff;
    const asciiShare = whole.replace(/[^\t\n\r -~]/g, '').length / whole.length;
    return (isRecords || /\.bas$/i.test(name)) && (asciiShare < LEAST_ASCII_SHARE || !(isMarked || hasLines));
  }
  const { text, rest } = cutAtEnd(whole);
  if (encoding === 'Windows-1252' && (isCpmDocument(bytes) || (isRecords && (!hasLines || rest !== '')))) return true;
  return isRecords && mayGoOnAsData(text, rest);
}

function recordsOf(text: string): Uint8Array {
  const bytes = Buffer.alloc((Math.floor(text.length / RECORD_BYTES) + 1) * RECORD_BYTES, CONTROL_Z);
  bytes.write(text, 'latin1');
  return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Most files have one kind of line end, and need no pattern to replace it. */
function withCpmLineEnds(text: string): string {
  if (OTHER_LINE_END.test(text)) return text.replace(ANY_LINE_END, '\r\n');
  if (!text.includes('\r')) return text.replaceAll('\n', '\r\n');
  return LONE_LINE_END.test(text) ? text.replace(ANY_LINE_END, '\r\n') : text;
}

/** MBASIC's continued lines and overprinted ones end in other ways than CR LF, which must not be evened out. */
function hasMixedLineEnds(text: string): boolean {
  return text.includes('\r\n') && LONE_LINE_END.test(text);
}

/** WordStar sets the top bit of soft returns and of each word's last letter, and like all of CP/M it pads with ^Z. */
function isCpmDocument(bytes: Uint8Array): boolean {
  const text = latin1(bytes);
  if (text.includes('\x8d\n') || (bytes.length % RECORD_BYTES === 0 && text.includes(CONTROL_Z))) return true;
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  const markedWords = count(/(?<![\x80-\xff])[\x80-\xff] /g);
  return markedWords >= 3 && markedWords > count(/[!-\xff] /g) / 2;
}

function transliterationWarning(name: string, text: string, index: number, encoding: Encoding): string {
  const character = String.fromCodePoint(text.codePointAt(index) ?? 0);
  const line = text.slice(0, index).split('\n').length;
  const example = `"${printable(character)}" in line ${line} became "${printable(transliterate(character))}"`;
  const guess = encoding === 'Windows-1252' ? `; the file is not UTF-8, so it was read as ${encoding}` : '';
  return `${printable(name)}: characters outside ASCII were transliterated (${example})${guess}`;
}

function droppingWarning(name: string): string {
  return `${printable(name)} was taken for text, so what follows its ^Z is dropped; --binary keeps it`;
}

/** What a host file is on a CP/M disk: whole records, and for text ASCII with CR LF and a ^Z. */
export function toCpmFile(
  name: string,
  bytes: Uint8Array,
  conversion: Conversion,
  warn: (message: string) => void = () => {},
): Uint8Array {
  if (!mayBeText(name, conversion)) return padToRecords(bytes);
  const plain = latin1(bytes);
  const plainEnd = plain.search(NOT_PLAIN);
  if (plainEnd < 0) return recordsOf(withCpmLineEnds(plain));
  const isRecords = bytes.length % RECORD_BYTES === 0;
  const endsAsCpmText = plain[plainEnd] === CONTROL_Z && plain.lastIndexOf('\r\n', plainEnd) >= 0;
  if (conversion === 'auto' && isRecords && endsAsCpmText) return padToRecords(bytes);
  const { text: whole, encoding } = decode(bytes);
  let { text, rest, hidesData } = cutAtEnd(whole);
  if (conversion === 'auto') {
    // Past a ^Z there may be padding, or the rest of a record that came from CP/M.
    const cameFromCpm = isRecords && text.includes('\r\n');
    const isBinary = NOT_IN_TEXT.test(text) || isData(name, bytes, whole, encoding);
    if (isBinary || (NOT_PADDING.test(rest.trim()) && rest !== '') || (cameFromCpm && rest.startsWith(CONTROL_Z))) {
      return padToRecords(bytes);
    }
  } else if (hidesData) warn(droppingWarning(name));
  const keepsLineEnds = conversion === 'auto' && whole.endsWith(CONTROL_Z) && hasMixedLineEnds(text);
  if (!keepsLineEnds) text = withCpmLineEnds(text);
  const foreign = text.search(NOT_ASCII);
  if (foreign >= 0) {
    warn(transliterationWarning(name, text, foreign, encoding));
    text = transliterate(text);
  }
  return recordsOf(text);
}

/** The text in a CP/M file, up to its ^Z; undefined if the file is not to be converted. */
export function cpmText(
  name: string,
  bytes: Uint8Array,
  conversion: Conversion,
  { writtenAs, warn }: HostForm = {},
): string | undefined {
  if (!mayBeText(name, conversion)) return undefined;
  const { text, rest, hidesData } = cutAtEnd(latin1(bytes));
  const isDoubtful = mayGoOnAsData(text, rest) && (writtenAs === 'records' || !text.includes('\r\n'));
  const dropsData = hidesData || (isDoubtful && NOT_PADDING.test(rest));
  if (conversion === 'auto') {
    if (hidesData || NOT_IN_TEXT.test(text) || NOT_ASCII.test(text)) return undefined;
    if (isDoubtful && (writtenAs !== 'stream' || !rest.startsWith(CONTROL_Z) || (text === '' && dropsData)))
      return undefined;
  }
  if (dropsData) warn?.(droppingWarning(name));
  return text;
}

/** What a CP/M file is on the host: text loses its ^Z and gets the host's line ends, and all else stays as it is. */
export function toHostFile(name: string, bytes: Uint8Array, conversion: Conversion, form: HostForm = {}): Uint8Array {
  const text = cpmText(name, bytes, conversion, form);
  if (text === undefined) return bytes;
  const keepsLineEnds = conversion === 'auto' && hasMixedLineEnds(text);
  const hostText = keepsLineEnds ? text + CONTROL_Z : text.replaceAll('\r\n', form.lineEnd ?? '\n');
  return new Uint8Array(Buffer.from(hostText, 'latin1'));
}
