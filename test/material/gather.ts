import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync } from 'node:zlib';

const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

function git(directory: string, ...words: string[]) {
  const options = { maxBuffer: 1 << 28, env: { ...process.env, GIT_TERMINAL_PROMPT: '0' } };
  const { status, stdout } = spawnSync('git', ['-C', directory, ...words], options);
  return status === 0 ? stdout : undefined;
}

function save(path: string, bytes: Uint8Array) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, bytes);
}

/** The file as it is now, or in the latest commit in which it had that checksum. */
function findFile(directory: string, { path, sha256: wanted }) {
  const at = (commit) =>
    [git(directory, 'show', `${commit}:${path}`)].find((bytes) => bytes && sha256(bytes) === wanted);
  const history = () => git(directory, 'rev-list', 'HEAD', '--', path)?.toString().match(/\w+/g) ?? [];
  return at('HEAD') ?? history().reduce((found, commit) => found ?? at(commit), undefined);
}

/** Git's own checksums vouch for a commit's files. Manuals are large, and no test reads them. */
function copyFolder(directory: string, { commit, only = [] }, target: string) {
  const listing = git(directory, 'ls-tree', '-rz', '--name-only', commit, '--', ...only)?.toString();
  if (!listing) return false;
  const staged = `${target}.part`;
  rmSync(staged, { recursive: true, force: true });
  mkdirSync(staged, { recursive: true });
  const names = listing.split('\0').filter((name) => name !== '' && !/\.pdf$/i.test(name));
  const env = { ...process.env, GIT_INDEX_FILE: `${staged}.index`, GIT_LITERAL_PATHSPECS: '1' };
  const words = [
    '-c',
    'core.autocrlf=false',
    `--work-tree=${staged}`,
    'restore',
    '--no-progress',
    `--source=${commit}`,
  ];
  const { status } = spawnSync('git', ['-C', directory, ...words, '--pathspec-from-file=-', '--pathspec-file-nul'], {
    env,
    input: names.join('\0'),
  });
  rmSync(`${staged}.index`, { force: true });
  if (status === 0) renameSync(staged, target);
  else rmSync(staged, { recursive: true });
  return status === 0;
}

/**
 * Fills `target`, an absolute path, and returns what could not be had. Without `local` git directories, each repository
 * is cloned from `host`, but only the files that are needed are transferred.
 */
export function gather({ files, folders }, target: string, { local, host, say }) {
  const clones = join(target, '.clones');
  const directoriesOf = (repository: string) => {
    const clone = join(clones, repository);
    if (local.length > 0) return local;
    if (!existsSync(clone)) {
      say(`getting ${repository}`);
      mkdirSync(clones, { recursive: true });
      git(clones, 'clone', '--bare', '--filter=blob:none', `${host}/${repository}`, clone);
    }
    return existsSync(clone) ? [clone] : [];
  };
  const missing: string[] = [];
  for (const [repository, named] of Object.entries(files)) {
    for (const [name, file] of Object.entries(named)) {
      const path = join(target, name);
      const held = existsSync(path) ? readFileSync(path) : undefined;
      const bytes =
        held && sha256(held) === file.sha256
          ? held
          : directoriesOf(repository).reduce((found, directory) => found ?? findFile(directory, file), undefined);
      if (!bytes) missing.push(`${name} (${repository})`);
      if (bytes && bytes !== held) save(path, bytes);
      if (bytes && name.endsWith('.gz')) save(path.slice(0, -'.gz'.length), gunzipSync(bytes));
    }
  }
  for (const [name, folder] of Object.entries(folders)) {
    const path = join(target, name);
    const isThere = existsSync(path) || directoriesOf(folder.repository).some((each) => copyFolder(each, folder, path));
    if (!isThere) missing.push(`${name}/ (${folder.repository})`);
  }
  rmSync(clones, { recursive: true, force: true });
  return missing;
}
