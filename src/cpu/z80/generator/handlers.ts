import { type Table, Value } from '../../value.ts';
import { formOf } from '../instructions/decode.ts';
import { FLAG_TABLES } from '../instructions/flags.ts';
import type { Page } from '../instructions/form.ts';
import { handlerBody, tableName } from './script-datapath.ts';

const PAGES: readonly Page[] = ['main', 'bits', 'extended', 'ix', 'iy', 'indexedBits'];
const OPCODES = Array.from({ length: 0x100 }, (_, opcode) => opcode);

function tableSource(table: Table): string {
  const entries = Array.from({ length: table.size }, (_, index) => table.formula(Value.of(index)).constant);
  return `const ${tableName(table)} = new Uint8Array([${entries.join(',')}]);`;
}

/** Opcodes that do the same share a handler, and an index prefix borrows those that it does not affect. */
function pageSource(page: Page): string {
  const bodiesOf = (of: Page): string[] => OPCODES.map((opcode) => handlerBody(of, formOf(of, opcode)));
  const isIndexed = page === 'ix' || page === 'iy';
  const borrowed = isIndexed ? bodiesOf('main') : [];
  const bodies = bodiesOf(page);
  const lines: string[] = [];
  const names = bodies.map((body, opcode) => {
    if (body === borrowed[opcode]) return `main[${opcode}]`;
    const first = bodies.indexOf(body);
    if (first === opcode) {
      const { template, nextPage } = formOf(page, opcode);
      if (nextPage !== undefined) lines.push(`let ${nextPage}Page: Handler[] | undefined;`);
      const parameter = /\bnext\b/.test(body) ? 'next' : '';
      const linked = body.replace(/(i[xy]Handlers\(core)/, '$1, handlers');
      lines.push(`const h${opcode}: Handler = (${parameter}) => { ${linked} }; // ${template}`);
    }
    return `h${first}`;
  });
  return [
    `export function ${page}Handlers(core: Core${isIndexed ? ', main: Handler[]' : ''}): Handler[] {`,
    'const { slots: s, read, write } = core;',
    ...lines,
    `const handlers: Handler[] = [${names.join(', ')}];`,
    'return handlers;',
    '}',
  ].join('\n');
}

/** The source of generated/handlers.ts. A page's handlers are made when its prefix is first met. */
export function generateZ80Handlers(): string {
  return [
    "import type { Core, Handler } from '../core.ts';",
    ...FLAG_TABLES.map(tableSource),
    `export const FLAG_BYTES: readonly Uint8Array[] = [${FLAG_TABLES.map(tableName)}];`,
    'const oddParity = (byte: number): number => (0x6996 >> ((byte ^ (byte >> 4)) & 15)) & 1;',
    ...PAGES.map(pageSource),
    '',
  ].join('\n');
}
