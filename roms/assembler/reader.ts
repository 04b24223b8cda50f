import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { LineError, parseStatement, type Statement, stringOperand } from './source.ts';

interface Macro {
  parameters: string[];
  lines: string[];
}

export interface StatementSink {
  value(expression: string): number;
  execute(statement: Statement, file: string): void;
  /** Runs one line's work, and files any fault in it under `place`. */
  at(place: string, work: () => void): void;
}

/** Feeds a sink with statements, after includes, conditions and macros have been dealt with. */
export class Reader {
  private readonly included = new Set<string>();
  private readonly macros = new Map<string, Macro>();
  private readonly conditions: boolean[] = [];
  private recording: Macro | undefined;
  private macroUses = 0;

  constructor(private readonly sink: StatementSink) {}

  readProgram(text: string, file: string): void {
    this.readText(text, file);
    this.sink.at(file, () => {
      if (this.recording) throw new LineError('macro without endm');
      if (this.conditions.length > 0) throw new LineError('if without endif');
    });
  }

  private readText(text: string, file: string): void {
    this.included.add(file);
    for (const [index, line] of text.split(/\r?\n/).entries()) {
      this.sink.at(`${file}:${index + 1}`, () => this.readLine(line, file));
    }
  }

  private readLine(line: string, file: string): void {
    if (this.recording) {
      if (/^\s*endm\b/i.test(line)) this.recording = undefined;
      else this.recording.lines.push(line);
      return;
    }
    const statement = parseStatement(line);
    const { operation, operands } = statement;
    const keyword = operation.toLowerCase();
    if (this.followCondition(keyword, operands) || this.conditions.includes(false)) return;
    const macro = this.macros.get(operation);
    if (!macro && keyword !== 'include' && keyword !== 'macro') {
      this.sink.execute(statement, file);
      return;
    }
    this.sink.execute({ label: statement.label, operation: '', operands: [] }, file);
    if (macro) this.expand(macro, operands, file);
    else if (keyword === 'include') this.include(pathOperand(operands[0], file));
    else this.record(operands);
  }

  private followCondition(keyword: string, operands: string[]): boolean {
    if (keyword === 'if') {
      this.conditions.push(!this.conditions.includes(false) && this.sink.value(operands.join(',')) !== 0);
    } else if (keyword === 'else' || keyword === 'endif') {
      const taken = this.conditions.pop();
      if (taken === undefined) throw new LineError(`${keyword} without if`);
      if (keyword === 'else') this.conditions.push(!taken);
    } else return false;
    return true;
  }

  private include(path: string): void {
    if (!this.included.has(path)) this.readText(readSource(path), path);
  }

  private record(operands: string[]): void {
    const [name, ...parameters] = operands.join(' ').split(/\s+/);
    this.recording = { parameters, lines: [] };
    this.macros.set(name, this.recording);
  }

  private expand({ parameters, lines }: Macro, values: string[], file: string): void {
    if (values.length !== parameters.length) throw new LineError(`the macro takes ${parameters.length} operands`);
    const use = ++this.macroUses;
    const substitute = (word: string): string =>
      word.startsWith('..') ? `.${word.slice(2)}_${use}` : (values[parameters.indexOf(word)] ?? word);
    for (const line of lines) this.readLine(line.replace(/"[^"]*"|'.'|(?:\.\.|\$)?\w+/g, substitute), file);
  }
}

export function pathOperand(operand: string | undefined, relativeTo: string): string {
  const name = stringOperand(operand ?? '');
  if (name === undefined) throw new LineError('expected a file name in double quotes');
  return resolve(dirname(relativeTo), name);
}

export function readSource(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    throw new LineError(`cannot read ${path}`);
  }
}
