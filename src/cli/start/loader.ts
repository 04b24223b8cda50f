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

/** An entry holds the functions that have run, so only a machine's run makes a good one. Other commands use boot's. */
const COMMAND = process.argv[2] === 'run' ? 'run' : 'boot';

function presentHeader(): Buffer {
  return new Script('').createCachedData().subarray(0, HEADER_BYTES);
}

/** An entry's name holds the flags that the process began with. Those that flags.ts sets later do not touch bytecode. */
function withPresentFlags(cachedData: Buffer): Buffer {
  (hasStarted ? presentHeader() : firstHeader)?.copy(cachedData, FLAGS_HASH_OFFSET, FLAGS_HASH_OFFSET);
  return cachedData;
}

let hasStarted = false;
const firstHeader = V8_VERSION === 0 ? undefined : presentHeader();
const startup: Startup = {
  cache: new Cache(`${__dirname}/cache`, userCacheFolder()),
  engineTag: `${process.version}-${process.arch}-${process.platform}-${firstHeader?.toString('hex')}`,
  buildTag: ENTRIES.main,
};
const modules = new Map<string, { exports: unknown }>();

function compile(file: string, filename: string): Script {
  const { cache } = startup;
  const source = readFileSync(filename, 'latin1');
  if (V8_VERSION === 0 || source.length < SMALLEST_CACHED_BYTES) return new Script(source, { filename });
  const name = `${startup.engineTag}-${COMMAND}-${file}`;
  const cached = cache.find(name, (data) => new Script(source, { filename, cachedData: withPresentFlags(data) }));
  const script = cached ?? new Script(source, { filename });
  if (cached?.cachedDataRejected === false && typeof c64cpmTrains === 'undefined') return script;
  process.on('exit', (status) => {
    if (status === 0 && process.argv[2] === COMMAND) cache.store(name, () => script.createCachedData());
  });
  return script;
}

function load(name: string): unknown {
  if (!name.startsWith('./')) return process.getBuiltinModule?.(name) ?? require(name);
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
  const part = load(`./${ENTRIES[entry]}`) as { start?(startup: Startup): void };
  hasStarted = true;
  part.start?.(startup);
}
