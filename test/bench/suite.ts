import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { alternate, c64cpm, newFolder, peakMegabytes, printTable } from './measure.ts';

const SCRIPT = 'DIR\n;@expect HELLO\n';

export function suite() {
  const counts = [100, 1000];
  const jobs = counts.map((count) => {
    const cwd = newFolder();
    for (let index = 0; index < count; index++) writeFileSync(join(cwd, `${index}.sub`), SCRIPT);
    return { words: c64cpm('test'), cwd };
  });
  const [boot, ...times] = alternate([{ words: c64cpm('boot'), input: SCRIPT }, ...jobs]);
  printTable(`Test suites; a separate boot takes ${boot.text}`, [
    ['scripts', 'time', 'each, against a separate boot', 'peak MB'],
    ...counts.map((count, index) => [
      `${count}`,
      times[index].text,
      times[index].seconds / count / boot.seconds,
      `${peakMegabytes(jobs[index])}`,
    ]),
  ]);
}
