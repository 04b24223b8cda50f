import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { InputError } from '../../src/common/errors.ts';
import { textKeys } from '../../src/console/keys.ts';
import { newSession } from '../../src/library/equipment.ts';
import { filesIn } from '../support/cli.ts';
import { dataDisk } from '../support/guest.ts';
import { scratchFolder } from '../support/scratch.ts';
import { calls } from './calls.ts';

/** Asked before each change to the host's files. */
const host = vi.hoisted(() => ({ fails: () => false }));

vi.mock('node:fs', async (original) => {
  const fs = await original<typeof import('node:fs')>();
  const failing = (name: string) => [
    name,
    (...words) => {
      if (host.fails()) throw Object.assign(new Error('no space'), { code: 'ENOSPC' });
      return fs[name](...words);
    },
  ];
  const names = ['writeFileSync', 'fsyncSync', 'renameSync', 'linkSync', 'unlinkSync', 'utimesSync'];
  return { ...fs, ...Object.fromEntries(names.map(failing)) };
});

const NAMES = ['A', 'B', 'C.TXT', 'D.TXT'];
const name = fc.constantFrom(...NAMES);
const operation = fc.record({
  kind: fc.constantFrom('write', 'rename', 'rename', 'rename', 'erase', 'patch', 'abandon', 'pause'),
  from: name,
  to: name,
});
const scenario = fc.record({
  commands: fc.array(fc.array(operation, { minLength: 3, maxLength: 10 }), { minLength: 1, maxLength: 3 }),
  failures: fc.array(fc.constantFrom(true, false, false, false), { minLength: 60, maxLength: 60 }),
});

/** Each file's content is one mark, and a record of binary data keeps its form under every name. */
const contentOf = (mark: string) => `\x01${mark}`.padEnd(128, '\0');

/** The guest's steps. After each pause and at the end, the mark that each name should then have. */
function play(operations, model: Map<string, string>, newMark: () => string) {
  const steps: string[] = [];
  const states: Map<string, string>[] = [];
  for (const { kind, from, to } of operations) {
    if (kind === 'pause') {
      steps.push('key');
      states.push(new Map(model));
    } else if (kind === 'abandon') {
      // The name is one that no other step uses, as what a rename does to an unclosed file is tested elsewhere.
      steps.push('erase KEPT', 'make KEPT', 'write KEPT lost');
    } else if (kind === 'write' || (kind === 'patch' && model.has(to))) {
      model.set(to, newMark());
      const opening = kind === 'write' ? [`erase ${to}`, `make ${to}`] : [`open ${to}`];
      steps.push(...opening, `write ${to} \x01${model.get(to)}`, `close ${to}`);
    } else if (kind === 'erase') {
      model.delete(from);
      steps.push(`erase ${from}`);
    } else if (model.has(from) && from !== to) {
      model.set(to, model.get(from)).delete(from);
      steps.push(`erase ${to}`, `rename ${from} ${to}`);
    }
  }
  return { steps, states: [...states, new Map(model)] };
}

it('loses no content that the guest has not erased, wherever the host fails, and ends as if it had not', () => {
  let failed = 0;
  const property = fc.property(scenario, ({ commands, failures }) => {
    let marks = 0;
    const model = new Map([...NAMES.slice(1), 'KEPT'].map((each) => [each, `old-${each}`]));
    const asFiles = (state) =>
      Object.fromEntries([...state].map(([each, mark]) => [each.toLowerCase(), contentOf(mark)]));
    const B = scratchFolder(asFiles(model));
    const reached = new Set(Object.values(filesIn(B)));
    const plays = commands.map((operations) => play(operations, model, () => `new-${marks++}`));
    const C = dataDisk(Object.fromEntries(plays.map(({ steps }, index) => [`P${index}.COM`, calls(...steps)])));
    const session = newSession({ drives: { B, C }, engine: 'interpreter' });
    const tolerant = (action: () => unknown) => {
      try {
        return action();
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        failed++;
      }
    };
    const type = (text: string) => {
      session.type(textKeys(text));
      while (tolerant(() => session.advance(1e7)) !== 'waiting');
    };
    type('B:\r');
    for (const [index, { states }] of plays.entries()) {
      for (const [pause, state] of states.entries()) {
        host.fails = () => failures.pop() ?? false;
        type(pause === 0 ? `C:P${index}\r` : 'k');
        tolerant(() => session.drives.flush());
        host.fails = () => false;
        const onHost = Object.values(filesIn(B));
        const living = Object.values(asFiles(state));
        expect(onHost).toEqual(expect.arrayContaining(living.filter((content) => reached.has(content))));
        for (const content of onHost) reached.add(content);
      }
    }
    session.close();
    expect(filesIn(B)).toEqual(asFiles(model));
  });
  fc.assert(property, { seed: 11, numRuns: 14 });
  expect(failed).toBeGreaterThan(10);
});
