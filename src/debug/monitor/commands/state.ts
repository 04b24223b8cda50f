import { InputError } from '../../../common/errors.ts';
import { hex, printable } from '../../../common/text.ts';
import { namedKeys } from '../../../console/keys.ts';
import { writeHostFile } from '../../../host/files.ts';
import { checkOutputs } from '../../../host/output-file.ts';
import { takeSnapshot } from '../../../library/snapshot.ts';
import type { Processor } from '../../../machine/observer.ts';
import { screenText } from '../../../session/output/screen-text.ts';
import { lineText, registersText, routineName } from '../../code-texts.ts';
import { findRegister, REGISTERS } from '../../engine/registers.ts';
import { locationText } from '../../engine/spaces.ts';
import type { Arguments } from '../arguments.ts';
import type { Command, Workbench } from './command.ts';

const MOST_SHOWN_CALLS = 100;
const ALTERNATES = ['af', 'bc', 'de', 'hl'] as const;

function showRegisters({ session: { machine }, controller, say }: Workbench): void {
  const { z80, cpu6510 } = machine;
  const mark = (space: Processor): string => (controller.pc.space === space ? '*' : ' ');
  const alternates = ALTERNATES.map((name) => `${name.toUpperCase()}'=${hex(z80[`${name}Alt`], 4)}`).join(' ');
  say(
    `${mark('z80')}Z80   PC=${hex(z80.pc, 4)} ${registersText(machine, 'z80')} F=${hex(z80.f, 2)}`,
    `       IX=${hex(z80.ix, 4)} IY=${hex(z80.iy, 4)} ${alternates} I=${hex(z80.i, 2)} R=${hex(z80.r, 2)}`,
    `${mark('6510')}6510  PC=${hex(cpu6510.pc, 4)} ${registersText(machine, '6510')} P=${hex(cpu6510.p, 2)}`,
  );
}

function readAssignment(args: Arguments, { session: { machine }, defaultSpace }: Workbench): () => void {
  const written = args.word('a register');
  const register = findRegister(defaultSpace, written);
  if (!register) {
    const names = REGISTERS[defaultSpace].map(({ name }) => name).join(' ');
    throw new InputError(`"${printable(written)}" is not one of ${names}; "cpu" chooses the other processor`);
  }
  const value = args.value(2 ** register.bits - 1);
  return () => register.set(machine, value);
}

export const STATE_COMMANDS: Command[] = [
  {
    names: ['registers', 'r'],
    usage: '[NAME=VALUE...]',
    summary: "show both processors' registers, or set some",
    run(args, bench) {
      const assignments: (() => void)[] = [];
      while (!args.isEmpty) assignments.push(readAssignment(args, bench));
      if (assignments.length > 0) bench.controller.beginEdit();
      for (const assign of assignments) assign();
      showRegisters(bench);
    },
  },
  {
    names: ['print', 'p'],
    usage: 'EXPRESSION',
    summary: 'show a value',
    run(args, { say }) {
      const value = args.expression(args.text)();
      say(`${hex(value < 0 && value >= -0x8000 ? value & 0xffff : value >>> 0, 4)}h, decimal ${value}`);
    },
  },
  {
    names: ['backtrace', 'bt'],
    usage: '',
    summary: 'show the calls that led here',
    run(args, { controller: { stacks, pc, target }, symbols, say }) {
      args.end();
      const spaces: Processor[] = pc.space === '6510' && stacks.depthOf('z80') > 0 ? ['6510', 'z80'] : [pc.space];
      const all = spaces.flatMap((space) => stacks.activations(space));
      const lines = all.slice(0, MOST_SHOWN_CALLS).map((activation, index) => {
        const statement = symbols.statementAt(activation.location);
        const place = statement ? ` at ${lineText(statement)}` : '';
        return `#${index} ${locationText(activation.location)} in ${routineName(target, activation)}${place}`;
      });
      say(...lines, ...(all.length > lines.length ? [`and ${all.length - lines.length} more`] : []));
    },
  },
  {
    names: ['cpu'],
    usage: '[z80|6510]',
    summary: 'choose whose addresses and registers are meant',
    run(args, bench) {
      const choice = args.keyword('z80', '6510', '6502');
      args.end();
      if (choice) bench.defaultSpace = choice === 'z80' ? 'z80' : '6510';
      bench.say(`addresses and registers are the ${bench.defaultSpace.toUpperCase()}'s`);
    },
  },
  {
    names: ['screen', 'sc'],
    usage: '',
    summary: 'show the screen',
    run(args, { session, say }) {
      args.end();
      say(screenText(session));
    },
  },
  {
    names: ['stopwatch', 'sw'],
    usage: '',
    summary: 'show the counts at the present',
    run(args, { session: { counts }, say }) {
      args.end();
      say(
        `Z80: ${counts.z80TStates} T-states; 6510: ${counts.cpu6510Cycles} cycles; ${counts.emulatedSeconds.toFixed(6)} s`,
      );
    },
  },
  {
    names: ['keybuf'],
    usage: 'TEXT',
    summary: 'type when the guest next waits; \\n is RETURN',
    run({ text }, { session }) {
      if (text === '') throw new InputError('the text is missing');
      session.type(namedKeys(text.replace(/^"(.*)"$/, '$1').replaceAll('\\n', '<RETURN>')));
    },
  },
  {
    names: ['dump'],
    usage: 'FILE',
    summary: 'write a snapshot',
    run(args, { session, controller }) {
      const path = args.word('a file name').replace(/^"(.*)"$/, '$1');
      args.end();
      if (controller.history.stepsBack > 0) throw new InputError('only the present can be saved');
      checkOutputs([{ option: 'dump', path, holds: 'snapshot' }]);
      writeHostFile(path, takeSnapshot(session));
    },
  },
];
