import { spellInFull } from './full-spelling.ts';
import { COMMON_SPELLINGS } from './generated/spellings.ts';

const NOT_ASCII = /[\x80-\uffff]/g;

/** The whole table takes longer to load than a compiler's pass, so the build has cut the commonest characters from it. */
export function transliterate(text: string): string {
  let isCommon = true;
  const spelled = text.replace(NOT_ASCII, (character) => {
    const start = COMMON_SPELLINGS.indexOf(character) + 1;
    isCommon &&= start > 0;
    return isCommon ? COMMON_SPELLINGS.slice(start, COMMON_SPELLINGS.indexOf('\n', start)) : '';
  });
  return isCommon ? spelled : spellInFull(text);
}
