import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { describe, expect, it, onTestFinished } from 'vitest';
import { CONTROL_C, textKeys } from '../../src/console/keys.ts';
import { parsePeerAddress } from '../../src/host/serial/address.ts';
import { boot } from '../../src/index.ts';
import { openMachine } from '../../src/library/open.ts';
import { someBytes } from '../roms/utilities/samples.ts';
import { cli, filesIn, startCli } from '../support/cli.ts';
import { dataDisk, runGuest, systemDisk, withFiles } from '../support/guest.ts';
import { hasMaterial, hasProgram, material } from '../support/material.ts';
import { scratchFolder } from '../support/scratch.ts';
import { ACK, blocksOf, receiveProgram, serve } from './rig.ts';

const hasShell = process.platform !== 'win32';

async function booted(options) {
  const warnings: string[] = [];
  const cpm = await boot({ timeout: 60, onWarning: (message) => warnings.push(message), ...options });
  onTestFinished(() => cpm.close().catch(() => {}));
  return { cpm, warnings };
}

it('reads the forms of a peer', () => {
  expect(['listen:23', 'listen:[::1]:0', 'tcp:localhost:6400', 'exec:sx a:b'].map(parsePeerAddress)).toEqual([
    { kind: 'listen', host: '127.0.0.1', port: 23 },
    { kind: 'listen', host: '::1', port: 0 },
    { kind: 'tcp', host: 'localhost', port: 6400 },
    { kind: 'exec', command: 'sx a:b' },
  ]);
  for (const text of ['tcp:23', 'tcp:localhost:0', 'listen:65536', 'listen:', 'exec: ', '/dev/ttyS0']) {
    expect(() => parsePeerAddress(text)).toThrow('--serial');
  }
});

describe('a TCP peer', () => {
  it('sends RECEIVE a file, block by block', async () => {
    const data = someBytes(256);
    const blocks = blocksOf(data);
    const { serial } = await serve((socket) =>
      socket.on('data', ([answer]) => answer === ACK && socket.write(`${blocks.shift()}\r\n`)),
    );
    const run = await runGuest(['B:RECEIVE B:X'], { serial, timeout: 60, drives: { B: dataDisk(receiveProgram()) } });
    expect([run.status, run.warnings, run.files('B').read('X')]).toEqual([0, [], new Uint8Array(data)]);
  });

  it('is waited for in real time', async () => {
    const { serial } = await serve(() => {});
    const run = await runGuest(['PIP X=RDR:'], { serial, timeout: 1 });
    expect(run.status).toBe(124);
    // The boot and the command take about two emulated seconds.
    expect(run.emulatedSeconds).toBeLessThan(6);
  });

  it('that is absent gives status 2', async () => {
    const { server, serial } = await serve(() => {});
    await once(server.close(), 'close');
    const { status, reason } = await runGuest(['DIR'], { serial });
    expect([status, reason]).toEqual([2, `cannot connect the user port to ${serial}: nothing is listening there`]);
  });

  it('that hangs up ends the input, with a message', async () => {
    const { serial } = await serve((socket) => socket.end('bye'));
    const run = await runGuest(['PIP CON:=RDR:'], { serial });
    expect([run.status, run.output]).toEqual([0, expect.stringContaining('bye')]);
    expect(run.warnings).toEqual([`the serial peer ${serial} has gone; the input ends here`]);
  });

  it('that resets the connection gives status 2, and the disks are saved', async () => {
    const { serial } = await serve((socket) => socket.once('data', () => socket.resetAndDestroy()));
    const cwd = scratchFolder();
    const commands = ['SAVE 1 B:KEPT.COM', 'PIP PUN:=EOF:', 'PIP X=RDR:'].flatMap((line) => ['-c', line]);
    const { status, stderr } = await startCli(['boot', '--drive', 'B=.', '--serial', serial, ...commands], cwd).ended;
    expect([status, stderr]).toEqual([2, expect.stringContaining('failed: the connection was reset')]);
    expect(Object.keys(filesIn(cwd))).toEqual(['kept.com']);
  });

  it('may call late, and gets what was punched before', async () => {
    const { cpm, warnings } = await booted({ serial: 'listen:0' });
    const [, port] = /listens on 127\.0\.0\.1:(\d+)$/.exec(warnings[0]);
    const answer = cpm.command('PIP PTP:=EOF:,RDR:');
    await new Promise((resolve) => setTimeout(resolve, 300));
    const received = connect(Number(port), '127.0.0.1').end('echo').toArray();
    await answer;
    await cpm.close();
    expect(Buffer.concat(await received).toString()).toBe('\x1aecho');
  });
});

