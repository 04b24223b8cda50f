import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { materialFolder } from '../support/material.ts';
import { gather } from './gather.ts';

const sources = JSON.parse(readFileSync(new URL('sources.json', import.meta.url), 'utf8'));
// npm runs a script in the package's folder, and says where it was called.
const local = process.argv.slice(2).map((path) => resolve(process.env.INIT_CWD ?? '.', path));
const missing = gather(sources, materialFolder, { local, host: 'https://github.com', say: console.error });
for (const name of missing) console.error(`missing: ${name}`);
console.error(`The material is in ${materialFolder}, where the tests look for it.`);
process.exitCode = missing.length > 0 ? 1 : 0;
