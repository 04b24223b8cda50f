import { resolve } from 'node:path';
import { InputError } from '../../common/errors.ts';
import { requireFindable } from '../../common/pattern.ts';
import { RunError, Status } from '../../common/run-error.ts';
import { transcriptText } from '../../console/transcript.ts';
import type { Driver } from '../../session/driver.ts';
import { TextTail } from '../../session/output/reply.ts';
import { guardFiles } from '../file-guard.ts';
import { openMachine } from '../open.ts';
import {
  BOOT_OPTION_KINDS,
  type BootOptions,
  checkedOptions,
  checkedPattern,
  type Path,
  pathOf,
  withPathsFrom,
} from '../options.ts';
import { type ByteSource, filterFrom, filterText, keyboardFrom } from './input.ts';
import { planLaunch } from './launch.ts';
import { failingOn, runToEnd, startProgram } from './program-run.ts';

export interface RunOptions<AnyPath extends Path = Path>
  extends Omit<BootOptions<AnyPath>, 'state' | 'native' | 'prg'> {
  /** The folder in drive A, from which the other paths count too. The default is the process's. */
  cwd?: AnyPath;
  /** The program's keyboard. */
  input?: string | Uint8Array;
  /** `input` is text that ends with ^Z, for the console and the reader, and is not echoed. */
  filter?: boolean;
  /** More folders for the program and for files that `cwd` lacks. */
  path?: AnyPath[];
  /** Output that gives status 3. */
  failOn?: (string | RegExp)[];
}

export interface RunResult {
  /** The exit status of `c64cpm run`. */
  status: number;
  /** What the program printed, or its last 16 MB. */
  output: string;
  /** The Z80's work for the command, waits for keys aside. */
  z80TStates: number;
  /** Why the status is not 0. */
  failure?: string;
}

const { state: _state, native: _native, prg: _prg, ...MACHINE_OPTION_KINDS } = BOOT_OPTION_KINDS;
const RUN_OPTION_KINDS = {
  ...MACHINE_OPTION_KINDS,
  ...({ cwd: 'path', input: 'pathOrBytes', filter: 'flag', path: 'list', failOn: 'list' } as const),
};

/** As in scripts, `^` and `$` match at each line. */
function failurePattern(given: unknown): string | RegExp {
  const pattern = requireFindable(checkedPattern(given, 'each of failOn'));
  if (pattern === '') throw new InputError('no text of failOn may be empty');
  return typeof pattern === 'string' ? pattern : new RegExp(pattern.source, `m${pattern.flags.replace(/[gmy]/g, '')}`);
}

function sourceOf(input: string | Uint8Array): ByteSource {
  const chunks = [Buffer.from(input)].filter(({ length }) => length > 0);
  return async () => chunks.pop();
}

/** Runs one program as `c64cpm run` does. Where that ends with status 2, this rejects with an InputError. */
export async function run(program: Path, args: readonly string[] = [], options: RunOptions = {}): Promise<RunResult> {
  if (!Array.isArray(args) || args.some((word) => typeof word !== 'string')) {
    throw new InputError("a program's arguments must be a list of strings");
  }
  const checked = checkedOptions<RunOptions<string>>(options, RUN_OPTION_KINDS);
  const { cwd = '.', input = '', filter, path = [], failOn = [], onOutput, ...machine } = checked;
  const patterns = failOn.map(failurePattern);
  const output = new TextTail();
  let driver: Driver | undefined;
  const result = (status: number): RunResult => ({ status, output: output.text, z80TStates: driver?.z80TStates ?? 0 });
  try {
    const text = filter ? await filterText(sourceOf(input), machine.onWarning) : undefined;
    const launch = await planLaunch(pathOf(program, 'the program'), [...args], {
      serialIn: machine.serial === undefined ? text : undefined,
      ...withPathsFrom(cwd, machine),
      cwd,
      path: path.map((folder) => resolve(cwd, pathOf(folder, 'path'))),
    });
    guardFiles(launch.options, { inputs: [launch.program.path], commands: [launch.text] });
    const running = await openMachine(launch.options);
    driver = running;
    await startProgram(running, launch);
    running.session.output.listen((bytes, source) => {
      const printed = source === 'program' ? transcriptText(bytes) : '';
      output.append(printed);
      if (printed !== '') onOutput?.(printed);
    });
    const keys = text ? filterFrom(text, running) : keyboardFrom(sourceOf(input), running);
    await failingOn(patterns, running, () => runToEnd(running, keys));
    return result(Status.success);
  } catch (error) {
    if (!(error instanceof RunError)) throw error;
    return error.status === Status.success ? result(error.status) : { ...result(error.status), failure: error.message };
  } finally {
    await driver?.close();
  }
}
