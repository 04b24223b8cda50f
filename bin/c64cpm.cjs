#!/usr/bin/env node
// Starts the bundled command from V8's code cache, which spares a short run most of its compiling.
const { readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

const bundlePath = join(__dirname, '../dist/cli/main.cjs');
const cachePath = join(__dirname, '../dist/cli/main.cache');

function readIfThere(path, encoding) {
  try {
    return readFileSync(path, encoding);
  } catch {
    return undefined;
  }
}

const source = readIfThere(bundlePath, 'latin1');
if (source === undefined) {
  console.error('c64cpm: this checkout is not built yet: run "npm install"');
  process.exit(2);
}

// V8 ignores a cache that another version of Node has made.
const script = new Script(source, { filename: bundlePath, cachedData: readIfThere(cachePath) });
if (globalThis.c64cpmWritesCache) process.on('exit', () => writeFileSync(cachePath, script.createCachedData()));
script.runInThisContext()(require, bundlePath);
