import { expect, test } from 'vitest';
import { Printer } from '../../src/devices/printer.ts';

const ASCII = `${String.fromCharCode(...Array.from({ length: 95 }, (_, index) => index + 32))}\t`;

function printerRig() {
  const paper = { text: '' };
  const printer = new Printer((text) => {
    paper.text += text;
  });
  const print = (channel, text, convert = (code) => code) => {
    for (const character of text) printer.write(channel, convert(character.charCodeAt(0)));
  };
  return { printer, paper, print };
}

const for1515 = (code) => (/[a-z]/i.test(String.fromCharCode(code)) ? code ^ 0x20 : code);
const for4022 = (code) => (code >= 0x60 ? code & 0x5f : code > 0x40 ? code | 0x80 : code);

test('the 1515 set-up gives back all of ASCII, and a first empty line', () => {
  const { paper, print } = printerRig();
  print(7, `\r${ASCII}\r\r`, for1515);
  expect(paper.text).toBe(`\n${ASCII}\n\n`);
});

test('the 4022 set-up prints nothing itself, and loses only the backquote', () => {
  const { printer, paper, print } = printerRig();
  print(7, '\r');
  printer.close(7);
  const restored = printerRig();
  restored.printer.loadState(printer.saveState());
  restored.print(0, `${ASCII}\r`, for4022);
  expect(paper.text + restored.paper.text).toBe(`${ASCII.replace('`', '@')}\n`);
});

test('without a set-up, letters are capitals until a code says otherwise, for one line', () => {
  const { paper, print } = printerRig();
  print(0, 'AB\xc1\x11AB\xc1\r\nAB\x1b\x9b\x07\f');
  print(2, 'FORMAT');
  expect(paper.text).toBe('AB▒abA\nAB\f');
});
