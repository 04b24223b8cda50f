export { TRACE_KINDS, type TraceKind } from '../debug/trace-kinds.ts';
