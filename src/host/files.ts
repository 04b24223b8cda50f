export * from './files/errors.ts';
export * from './files/read.ts';
export * from './files/staged-file.ts';
export * from './files/status.ts';
export * from './files/write.ts';
