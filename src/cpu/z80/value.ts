export * from '../value.ts';
