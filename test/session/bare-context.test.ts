import { createContext, runInContext } from 'node:vm';
import { buildSync } from 'esbuild';
import { expect, it } from 'vitest';
import { bundledRoms, systemDiskBytes } from '../../src/host/firmware.ts';
import { projectPath } from '../support/material.ts';

const HOST = `
import { textKeys } from './src/console/keys.ts';
import { D64 } from './src/disk/d64.ts';
import { Driver } from './src/session/driver.ts';
import { Session } from './src/session/session.ts';

const nothing = () => {};
const [kernal, characters, disk] = firmware.map((bytes) => new Uint8Array(bytes));
const volume = { medium: new D64(disk), kind: 'memory', flush: nothing, refresh: nothing, close: nothing };
const disks = { supply: { open: () => volume }, named: { A: 'system' } };
const clock = { nowMs: () => 0, setAlarm: (_, wake) => (Promise.resolve().then(wake), nothing) };
const driver = new Driver(new Session({ terminal: 'ansi' }, { roms: { kernal, characters }, disks }), clock);
globalThis.listing = driver.settle().then(async () => {
  driver.session.loadState(driver.session.saveState());
  driver.sendLine(textKeys('DIR'));
  await driver.settle();
  return driver.reply.text;
});`;

it('lists a disk in a context that has nothing but the language', async () => {
  const stdin = { contents: HOST, resolveDir: projectPath('') };
  const [{ text }] = buildSync({ stdin, bundle: true, write: false, format: 'iife', platform: 'neutral' }).outputFiles;
  const { kernal, characters } = bundledRoms();
  const context = createContext({ firmware: [kernal, characters, systemDiskBytes()] });
  expect(runInContext('[typeof process, typeof Buffer, typeof require]', context)).toEqual(Array(3).fill('undefined'));
  runInContext(text, context);
  expect(await context.listing).toMatch(/^A: .* COM : .*PIP {6}COM.*A>$/s);
});
