import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { DebugClient } from '@vscode/debugadapter-testsupport';
import { onTestFinished } from 'vitest';
import { LAUNCHER } from '../support/cli.ts';

/** The protocol's own test client, at the built command. */
export class Editor extends DebugClient {
  readonly output = { stdout: '', stderr: '', console: '' };
  readonly adapter = spawn(process.execPath, [LAUNCHER, 'dap']);
  private thread = 1;

  constructor() {
    super('node', LAUNCHER, 'c64cpm');
    this.defaultTimeout = 60_000;
    this.connect(this.adapter.stdout, this.adapter.stdin);
    this.on('output', ({ body }) => {
      this.output[body.category] += body.output;
    });
    onTestFinished(() => void this.adapter.kill('SIGKILL'));
  }

  static async launch(configuration: object) {
    const editor = new Editor();
    await Promise.all([once(editor, 'initialized'), editor.launch({ type: 'c64cpm', ...configuration })]);
    return editor;
  }

  async ask(command: string, args: object = {}) {
    return (await this.send(command, args)).body;
  }

  /** Why and where the program stops next. */
  async go(command: string, args: object = {}) {
    const [[{ body }]] = await Promise.all([once(this, 'stopped'), this.ask(command, { threadId: 1, ...args })]);
    this.thread = body.threadId;
    return `${body.reason} ${await this.stack(body.threadId)}`;
  }

  async stack(threadId: number) {
    const { stackFrames } = await this.ask('stackTrace', { threadId });
    return stackFrames.map(({ name, source, line }) => (source ? `${name} ${source.name}:${line}` : name)).join(' < ');
  }

  async exitCode(command: string) {
    const [[{ body }]] = await Promise.all([
      once(this, 'exited'),
      once(this, 'terminated'),
      this.ask(command, { threadId: 1 }),
    ]);
    return body.exitCode;
  }

  async scope(wanted: string) {
    const { stackFrames } = await this.ask('stackTrace', { threadId: this.thread });
    const { scopes } = await this.ask('scopes', { frameId: stackFrames[0].id });
    return { variablesReference: scopes.find(({ name }) => name === wanted).variablesReference };
  }

  async variables(scope: string) {
    const { variables } = await this.ask('variables', await this.scope(scope));
    return Object.fromEntries(variables.map(({ name, value }) => [name, value]));
  }

  async value(expression: string) {
    return (await this.ask('evaluate', { expression, context: 'watch' })).result;
  }
}
