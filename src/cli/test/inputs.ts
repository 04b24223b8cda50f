import { realpathSync } from 'node:fs';
import { sep } from 'node:path';
import { InputError } from '../../common/errors.ts';
import { readHostFile, statusOf } from '../../host/files.ts';
import { goldenPathOf } from '../../script/golden.ts';
import { parseLine } from '../../script/parser.ts';
import { scriptOfFile } from '../../script/script.ts';
import { withBootLine } from '../boot-line.ts';

export interface ScriptInputs {
  /** Files and folders. */
  paths: string[];
  symbols: string[];
}

const REPORT_START = /^(<\?xml[^>]*>\s*<testsuites|TN:|$)/;
const MAX_REPORT_BYTES = 1 << 28;

/** A mistake in a script is reported when that runs. */
function unlessWrong(action: () => unknown): void {
  try {
    action();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

/** What a script reads. */
export function inputsOf(path: string): ScriptInputs {
  const named: unknown[] = [path, goldenPathOf(path, false)];
  let symbols: string[] = [];
  unlessWrong(() => {
    const script = scriptOfFile(path);
    const { drives = {}, param = [], roms, loadState, serialIn, symbols: own = [] } = withBootLine({}, script);
    symbols = own;
    named.push(...Object.values(drives), roms, loadState, serialIn, ...own);
    for (const [index, text] of script.lines.entries()) {
      unlessWrong(() => {
        const step = parseLine(text, index + 1, { folder: script.folder, parameters: param, raw: false });
        if ('path' in step && step.kind !== 'screenshot') named.push(step.path);
      });
    }
  });
  return { paths: named.filter((each) => typeof each === 'string'), symbols };
}

/** The outputs that lie in one of the input folders and are no earlier reports, so that a script may read them. */
export function onFolderDrives(outputs: string[], inputs: string[]): string[] {
  const folders = inputs.filter((path) => statusOf(path)?.isDirectory()).map((path) => realpathSync(path) + sep);
  const isReport = (path: string): boolean =>
    REPORT_START.test(Buffer.from(readHostFile(path, MAX_REPORT_BYTES).subarray(0, 100)).toString());
  return outputs.filter(
    (path) =>
      statusOf(path)?.isFile() && folders.some((folder) => realpathSync(path).startsWith(folder)) && !isReport(path),
  );
}
