import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { cli } from '../support/cli.ts';
import { projectPath } from '../support/material.ts';
import { scratchFolder } from '../support/scratch.ts';

const released = (name: string) => projectPath(`fixtures/released/${name}`);

it("keeps the first release's transcript, and its T-states within 1%", () => {
  const report = join(scratchFolder(), 'report.json');
  const { status, stdout } = cli(['boot', '--script', released('commands.sub'), '--report', report]);
  expect([status, stdout]).toEqual([0, readFileSync(released('commands.out'), 'utf8')]);
  const budgets = JSON.parse(readFileSync(released('t-states.json'), 'utf8'));
  const { commands } = JSON.parse(readFileSync(report, 'utf8'));
  expect(commands).toHaveLength(budgets.length);
  expect(commands.filter(({ z80TStates }, index) => z80TStates > 1.01 * budgets[index])).toEqual([]);
});
