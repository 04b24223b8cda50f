// Loads the parts of the bundled command, from V8's code cache where there is one. It is a bundle of its own.
import { readFileSync } from 'node:fs';
import { Script } from 'node:vm';
import { Cache, userCacheFolder } from '../../host/cache.ts';
import { V8_VERSION } from './flags.ts';

/** What the loader hands to an entry's `start`. */
export interface Startup {
  cache: Cache;
  /** Begins the name of each cache entry. */
  engineTag: string;
  /** Changes with any of the command's code. */
  buildTag: string;
}

type Part = (module: { exports: unknown }, require: (name: string) => unknown, path: string, folder: string) => void;

/** The file of each entry, which the build fills in. A file's name holds a hash of its content. */
declare const ENTRIES: Record<'main' | 'worker', string>;
/** Set while the build runs the command to fill the cache. */
declare const c64cpmTrains: true | undefined;

/** A smaller part compiles sooner than its cache is found. */
const SMALLEST_CACHED_BYTES = 4000;
/** V8's cached data begins with a magic number and hashes of its version, the source and its flags. */
const HEADER_BYTES = 16;
const FLAGS_HASH_OFFSET = 12;

function emptyCachedData(): Buffer {
  return new Script('').createCachedData();
}

/** An entry's name holds the flags that the process began with. The one that flags.ts sets later does not touch bytecode. */
function withPresentFlags(cachedData: Buffer): Buffer {
  emptyCachedData().copy(cachedData, FLAGS_HASH_OFFSET, FLAGS_HASH_OFFSET, HEADER_BYTES);
  return cachedData;
}

function engineTag(): string {
  const header = emptyCachedData().toString('hex', 0, HEADER_BYTES);
  return `${process.version}-${process.arch}-${process.platform}-${header}`;
}

const startup: Startup = {
  cache: new Cache(`${__dirname}/cache`, userCacheFolder()),
  engineTag: V8_VERSION === 0 ? '' : engineTag(),
  buildTag: ENTRIES.main,
};
const modules = new Map<string, { exports: unknown }>();

function compile(file: string, filename: string): Script {
  const { cache } = startup;
  const source = readFileSync(filename, 'latin1');
  if (V8_VERSION === 0 || source.length < SMALLEST_CACHED_BYTES) return new Script(source, { filename });
  const name = `${startup.engineTag}-${file}`;
  const cached = cache.find(name, (data) => new Script(source, { filename, cachedData: withPresentFlags(data) }));
  const script = cached ?? new Script(source, { filename });
  if (cached?.cachedDataRejected === false && typeof c64cpmTrains === 'undefined') return script;
  // The cache holds the functions that have run, so only a machine's run makes a good one.
  process.on('exit', (status) => {
    if (status === 0 && /^(boot|run)$/.test(process.argv[2])) cache.store(name, () => script.createCachedData());
  });
  return script;
}

function load(name: string): unknown {
  if (!name.startsWith('./')) return require(name);
  const file = name.slice(2);
  let module = modules.get(file);
  if (!module) {
    module = { exports: {} };
    modules.set(file, module);
    const path = `${__dirname}/${file}`;
    (compile(file, path).runInThisContext() as Part)(module, load, path, __dirname);
  }
  return module.exports;
}

export function start(entry: keyof typeof ENTRIES): void {
  (load(`./${ENTRIES[entry]}`) as { start?(startup: Startup): void }).start?.(startup);
}
