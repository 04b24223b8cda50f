// Installs and builds whatever is missing or out of date. Stdin and stdout are left to the command that follows.
const { execSync } = require('node:child_process');
const { readdirSync, statSync } = require('node:fs');
const { join } = require('node:path');

const root = join(__dirname, '..');
const BUILT_LAST = 'dist/index.js';
const SOURCE_FOLDERS = ['bin', 'roms', 'src'];

function modifiedMs(path) {
  return statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

function npm(words, message) {
  console.error(message);
  try {
    execSync(`npm ${words}`, { cwd: root, stdio: ['ignore', 2, 2] });
  } catch {
    process.exit(2);
  }
}

function sources() {
  const paths = SOURCE_FOLDERS.flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name)),
  );
  return ['package.json', ...paths];
}

if (modifiedMs('node_modules/tsx/package.json') === 0) {
  npm('ci --include=dev --ignore-scripts --no-audit --no-fund', 'Installing packages...');
}
const builtMs = modifiedMs(BUILT_LAST);
if (sources().some((path) => modifiedMs(path) > builtMs)) npm('run --silent build', 'Building...');
