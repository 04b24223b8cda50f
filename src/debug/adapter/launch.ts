import { InputError } from '../../common/errors.ts';
import { attempt } from '../../host/files.ts';
import { type BootOptions, checkedOptions } from '../../library/options.ts';
import { type Launch, planLaunch } from '../../library/run/launch.ts';

export interface DebugLaunch {
  launch: Launch;
  /** Undefined leaves them to be found. */
  symbols: string[] | undefined;
  stopOnEntry: boolean;
  /** Typed when the program first waits. */
  input: string;
}

/** The library's options that make sense in JSON, for one program. */
export const MACHINE_OPTIONS: (keyof BootOptions)[] = [
  'drives',
  'driveType',
  'driveSpeed',
  'save',
  'writeProtect',
  'conversion',
  'memory',
  'speed',
  'engine',
  'video',
  'terminal',
  'roms',
  'timeout',
  'maxTStates',
  'serial',
  'serialIn',
  'serialOut',
  'audio',
  'debugCart',
];

function textOf(name: string, value: unknown): string {
  if (typeof value !== 'string') throw new InputError(`the launch configuration's "${name}" must be a text`);
  return value;
}

function listOf(name: string, value: unknown): string[] {
  const list = typeof value === 'string' ? [value] : value;
  if (Array.isArray(list) && list.every((each) => typeof each === 'string')) return list;
  throw new InputError(`the launch configuration's "${name}" must be a list of texts`);
}

/** Editors add settings of their own, so those that we do not know are passed over. It changes the current folder. */
export async function planDebugLaunch(configuration: Record<string, unknown>): Promise<DebugLaunch> {
  const { program, args = [], cwd = '.', symbols, stopOnEntry, noDebug, input = '' } = configuration;
  if (program === undefined) throw new InputError('the launch configuration needs "program": the path of a .COM file');
  const folder = textOf('cwd', cwd);
  attempt('read', folder, () => process.chdir(folder));
  const options = Object.fromEntries(
    MACHINE_OPTIONS.map((name) => [name, configuration[name] ?? undefined]),
  ) as BootOptions;
  const launch = await planLaunch(textOf('program', program), listOf('args', args), checkedOptions(options));
  return {
    launch,
    symbols: symbols === undefined ? undefined : listOf('symbols', symbols),
    stopOnEntry: stopOnEntry === true && noDebug !== true,
    input: textOf('input', input),
  };
}
