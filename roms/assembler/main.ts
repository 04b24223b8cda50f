import { writeFileSync } from 'node:fs';
import { assembleFile } from './assemble.ts';
import { LineError } from './source.ts';

/** Where the CCP of a 48K system lies, so that the system's modules assemble on their own too. */
const ORIGIN = 0xa400;

const [source, output] = process.argv.slice(2);
try {
  if (output === undefined) throw new LineError('usage: npm run assemble -- SOURCE OUTPUT');
  const { bytes } = assembleFile(source, { ORIGIN });
  writeFileSync(output, bytes);
  console.log(`${output}: ${bytes.length} bytes`);
} catch (error) {
  if (!(error instanceof LineError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
