import { dirname, resolve } from 'node:path';
import { printable } from '../common/text.ts';
import { readHostFile } from '../host/files.ts';
import type { ByteSource } from '../library/run/input.ts';
import { LineSplitter, MAX_SCRIPT_BYTES } from './lines.ts';

export interface Script {
  /** For messages. */
  name: string;
  /** Its file, if it is one. */
  path?: string;
  /** What its paths are relative to. */
  folder: string;
  /** The whole script, or what a slow pipe has given so far. */
  lines: string[];
  /** The pipe's next lines, or undefined at its end. */
  more?: () => Promise<string[] | undefined>;
}

/** A pipe that is silent for longer has someone at its other end who wants to see the answers first. */
const FIRST_BYTE_PATIENCE_MS = 1000;
const PATIENCE_MS = 200;

function splitLines(name: string, bytes: Uint8Array): string[] {
  const splitter = new LineSplitter(name);
  return splitter.push(bytes).concat(splitter.end());
}

export function scriptOfFile(path: string): Script {
  const name = printable(path);
  return { name, path, folder: dirname(resolve(path)), lines: splitLines(name, readHostFile(path, MAX_SCRIPT_BYTES)) };
}

export function scriptOfCommands(commands: string[]): Script {
  const lines = commands.flatMap((command) => splitLines('-c', Buffer.from(command.replace(/(\r?\n)?$/, '\n'))));
  return { name: '-c', folder: resolve(), lines };
}

function within<Value>(promise: Promise<Value>, ms: number): Promise<Value | 'silent'> {
  return new Promise((settle, fail) => {
    const timer = setTimeout(() => setImmediate(settle, 'silent'), ms);
    promise.then(settle, fail).finally(() => clearTimeout(timer));
  });
}

/** Reads ahead for as long as the pipe keeps up, so that mistakes are found before anything runs. */
export async function scriptOfPipe(read: ByteSource): Promise<Script> {
  const name = 'stdin';
  const splitter = new LineSplitter(name);
  const script: Script = { name, folder: resolve(), lines: [] };
  let pending: ReturnType<ByteSource> | undefined;
  for (;;) {
    pending = read();
    const chunk = await within(pending, script.lines.length === 0 ? FIRST_BYTE_PATIENCE_MS : PATIENCE_MS);
    if (chunk === 'silent') break;
    for (const line of chunk ? splitter.push(chunk) : splitter.end()) script.lines.push(line);
    if (!chunk) return script;
  }
  script.more = async () => {
    if (!pending) return undefined;
    const chunk = await pending;
    pending = chunk && read();
    return chunk ? splitter.push(chunk) : splitter.end();
  };
  return script;
}
