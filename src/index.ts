export { InputError } from './common/errors.ts';
export { RunError, Status } from './common/run-error.ts';
export { type AddressSpace, type Answer, boot, type Cpm, type KeyOptions } from './library/cpm.ts';
export type { BootOptions, DiskSource, Path, SerialStreams } from './library/options.ts';
export type { Registers } from './library/registers.ts';
export { type RunOptions, type RunResult, run } from './library/run/run.ts';
export type { GuestFile } from './session/drives/guest-files.ts';
export type { DriveLetter } from './session/options.ts';
export type { Counts } from './session/session.ts';
