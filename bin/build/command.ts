// Bundles the command as one part for all that a plain run needs, and further parts for what import() reaches.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename, join, resolve } from 'node:path';
import { type BuildOptions, build, type Metafile, type Plugin, transformSync } from 'esbuild';
import { ROOT } from './root.ts';

export const COMMAND_FOLDER = join(ROOT, 'dist/cli');

const MAIN = join(ROOT, 'src/cli/main.ts');
const ENTRIES = { main: MAIN, worker: join(ROOT, 'src/cli/test/worker.ts') };

/** Small, or small once their unused code is dropped. Any other package is loaded from node_modules. */
const BUNDLED_PACKAGES = /^(chalk|commander|valibot|fflate|@noble\/hashes)(\/|$)/;
const IN_COMMANDER = /node_modules[\\/]commander[\\/]/;

const COMMON: BuildOptions = { absWorkingDir: ROOT, bundle: true, platform: 'node', target: 'node20' };
/** Node prints the whole line of an uncaught error. */
const MINIFIED = { minify: true, lineLimit: 200 };

const packages: Plugin = {
  name: 'packages',
  setup(build) {
    build.onResolve({ filter: /^[^.#/]/ }, ({ path, importer }) => {
      // commander loads it, which takes time, for a feature that we do not use.
      if (path === 'node:child_process' && IN_COMMANDER.test(importer)) return { path, namespace: 'unused' };
      if (path === 'node:module') return { path, namespace: 'own require' };
      const isOurs = resolve(path) === path;
      return isOurs || isBuiltin(path) || BUNDLED_PACKAGES.test(path) ? undefined : { path, external: true };
    });
    build.onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: 'module.exports = {};' }));
    build.onLoad({ filter: /./, namespace: 'own require' }, () => ({
      contents: 'export const createRequire = () => require;',
    }));
  },
};

/** esbuild puts files together that the same entries reach. With main.ts in each entry, all that it needs is one part. */
const onePlainPart: Plugin = {
  name: 'one plain part',
  setup(build) {
    build.onResolve({ filter: /\.ts$/ }, ({ path, kind, resolveDir }) =>
      kind === 'dynamic-import' || kind === 'entry-point'
        ? { path: resolve(resolveDir, path).slice(ROOT.length), namespace: 'entry' }
        : undefined,
    );
    build.onLoad({ filter: /./, namespace: 'entry' }, ({ path }) => ({
      contents: `import ${JSON.stringify(MAIN)}; export * from ${JSON.stringify(join(ROOT, path))};`,
      resolveDir: ROOT,
    }));
  },
};

/** As a file, the processors' WebAssembly loads in a tenth of the time that its numbers take as source. */
const loopsAsFile: Plugin = {
  name: 'loops as a file',
  setup(build) {
    build.onLoad({ filter: /cpu[\\/]generated[\\/]loops\.ts$/ }, () => ({
      contents: `import { readFileSync } from 'node:fs';
        export const LOOPS_BYTES = readFileSync(import.meta.dirname + '/loops.wasm');`,
    }));
  },
};

/** esbuild leaves other characters in regular expressions, and the loader reads bytes. */
function asAscii(code: string): string {
  return code.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** The names that a source exports with `let`, and so may change. */
function changingExports({ inputs }: Metafile): Set<string> {
  const sources = Object.keys(inputs).flatMap((path) =>
    path.startsWith('src/') ? readFileSync(join(ROOT, path), 'utf8') : [],
  );
  return new Set(sources.flatMap((source) => [...source.matchAll(/^export let (\w+)/gm)].map(([, name]) => name)));
}

/** esbuild would give each export a getter, which slows every use from another part. It numbers names that clash. */
function withPlainExports(source: string, changing: Set<string>): string {
  return source.replace(/^export \{([^}]*)\};$/m, (_, list: string) => {
    const properties = list.split(',').map((item) => {
      const [local, name = local] = item.trim().split(' as ');
      const mayChange = changing.has(local) || changing.has(local.replace(/\d+$/, ''));
      return mayChange ? `get ${name}() { return ${local}; }` : `${name}: ${local}`;
    });
    return `module.exports = { ${properties} };`;
  });
}

/** V8 has a code cache for scripts alone, so each part becomes a function for src/cli/start/loader.ts to call. */
function asFunction(source: string): string {
  const { code } = transformSync(source, {
    ...MINIFIED,
    format: 'cjs',
    target: 'node20',
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': 'partMeta.url', 'import.meta.dirname': '__dirname' },
  });
  const meta = 'const partMeta={get url(){return require("node:url").pathToFileURL(__filename).href}};';
  return `(function(module,require,__filename,__dirname){"use strict";${meta}${asAscii(code)}})`;
}

function entryFiles({ outputs }: Metafile): Record<string, string> {
  const fileOf = (source: string): string =>
    Object.keys(outputs).find((path) => outputs[path].entryPoint === `entry:${source.slice(ROOT.length)}`) ?? '';
  return Object.fromEntries(Object.entries(ENTRIES).map(([name, source]) => [name, basename(fileOf(source))]));
}

export async function bundleCommand(): Promise<void> {
  const { outputFiles, metafile } = await build({
    ...COMMON,
    entryPoints: Object.values(ENTRIES),
    plugins: [packages, onePlainPart, loopsAsFile],
    format: 'esm',
    splitting: true,
    outdir: COMMAND_FOLDER,
    entryNames: '[name]-[hash]',
    write: false,
    metafile: true,
  });
  rmSync(COMMAND_FOLDER, { recursive: true, force: true });
  mkdirSync(join(COMMAND_FOLDER, 'cache'), { recursive: true });
  const changing = changingExports(metafile);
  for (const { path, text } of outputFiles) writeFileSync(path, asFunction(withPlainExports(text, changing)));
  const { LOOPS_BYTES } = await import('../../src/cpu/loops.ts');
  writeFileSync(join(COMMAND_FOLDER, 'loops.wasm'), LOOPS_BYTES);
  const sources = Object.entries(metafile.outputs).map(([path, { inputs }]) => [
    basename(path),
    Object.keys(inputs).filter((input) => inputs[input].bytesInOutput > 0),
  ]);
  writeFileSync(join(COMMAND_FOLDER, 'sources.json'), JSON.stringify(Object.fromEntries(sources)));
  writeFileSync(join(COMMAND_FOLDER, 'worker.cjs'), "require('./loader.cjs').start('worker');\n");
  await build({
    ...COMMON,
    ...MINIFIED,
    entryPoints: ['src/cli/start/loader.ts'],
    outfile: join(COMMAND_FOLDER, 'loader.cjs'),
    format: 'cjs',
    define: { ENTRIES: JSON.stringify(entryFiles(metafile)) },
  });
}
