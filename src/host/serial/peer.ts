/** What a live peer tells the machine. */
export interface PeerEvents {
  /** Resolves when there is room for more. */
  received(bytes: Uint8Array): Promise<void>;
  /** Nothing more will come. `fault` says why, unless the peer finished in good order. */
  ended(fault?: string): void;
  /** Something that the C64 sent has not arrived. */
  refused(): void;
  notice(message: string): void;
}

/** The other end of the user port's line. */
export interface Peer {
  /** False while it has yet to call. What is written until then is kept for it. */
  readonly isConnected: boolean;
  write(bytes: Uint8Array): void;
  /** Lets it take what has been written, and hangs up. */
  close(): Promise<void>;
}

/** How long a peer may take over what was written last. */
export const DELIVERY_MS = 10_000;

/** Passes on all that a stream gives. Rejects if the stream does. */
export async function forward(input: AsyncIterable<Uint8Array | string>, events: PeerEvents): Promise<void> {
  // The copy keeps the bytes safe from a source that uses its buffer again.
  for await (const chunk of input) await events.received(Buffer.from(chunk));
}

/** Whether the promise settles within the time. */
export async function settlesWithin(promise: Promise<unknown>, ms: number): Promise<boolean> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<boolean>((resolve) => {
    timer = setTimeout(resolve, ms, false);
  });
  const settled = (): boolean => true;
  return Promise.race([promise.then(settled, settled), late]).finally(() => clearTimeout(timer));
}
