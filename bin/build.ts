import './generate.ts';
import '../roms/build/main.ts';
import { bundleCommand } from './build/command.ts';
import { buildLibrary } from './build/library.ts';
import { trainCommand } from './build/training.ts';

await bundleCommand();
trainCommand();
buildLibrary();
