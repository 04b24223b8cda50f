import { readCases, runCases } from './cases.ts';

const words = process.argv.slice(2);
const paths = words.filter((word) => word !== '--translator');
if (paths.length === 0) {
  console.error('usage: npm run vectors -- [--translator] FILE.jsonl.gz...');
  process.exit(2);
}

const SHOWN_FAULTS = 20;

for (const path of paths) {
  try {
    const { passed, skipped, faults } = runCases(
      readCases(path),
      words.length > paths.length ? 'translator' : 'interpreter',
    );
    for (const fault of faults.slice(0, SHOWN_FAULTS)) console.error(fault);
    if (skipped > 0) console.error(`${skipped} cases of JAM were skipped`);
    console.log(`${passed} passed, ${faults.length} failed`);
    if (faults.length > 0 || passed === 0) process.exitCode ??= 1;
  } catch (error) {
    console.error(`${path} cannot be run: ${error.message}`);
    process.exitCode = 2;
  }
}
