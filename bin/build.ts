import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type BuildOptions, build } from 'esbuild';
import './generate.ts';
import '../roms/build/main.ts';
import { packagePlugin } from './package-plugin.ts';

const root = fileURLToPath(new URL('..', import.meta.url));

const BUNDLE: BuildOptions = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  plugins: [packagePlugin],
  supported: { 'dynamic-import': false },
  define: { 'import.meta.url': 'bundleUrl' },
  minify: true,
  // Node prints the line of an uncaught error.
  lineLimit: 200,
  logLevel: 'warning',
};
const PRELUDE = '"use strict";const bundleUrl=require("node:url").pathToFileURL(__filename);';

function node(words: string[], input: string = ''): void {
  execFileSync(process.execPath, words, { cwd: root, input, stdio: ['pipe', 'pipe', 'inherit'] });
}

async function bundleCommand(): Promise<void> {
  rmSync(join(root, 'dist/cli'), { recursive: true, force: true });
  const [banner, footer] = [{ js: `(function(require,__filename){${PRELUDE}` }, { js: '})' }];
  await build({ ...BUNDLE, entryPoints: ['src/cli/main.ts'], outfile: 'dist/cli/main.cjs', banner, footer });
  await build({
    ...BUNDLE,
    entryPoints: ['src/cli/test/worker.ts'],
    outfile: 'dist/cli/worker.cjs',
    banner: { js: PRELUDE },
  });
}

/** The cache holds the functions that a typical run has compiled. */
function writeCodeCache(): void {
  const launch =
    'globalThis.c64cpmWritesCache = true; process.argv = ["node", "c64cpm", "boot"]; require("./bin/c64cpm.cjs")';
  node(['--input-type=commonjs', '-e', launch], 'DIR\n;@expect COM\nSAVE 1 X.COM\nERA X.COM\n^C\n');
}

function compileLibrary(): void {
  const compiler = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin/tsc');
  execFileSync(process.execPath, [compiler, '-p', 'src/tsconfig.library.json'], { cwd: root, stdio: ['ignore', 2, 2] });
}

await bundleCommand();
writeCodeCache();
compileLibrary();
