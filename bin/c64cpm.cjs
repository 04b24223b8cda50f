#!/usr/bin/env node
let loader;
try {
  loader = require('../dist/cli/loader.cjs');
} catch (error) {
  if (error.code !== 'MODULE_NOT_FOUND') throw error;
  console.error('c64cpm: this checkout is not built yet: run "npm install"');
  process.exit(2);
}
loader.start('main');
