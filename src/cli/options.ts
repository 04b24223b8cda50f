import { resolve } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { InputError } from '../common/errors.ts';
import { TRACE_KINDS, type TraceKind } from '../debug/trace-kinds.ts';
import { type BootOptions, withPathsFrom } from '../library/options.ts';
import { parseCount } from '../script/parser.ts';
import { CHOICES, DRIVE_LETTERS, type DriveLetter, LARGEST_SCALE } from '../session/options.ts';

/** What the options of `boot` and `run` say. An option that is not given is absent. */
export interface Settings extends BootOptions<string> {
  script?: string;
  command?: string[];
  param?: string[];
  raw?: boolean;
  keepGoing?: boolean;
  interactive?: boolean;
  path?: string[];
  filter?: boolean;
  failOn?: string[];
  output?: 'text' | 'raw' | 'screen';
  report?: string;
  printer?: string;
  saveState?: string;
  loadState?: string;
  monitor?: boolean;
  trace?: TraceKind[];
  profile?: string;
  symbols?: string[];
  coverage?: string;
  /** Coverage is counted, but written by the caller. */
  countsCoverage?: boolean;
  /** Profiles and traces of `run` show the system too. */
  system?: boolean;
}

function parseLetter(text: string): DriveLetter {
  const letter = DRIVE_LETTERS.find((each) => each === text.toUpperCase().replace(/:$/, ''));
  if (!letter) throw new InvalidArgumentError('The drives are A to D.');
  return letter;
}

function addDrive(text: string, drives: Settings['drives'] = {}): Settings['drives'] {
  const [, written, path] = /^([^=]*)=(.+)$/s.exec(text) ?? [];
  if (path === undefined) throw new InvalidArgumentError('Write it as X=PATH, such as B=work.');
  const letter = parseLetter(written);
  if (drives[letter] !== undefined) throw new InvalidArgumentError(`Drive ${letter} is given twice.`);
  return { ...drives, [letter]: path };
}

export function parsePositive(text: string): number {
  if (!/^(\d+\.?\d*|\.\d+)(e-?\d+)?$/i.test(text) || !(Number(text) > 0))
    throw new InvalidArgumentError('It must be a number above 0.');
  return Number(text);
}

export function parsePositiveCount(text: string): number {
  const count = parseCount(text);
  if (!count) throw new InvalidArgumentError('It must be a whole number above 0.');
  return count;
}

export function parseMemory(text: string): number {
  return parsePositiveCount(text.replace(/k$/i, ''));
}

function parseScale(text: string): number {
  const scale = parsePositiveCount(text);
  if (scale > LARGEST_SCALE) throw new InvalidArgumentError(`It must be at most ${LARGEST_SCALE}.`);
  return scale;
}

function parseSpeed(text: string): Settings['speed'] {
  return text === 'max' || text === 'real' ? text : parsePositive(text);
}

function addTraces(text: string, earlier: TraceKind[] = []): TraceKind[] {
  const kinds = text.split(',').map((name) => TRACE_KINDS.find((kind) => kind === name));
  if (kinds.includes(undefined)) throw new InvalidArgumentError(`Allowed choices are ${TRACE_KINDS.join(', ')}.`);
  return [...earlier, ...(kinds as TraceKind[])];
}

function append(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

function appendText(text: string, earlier?: string[]): string[] {
  if (text === '') throw new InvalidArgumentError('It must not be empty.');
  return append(text, earlier);
}

function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices);
}

export function addScriptOptions(command: Command): Command {
  return command
    .optionsGroup('Script:')
    .addOption(new Option('--script <file>', 'the script, in place of stdin').conflicts('command'))
    .option('-c, --command <line>', 'a line of the script; repeatable', append)
    .option('--param <value>', 'the next of $1 to $9; repeatable', append)
    .option('--raw', 'type the lines as they are: no substitution, no directives')
    .option('--keep-going', 'go on after a failed command or check')
    .option('--interactive', 'open the terminal after the script')
    .option('--native', "stop at the C64's READY prompt, or run a FILE.prg given in place of A")
    .option('--load-state <file>', 'start from a snapshot');
}

export function addProgramOptions(command: Command): Command {
  return command
    .optionsGroup('Program:')
    .option('--path <folder>', 'look there too, for the program and for files to read; repeatable', append)
    .addOption(new Option('--filter', 'stdin is text that ends with ^Z, and is not echoed').conflicts('monitor'))
    .option('--fail-on <text>', 'status 3 if the output holds this text or /expression/; repeatable', appendText);
}

