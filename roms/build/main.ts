import { buildFirmware } from './firmware.ts';

buildFirmware();
