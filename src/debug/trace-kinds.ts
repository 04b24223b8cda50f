export const TRACE_KINDS = ['bdos', 'bios', 'disk', 'cpu'] as const;
export type TraceKind = (typeof TRACE_KINDS)[number];
