import { hex } from '../../../common/text.ts';
import { MAILBOX_COMMAND } from '../../../session/guest/addresses.ts';
import { fcbLines, mailboxText } from '../../call-texts.ts';
import { instructionLine } from '../../code-texts.ts';
import {
  bothAddresses,
  disassembleAt,
  inOtherSpace,
  type Location,
  moved,
  pcOf,
  peekAt,
  pokeAt,
} from '../../engine/spaces.ts';
import type { Command, Workbench } from './command.ts';

const ROW_BYTES = 16;
const SHOWN_BYTES = 0x80;
const SHOWN_INSTRUCTIONS = 12;
const MAILBOX_BYTES = 8;
const DEFAULT_FCB = 0x5c;

function showMemory(bench: Workbench, start: Location, length: number): void {
  for (let offset = 0; offset < length; offset += ROW_BYTES) {
    const row = { length: Math.min(ROW_BYTES, length - offset) };
    const bytes = Array.from(row, (_, index) => peekAt(bench.session.machine, moved(start, offset + index)));
    const digits = bytes.map((byte) => hex(byte, 2)).join(' ');
    const text = String.fromCharCode(...bytes).replace(/[^ -~]/g, '.');
    bench.say(`${bothAddresses(moved(start, offset))}  ${digits.padEnd(3 * ROW_BYTES)} ${text}`);
  }
}

function store(bench: Workbench, start: Location, length: number, bytes: number[]): void {
  bench.controller.beginEdit();
  for (let offset = 0; offset < length; offset++)
    pokeAt(bench.session.machine, moved(start, offset), bytes[offset % bytes.length]);
}

export const MEMORY_COMMANDS: Command[] = [
  {
    names: ['mem', 'm'],
    usage: '[START [END]]',
    summary: 'show memory',
    run(args, bench) {
      const start = args.isEmpty
        ? (bench.nextMemory ?? pcOf(bench.session.machine, bench.defaultSpace))
        : args.location();
      const length = args.isEmpty ? SHOWN_BYTES : args.lengthFrom(start);
      args.end();
      showMemory(bench, start, length);
      bench.nextMemory = moved(start, length);
    },
  },
  {
    names: ['disass', 'd'],
    usage: '[START [END]]',
    summary: 'disassemble',
    run(args, bench) {
      const { machine } = bench.session;
      const start = args.isEmpty ? (bench.nextCode ?? bench.controller.pc) : args.location();
      const length = args.isEmpty ? undefined : args.lengthFrom(start);
      args.end();
      let offset = 0;
      for (let count = 0; length === undefined ? count < SHOWN_INSTRUCTIONS : offset < length; count++) {
        bench.say(instructionLine(machine, bench.symbols, moved(start, offset)));
        offset += disassembleAt(machine, moved(start, offset)).length;
      }
      bench.nextCode = moved(start, offset);
    },
  },
  {
    names: ['>'],
    usage: 'ADDRESS BYTE...',
    summary: 'write bytes or "text"',
    run(args, bench) {
      const [start, bytes] = [args.location(), args.bytes()];
      store(bench, start, bytes.length, bytes);
    },
  },
  {
    names: ['fill', 'f'],
    usage: 'START END BYTE...',
    summary: 'fill memory',
    run(args, bench) {
      const start = args.location();
      store(bench, start, args.lengthFrom(start), args.bytes());
    },
  },
  {
    names: ['hunt', 'h'],
    usage: 'START END BYTE...',
    summary: 'search for bytes or "text"',
    run(args, bench) {
      const start = args.location();
      const [length, bytes] = [args.lengthFrom(start), args.bytes()];
      const isAt = (place: Location): boolean =>
        bytes.every((byte, index) => peekAt(bench.session.machine, moved(place, index)) === byte);
      const found = Array.from({ length: length - bytes.length + 1 }, (_, offset) => moved(start, offset)).filter(isAt);
      bench.say(...(found.length > 0 ? found.map(bothAddresses) : ['not found']));
    },
  },
  {
    names: ['mailbox', 'mb'],
    usage: '',
    summary: 'decode the mailbox',
    run(args, bench) {
      args.end();
      showMemory(bench, inOtherSpace({ space: '6510', address: MAILBOX_COMMAND }), MAILBOX_BYTES);
      bench.say(mailboxText(bench.session.machine).text);
    },
  },
  {
    names: ['fcb'],
    usage: '[ADDRESS]',
    summary: 'decode an FCB (default: 5C)',
    run(args, bench) {
      const location: Location = args.isEmpty ? { space: 'z80', address: DEFAULT_FCB } : args.location();
      args.end();
      bench.say(
        ...fcbLines(bench.session.machine, (location.space === 'z80' ? location : inOtherSpace(location)).address),
      );
    },
  },
];
