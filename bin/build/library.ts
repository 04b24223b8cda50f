import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative, sep } from 'node:path';
import { FIRMWARE_FOLDER } from '../../src/host/firmware-files.ts';
import { ROOT } from './root.ts';

const DIST = join(ROOT, 'dist');
const LATE_LOAD = /createRequire\(import\.meta\.url\)\(('[^']+')\)/g;

function compile(): void {
  const compiler = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin/tsc');
  execFileSync(process.execPath, [compiler, '-p', 'src/tsconfig.library.json'], { cwd: ROOT, stdio: ['ignore', 2, 2] });
}

/** A user's bundler takes modules along, but no file that is read by its path. */
function embedFirmware(): void {
  const files = readdirSync(FIRMWARE_FOLDER).map((name) => [
    name,
    readFileSync(new URL(name, FIRMWARE_FOLDER), 'base64'),
  ]);
  const source = `const FILES = ${JSON.stringify(Object.fromEntries(files))};
export const FIRMWARE_FOLDER = undefined;
export const readFirmwareFile = (name) => Buffer.from(FILES[name], 'base64');
`;
  writeFileSync(join(DIST, 'host/firmware-files.js'), source);
}

/** Nor does it follow createRequire, by which a large package is loaded late. It does follow CommonJS. */
function exposeLatePackages(): void {
  const loader = join(DIST, 'late-packages.cjs');
  const packages = new Set<string>();
  for (const name of readdirSync(DIST, { recursive: true, encoding: 'utf8' })) {
    const path = join(DIST, name);
    const source = name.endsWith('.js') ? readFileSync(path, 'utf8') : '';
    const rewritten = source.replace(LATE_LOAD, (_, quoted: string) => {
      packages.add(quoted);
      return `latePackages[${quoted}]()`;
    });
    const from = `./${relative(dirname(path), loader).replaceAll(sep, '/')}`;
    if (rewritten !== source) writeFileSync(path, `import latePackages from '${from}';\n${rewritten}`);
  }
  writeFileSync(loader, [...packages].map((quoted) => `exports[${quoted}] = () => require(${quoted});\n`).join(''));
}

export function buildLibrary(): void {
  compile();
  embedFirmware();
  exposeLatePackages();
}
