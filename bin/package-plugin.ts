import { isBuiltin } from 'node:module';
import type { Plugin } from 'esbuild';

/** Every run needs these. Any other package is loaded from node_modules, when the module that imports it first runs. */
const BUNDLED_PACKAGES = ['chalk', 'commander'];

const BARE_NAME = /^[^.#/]/;
const IN_COMMANDER = /node_modules[\\/]commander[\\/]/;

/** Decides how the bundled command reaches each package. */
export const packagePlugin: Plugin = {
  name: 'packages',
  setup(build) {
    build.onResolve({ filter: BARE_NAME }, ({ path, kind, importer, namespace }) => {
      // commander loads it, which takes time, for a feature that we do not use.
      if (path === 'node:child_process' && IN_COMMANDER.test(importer)) return { path, namespace: 'unused' };
      if (kind === 'entry-point' || isBuiltin(path) || BUNDLED_PACKAGES.includes(path)) return undefined;
      return namespace === 'package' ? { path, external: true } : { path, namespace: 'package' };
    });
    build.onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: 'module.exports = {};' }));
    // Left to itself esbuild takes every outside package for CommonJS, which garbles an ES module's default export.
    build.onLoad({ filter: /./, namespace: 'package' }, ({ path }) => ({
      contents: `export * from '${path}';
        const loaded = require('${path}');
        export default loaded[Symbol.toStringTag] === 'Module' ? loaded.default : loaded;`,
    }));
  },
};
