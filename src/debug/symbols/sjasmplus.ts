import { type Module, moduleOf, type Name, type Statement, withLengths } from './module.ts';
import { Sources } from './project-files.ts';

const LONGEST_INSTRUCTION = 4;
const NO_ADDRESS = /^\+(module|endmod|struct_def|macro)$/;

export function isSld(lines: string[]): boolean {
  return lines[0].startsWith('|SLD.data.version|');
}

/**
 * Source Level Debugging data: FILE|LINE|MACRO'S FILE|MACRO'S LINE|PAGE|VALUE|TYPE|DATA, with a T for each instruction.
 */
export function readSld(path: string, lines: string[]): Module {
  const sources = new Sources(path);
  const starts: Omit<Statement, 'length'>[] = [];
  const names = new Map<string, Name>();
  for (const record of lines) {
    const [file, place, , , , written, type, data = ''] = record.split('|');
    const [line, value] = [Number.parseInt(place, 10), Number(written) & 0xffff];
    if (file === '' || !(line > 0)) continue;
    if (type === 'T') starts.push({ file: sources.pathOf(file), line, address: value });
    // Older releases write F and D for what is now L.
    const [parts, traits] = type === 'L' ? [data.split(',').slice(0, 3), data.split(',').slice(3)] : [[data], []];
    if (!/^[LFD]$/.test(type) || traits.some((trait) => NO_ADDRESS.test(trait))) continue;
    const name = parts.filter((part) => part !== '').join('.');
    names.set(name, { name, value, kind: type === 'D' || traits.includes('+equ') ? 'constant' : 'label' });
  }
  const labels = [...names.values()].filter(({ kind }) => kind === 'label');
  const code = new Set(starts.map(({ address }) => address));
  for (const label of labels) if (code.size > 0 && !code.has(label.value)) label.kind = 'data';
  const statements: Statement[] = [];
  for (const statement of withLengths(
    starts,
    labels.map(({ value }) => value),
    LONGEST_INSTRUCTION,
  )) {
    const last = statements.at(-1);
    const goesOn =
      last?.line === statement.line && last.file === statement.file && last.address + last.length === statement.address;
    if (goesOn) last.length += statement.length;
    else statements.push(statement);
  }
  return moduleOf(path, { names: [...names.values()], statements });
}
