import { createRequire } from 'node:module';

/** Any text in ASCII. What has no spelling becomes a question mark, unless it is invisible. */
export function spellInFull(text: string): string {
  const anyAscii: (text: string) => string = createRequire(import.meta.url)('any-ascii').default;
  return text.normalize('NFC').replace(/\P{ASCII}/gu, (character) => {
    const isInvisible = /[\p{M}\p{Cf}]/u.test(character);
    return anyAscii(character) || (isInvisible ? '' : '?');
  });
}