it.each([
  ['B:RECEIVE B:X', 'TRANSFER BROKEN OFF'],
  ['PIP PTP:=EOF:,RDR:', ''],
])('lets RUN/STOP end the wait of %s', async (line, message) => {
  const output = new PassThrough();
  const drives = { B: dataDisk(receiveProgram()) };
  const driver = await openMachine({ timeout: 30, drives, serial: { input: new PassThrough(), output } });
  onTestFinished(() => driver.close());
  await driver.settle();
  driver.sendLine(textKeys(line));
  await driver.settle({ isDone: () => output.readableLength > 0, sliceCycles: 100_000 });
  driver.sendAtOnce([CONTROL_C]);
  await driver.settle();
  expect([driver.session.atPrompt, driver.reply.text]).toEqual([true, expect.stringContaining(message)]);
});

it('takes a pair of streams, and leaves them open', async () => {
  const [input, output] = [new PassThrough(), new PassThrough()];
  const { cpm } = await booted({ serial: { input, output } });
  const answer = cpm.command('PIP PTP:=RDR:[U]');
  input.write('streams\x1a');
  await answer;
  await cpm.close();
  expect([output.read().toString(), input.destroyed, output.writable]).toEqual(['STREAMS', false, true]);
  await expect(boot({ serial: { input } })).rejects.toThrow('a pair of streams');
});

describe.skipIf(!hasShell)('a command', () => {
  it('gets all that was punched before the run ends', () => {
    const cwd = scratchFolder({ 'a.txt': 'some text\n' });
    const run = cli(['run', '--serial', 'exec:sleep 0.5; tr a-z A-Z > got', 'pip', 'ptp:=a.txt'], { cwd });
    expect([run.status, run.stderr, filesIn(cwd).got]).toEqual([0, '', 'SOME TEXT\r\n']);
  });

  it.each([
    ['echo broken >&2; exit 7', 'status 7 (broken)', false],
    ['echo some; exit 7', 'status 7', true],
    ['./no-such-command', 'status 127', false],
  ])('that fails gives status 2: %s', async (command, cause, hasSent) => {
    const run = await runGuest(['PIP X=RDR:'], { serial: `exec:${command}` });
    expect([run.status, run.reason]).toEqual([2, expect.stringContaining(cause)]);
    expect(run.files('A').find('X') !== undefined).toBe(hasSent);
  });

  it('that talks for ever is held back, and ended with the run', async () => {
    const run = await runGuest(['PIP CON:=RDR:[Q3^Z]'], { serial: 'exec:yes 123' });
    expect([run.status, run.output]).toEqual([0, expect.stringContaining('\n123')]);
  });

  it("cannot be asked for by a script's first line", () => {
    const cwd = scratchFolder({ 'a.sub': ';@boot --serial "exec:touch ran"\nDIR\n' });
    expect(cli(['boot', '--script', 'a.sub'], { cwd }).status).toBe(2);
    expect(Object.keys(filesIn(cwd))).toEqual(['a.sub']);
  });
});

describe.skipIf(!hasMaterial || !hasProgram('sx'))("C64MODEM under Commodore's disk", () => {
  it.each([
    ['our KERNAL', {}],
    ["Commodore's", { roms: material('roms') }],
  ])('downloads a file from sx with %s', async (_, settings) => {
    const data = Uint8Array.from({ length: 1024 }, (_, index) => index + (index >> 8));
    const path = join(scratchFolder({ data }), 'data');
    const A = withFiles(systemDisk('commodore'), { 'C64MODEM.COM': readFileSync(material('modem/C64MODEM.COM')) });
    const script = ['C64MODEM', ';@keys <F8>', ';@expect-screen /TRANSMISSION COMPLETE/i', ';@keys <F2>'];
    const run = await runGuest(script, { ...settings, timeout: 100, drives: { A }, serial: `exec:sx '${path}'` });
    expect([run.status, run.reason]).toEqual([0, expect.any(String)]);
    expect(run.files('A').read('NEWFILE1.XMD')).toEqual(data);
  });
});
