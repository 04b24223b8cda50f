import { InputError } from '../common/errors.ts';
import { LineError, type ScriptLine } from './failure.ts';
import { beforeClosingMark } from './lines.ts';
import { type ParseSettings, parseLine, type Step } from './parser.ts';
import type { Script } from './script.ts';

/** The host's files that a script's directives read and write. */
export interface ScriptFiles {
  inputs: string[];
  screenshots: string[];
}

const CHECKS: Step['kind'][] = ['expect', 'reject', 'expect-screen', 'expect-file', 'budget', 'until'];

export function parseAt(scriptLine: ScriptLine, settings: ParseSettings): Step {
  try {
    return parseLine(scriptLine.text, scriptLine.line, settings);
  } catch (error) {
    throw error instanceof InputError ? new LineError(error.message, scriptLine) : error;
  }
}

/** Throws for the first line that is wrong. The steps are not kept, as they are many times the script's size. */
export function validateScript({ name, lines }: Script, settings: ParseSettings): ScriptFiles {
  const [inputs, screenshots] = [new Set<string>(), new Set<string>()];
  let hasQuit = false;
  for (const [index, text] of lines.entries()) {
    // What follows may be no part of the script, which only the run can tell.
    if (beforeClosingMark(text, true) !== undefined) break;
    const scriptLine = { script: name, line: index + 1, text };
    const step = parseAt(scriptLine, settings);
    if (hasQuit && CHECKS.includes(step.kind))
      throw new LineError('this check would never run, as it follows ;@quit', scriptLine);
    hasQuit ||= step.kind === 'quit';
    if ('path' in step) (step.kind === 'screenshot' ? screenshots : inputs).add(step.path);
  }
  return { inputs: [...inputs], screenshots: [...screenshots] };
}
