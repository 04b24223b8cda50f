import './generate.ts';
import '../roms/build/main.ts';
import { bundleCommand } from './build/command.ts';
import { buildLibrary } from './build/library.ts';
import { trainCommand } from './build/training.ts';

await bundleCommand();
// It needs the generated sources, which a fresh checkout lacks until the imports above have run.
(await import('./build/head-starts.ts')).writeHeadStarts();
trainCommand();
buildLibrary();