export function addMachineOptions(command: Command): Command {
  return command
    .optionsGroup('Drives:')
    .option('--drive <X=path>', 'an image, a .LBR or a folder as drive X; repeatable', addDrive)
    .addOption(choice('--drive-type <type>', 'one drive or two (default: 4040 once B is given)', CHOICES.driveType))
    .addOption(choice('--drive-speed <speed>', "real adds a 1541's delays to the emulated time", CHOICES.driveSpeed))
    .option('--no-save', 'keep changes to disks and folders in memory')
    .option('--write-protect <X>', 'the drive refuses writes; repeatable', (text, earlier: DriveLetter[] = []) => [
      ...earlier,
      parseLetter(text),
    ])
    .addOption(new Option('--text', "convert all of a folder's files as text").conflicts('binary'))
    .option('--binary', "convert none of a folder's files")
    .optionsGroup('Machine:')
    .option('--memory <K>', 'the size of the bundled system: 20 to 48 (default), 52 or 60', parseMemory)
    .option('--speed <max|real|factor>', 'emulated seconds for each second (default: max)', parseSpeed)
    .addOption(choice('--engine <engine>', 'auto translates hot Z80 code', CHOICES.engine))
    .addOption(choice('--video <standard>', 'the clock (default: ntsc)', CHOICES.video))
    .addOption(choice('--terminal <type>', "the C64's screen, or an 80x24 terminal", CHOICES.terminal))
    .option('--roms <folder>', 'your own KERNAL, BASIC and character ROMs')
    .option('--timeout <seconds>', 'a limit in host time', parsePositive)
    .option('--max-tstates <count>', 'a limit in emulated time', parsePositiveCount)
    .optionsGroup('User port:')
    .option('--serial <peer>', 'a live peer: tcp:HOST:PORT, listen:PORT or exec:COMMAND')
    .option('--serial-in <file>', 'what the port receives; it ends with ^Z')
    .option('--serial-out <file>', 'write what the port sends')
    .optionsGroup('Results:')
    .addOption(
      choice('--output <form>', 'the transcript, the exact bytes or the last screen', ['text', 'raw', 'screen']),
    )
    .option('--report <file>', 'write the status and counts as JSON')
    .option('--printer <file>', 'write what the printer receives')
    .option('--save-state <file>', 'write a snapshot at the end')
    .option('--audio <file|play>', 'record the SID as a WAV file, or play it in the terminal')
    .addOption(choice('--palette <name>', 'default: bright in the terminal, colodore in screenshots', CHOICES.palette))
    .option('--scale <factor>', `enlarge screenshots, up to ${LARGEST_SCALE} times`, parseScale)
    .optionsGroup('Debugging:')
    .option('--monitor', 'start in the monitor, which reads its commands from stdin')
    .option('--trace <bdos|bios|disk|cpu>', 'trace to stderr; repeatable', addTraces)
    .option('--profile <file>', 'write T-states by routine: a table, or a .cpuprofile')
    .option('--coverage <file>', 'write the lines that ran as lcov, or as HTML into a folder/')
    .option('--symbols <file>', "a tool's listing, map or debug file; repeatable", append)
    .option('--system', "under run, trace and profile the system's code too")
    .option('--debug-cart', 'a write to $D7FF ends the run: status 0 for a zero, else 1')
    .optionsGroup('Options:');
}

export function addBootArguments(command: Command): Command {
  command.argument('[A]', 'the image or folder to boot (default: the bundled system)').argument('[B]', 'drive B');
  return addMachineOptions(addScriptOptions(command));
}

/** `images` are A and B where they stand as arguments. */
export function settingsOf(command: Command, images: string[] = []): Settings {
  const { drive, save, maxTstates, text, binary, ...settings } = command.opts();
  const drives = { ...drive };
  if (/\.prg$/i.test(images[0] ?? '')) settings.prg = images[0];
  for (const [index, path] of images.slice(settings.prg ? 1 : 0).entries()) {
    const letter = DRIVE_LETTERS[index];
    if (drives[letter] !== undefined) throw new InputError(`drive ${letter} is given twice`);
    drives[letter] = path;
  }
  if (settings.param?.length > 9) throw new InputError('a script has at most nine parameters');
  if (!save) settings.save = false;
  if (maxTstates) settings.maxTStates = maxTstates;
  if (text || binary) settings.conversion = text ? 'text' : 'binary';
  return { ...settings, drives };
}

const PATH_SETTINGS = ['report', 'printer', 'saveState', 'loadState', 'profile'] as const;

export function settingsFrom(folder: string, settings: Settings): Settings {
  const moved = withPathsFrom(folder, settings);
  const { coverage, symbols } = settings;
  for (const name of PATH_SETTINGS) if (settings[name] !== undefined) moved[name] = resolve(folder, settings[name]);
  // The slash at its end asks for a folder.
  if (coverage !== undefined) moved.coverage = resolve(folder, coverage) + (/[/\\]$/.test(coverage) ? '/' : '');
  if (symbols) moved.symbols = symbols.map((path) => resolve(folder, path));
  return moved;
}
