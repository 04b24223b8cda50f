import { OPCODE_FETCH_T_STATES } from '../datapath.ts';
import { bitForm } from './bit-page.ts';
import { extendedForm } from './extended-page.ts';
import type { Form, Page } from './form.ts';
import { mainForm } from './main-page.ts';

/** `index` is the register of the prefix that led to the page of indexed bit operations. Only their text shows it. */
export function formOf(page: Page, opcode: number, index: 'ix' | 'iy' = 'ix'): Form {
  switch (page) {
    case 'main':
      return mainForm(opcode, 'hl');
    case 'bits':
      return bitForm(opcode, 'hl');
    case 'extended':
      return extendedForm(opcode);
    case 'indexedBits':
      return bitForm(opcode, index);
    default:
      return mainForm(opcode, page);
  }
}

/** The opcode after DD CB d is read as data, with no refresh cycle, while the address is added up. */
export function opcodeFetch(page: Page): { tStates: number; refreshes: number } {
  return page === 'indexedBits' ? { tStates: 5, refreshes: 0 } : { tStates: OPCODE_FETCH_T_STATES, refreshes: 1 };
}

export type Placeholder = 'n' | 'nn' | 'd' | 'e';

export const PLACEHOLDERS = /nn|[nde]/g;

export interface Instruction {
  /** The prefixes, if any, and then the opcode. */
  readonly stages: readonly { page: Page; form: Form }[];
  readonly form: Form;
  readonly bytes: readonly (number | Placeholder)[];
  readonly length: number;
}

/** Reads only opcodes and prefixes, by their offset from the start of the instruction. */
export function decode(byteAt: (offset: number) => number): Instruction {
  const stages: { page: Page; form: Form }[] = [];
  const bytes: (number | Placeholder)[] = [];
  for (let page: Page | undefined = 'main'; page !== undefined; ) {
    if (page === 'indexedBits') bytes.push('d');
    const opcode = byteAt(bytes.length);
    const form = formOf(page, opcode, stages[1]?.page === 'iy' ? 'iy' : 'ix');
    stages.push({ page, form });
    if (!form.startsAfresh) bytes.push(opcode);
    if (page !== 'indexedBits') bytes.push(...((form.template.match(PLACEHOLDERS) ?? []) as Placeholder[]));
    page = form.nextPage;
  }
  const length = bytes.length + (bytes.includes('nn') ? 1 : 0);
  return { stages, form: stages[stages.length - 1].form, bytes, length };
}
