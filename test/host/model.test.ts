import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { findFaults } from '../../src/disk/check.ts';
import { D64 } from '../../src/disk/d64.ts';
import { FileSystem } from '../../src/disk/file-system.ts';
import { boot } from '../../src/index.ts';
import { filesIn } from '../support/cli.ts';
import { dataDisk, lacks, type System, systemDisk } from '../support/guest.ts';
import { diskCommand } from '../support/in-process.ts';
import { scratchFolder } from '../support/scratch.ts';
import { manyFiles } from './calls.ts';

const name = fc.constantFrom('a.dat', 'b.dat', 'c', 'longname.com');
const operations = fc.array(
  fc.record({
    kind: fc.constantFrom('put', 'put', 'copy', 'rename', 'erase'),
    from: name,
    to: name,
    records: fc.constantFrom(0, 1, 8, 9, 128, 129, 200),
  }),
  { minLength: 6, maxLength: 14 },
);

function filesOnImage(path: string) {
  const disk = new D64(new Uint8Array(readFileSync(path)));
  const files = new FileSystem(disk);
  expect(findFaults(disk)).toEqual([]);
  return Object.fromEntries(
    files.list().map((file) => [file.name.toLowerCase(), Buffer.from(files.read(file)).toString('latin1')]),
  );
}

/** Files come from the host, and the guest does the rest. */
async function throughGuest(path: string, put, files, system: System = 'bundled') {
  const cpm = await boot({ drives: { A: systemDisk(system), B: path } });
  return {
    put: async (to, bytes) => {
      await put(cpm, to, bytes);
      await cpm.type('\x03');
    },
    copy: (from, to) => cpm.command(`PIP B:${to}=B:${from}[O]`),
    rename: (from, to) => cpm.command(`REN B:${to}=${from}`),
    erase: (from) => cpm.command(`ERA B:${from}`),
    files: () => files(path),
    close: () => cpm.close(),
  };
}

const newImage = () => join(scratchFolder({ image: dataDisk() }), 'image');
const SUBJECTS = {
  'the guest on an image': () =>
    throughGuest(newImage(), (cpm, to, bytes) => cpm.writeFile(`B:${to}`, bytes), filesOnImage),
  'the guest on a folder': () => {
    const folder = scratchFolder();
    return throughGuest(folder, (_, to, bytes) => writeFileSync(join(folder, to), bytes), filesIn);
  },
  ...(!lacks('commodore') && {
    "Commodore's system on a folder that does not fit": async () => {
      const filler = Object.fromEntries(Object.keys(manyFiles(70)).map((each) => [each, 'x\n'.repeat(600)]));
      const folder = scratchFolder(filler);
      const files = () => {
        const all = filesIn(folder);
        expect(all).toMatchObject(filler);
        return Object.fromEntries(Object.entries(all).filter(([each]) => !(each in filler)));
      };
      // DIR fills the disk, so that what comes next has to make room.
      const put = (cpm, to, bytes) => writeFileSync(join(folder, to), bytes) ?? cpm.command('DIR B:');
      return throughGuest(folder, put, files, 'commodore');
    },
  }),
  'the disk command': () => {
    const [image, folder] = [newImage(), scratchFolder()];
    const putAs = (from, to) => diskCommand('put', image, join(folder, from), '--as', to, '--force');
    return {
      put: (to, bytes) => writeFileSync(join(folder, to), bytes) ?? putAs(to, to),
      copy: (from, to) => diskCommand('get', image, from, '--to', folder, '--force').then(() => putAs(from, to)),
      rename: (from, to) => diskCommand('mv', image, from, to),
      erase: (from) => diskCommand('rm', image, from),
      files: () => filesOnImage(image),
      close: () => {},
    };
  },
};

it.each(Object.keys(SUBJECTS))('%s agrees with a model after each random operation', async (subjectName) => {
  const property = fc.asyncProperty(operations, async (steps) => {
    const subject = await SUBJECTS[subjectName]();
    const model = {};
    for (const [index, { kind, from, to, records }] of steps.entries()) {
      if (kind === 'put') {
        const bytes = Buffer.alloc(128 * records, `${index}\x1a\n.`);
        model[to] = bytes.toString('latin1');
        await subject.put(to, bytes);
      } else if (from in model && !(kind === 'rename' && to in model)) {
        if (kind !== 'erase') model[to] = model[from];
        if (kind !== 'copy') delete model[from];
        await subject[kind](from, to);
      }
      expect(subject.files()).toEqual(model);
    }
    await subject.close();
  });
  await fc.assert(property, { seed: 3, numRuns: 12 });
});
