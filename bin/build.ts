import './generate.ts';
import { bundleCommand } from './build/command.ts';
import { buildLibrary } from './build/library.ts';
import { trainCommand } from './build/training.ts';

// These two need the generated sources, which a fresh checkout lacks until the imports above have run.
await import('../roms/build/main.ts');
await bundleCommand();
(await import('./build/head-starts.ts')).writeHeadStarts();
trainCommand();
buildLibrary();
