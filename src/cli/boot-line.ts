import { Command, CommanderError } from 'commander';
import { InputError } from '../common/errors.ts';
import { printable } from '../common/text.ts';
import { LineError } from '../script/failure.ts';
import { bootArguments } from '../script/parser.ts';
import type { Script } from '../script/script.ts';
import { withParameters } from '../script/substitution.ts';
import { addBootArguments, type Settings, settingsFrom, settingsOf } from './options.ts';

/** Quotes hold a word together. A backslash is itself, as Windows paths need. */
function splitWords(text: string): string[] {
  const words = text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

export function usageMessage({ message }: CommanderError): string {
  return printable(message.replace(/^error: /, '').replace('\n(Did you mean', ' (did you mean'));
}

function parseBootArguments(words: string[]): Settings {
  const command = addBootArguments(
    new Command()
      .helpOption(false)
      .exitOverride()
      .configureOutput({ writeErr: () => {} }),
  );
  const settings = settingsOf(command.parse(words, { from: 'user' }), command.args);
  if (
    settings.script ||
    settings.command ||
    settings.monitor ||
    settings.raw ||
    settings.interactive ||
    settings.serial !== undefined
  ) {
    throw new InputError(
      '--script, --command, --raw, --interactive, --monitor and --serial belong on the command line',
    );
  }
  return settings;
}

/** The command line's settings, with the gaps filled from the script's `;@boot`. */
export function withBootLine(given: Settings, script: Script): Settings {
  const [text] = script.lines;
  const written = given.raw ? undefined : bootArguments(text);
  if (written === undefined) return given;
  try {
    const words = splitWords(written).map((word) => withParameters(word, given.param ?? []));
    const own = settingsFrom(script.folder, parseBootArguments(words));
    const param = Object.assign([], own.param, given.param);
    return { ...own, ...given, drives: { ...own.drives, ...given.drives }, param };
  } catch (error) {
    if (!(error instanceof CommanderError || error instanceof InputError)) throw error;
    const message = error instanceof CommanderError ? usageMessage(error) : error.message;
    throw new LineError(message, { script: script.name, line: 1, text });
  }
}
