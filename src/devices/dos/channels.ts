/** What a secondary address is open for. Channels are plain data, as they go into snapshots. */
export type Channel = BufferChannel | ReadChannel | WriteChannel;

/** One of the drive's sector buffers, opened as `#`. */
export interface BufferChannel {
  kind: 'buffer';
  unitNumber: number;
  bufferNumber: number;
  position: number;
  /** The byte at this index comes with EOI. */
  lastIndex: number;
  /** Until the buffer is used, a read gives its number. */
  fresh: boolean;
}

export interface ReadChannel {
  kind: 'read';
  unitNumber: number;
  data: Uint8Array;
  position: number;
}

/** A file is collected here, and reaches the disk whole when it is closed. */
export interface WriteChannel {
  kind: 'write';
  unitNumber: number;
  name: string;
  type: string;
  data: number[];
  /** What the disk had room for when the file was opened. */
  maxBytes: number;
}

export function copyChannel(channel: Channel | null): Channel | null {
  if (channel?.kind === 'read') return { ...channel, data: channel.data.slice() };
  if (channel?.kind === 'write') return { ...channel, data: channel.data.slice() };
  return channel && { ...channel };
}
