import { builds } from './builds.ts';
import { compute } from './compute.ts';
import { consoleAndDisk, debugging, files, keys, memory, startUp } from './paths.ts';
import { suite } from './suite.ts';
import { terminal } from './terminal.ts';
import { utilities } from './utilities.ts';

const PARTS = {
  builds,
  compute,
  startup: startUp,
  io: consoleAndDisk,
  memory,
  files,
  suite,
  utilities,
  debugging,
  keys,
  terminal,
};

const chosen = process.argv.slice(2);
const unknown = chosen.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) {
  console.error(`there is no benchmark "${unknown}": there are ${Object.keys(PARTS).join(', ')}`);
  process.exit(2);
}
for (const [name, run] of Object.entries(PARTS)) if (chosen.length === 0 || chosen.includes(name)) await run();
