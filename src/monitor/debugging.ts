export type { Debugging } from '../debug/debugging.ts';
