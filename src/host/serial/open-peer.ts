import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import { parsePeerAddress } from './address.ts';
import { forward, type Peer, type PeerEvents } from './peer.ts';
import { startPeer } from './process-peer.ts';
import { awaitPeer, callPeer, causeOf } from './socket-peer.ts';

interface Streams {
  input: AsyncIterable<Uint8Array | string>;
  output: { write(bytes: Uint8Array): unknown; on?(event: 'error', listener: () => void): unknown };
}

/** The streams stay the caller's, so they are left open. */
function streamPeer({ input, output }: Streams, events: PeerEvents): Peer {
  if (typeof input?.[Symbol.asyncIterator] !== 'function' || typeof output?.write !== 'function') {
    throw new InputError('serial must be a text such as "tcp:HOST:PORT", or { input, output } with a pair of streams');
  }
  // Iterating over a Node stream would destroy it at its end, and with it the other half of a socket.
  const readable = input as Partial<{ iterator(options: object): Streams['input'] }>;
  output.on?.('error', () => events.refused());
  forward(readable.iterator?.({ destroyOnReturn: false }) ?? input, events).then(
    () => events.ended(),
    (error) => events.ended(causeOf(error)),
  );
  return {
    isConnected: true,
    write(bytes) {
      const send = async (): Promise<unknown> => output.write(bytes);
      send().catch(() => events.refused());
    },
    close: async () => {},
  };
}

/** A call to a peer gives up after `mostMs`. */
export async function openPeer(source: string | Streams, events: PeerEvents, mostMs: number): Promise<Peer> {
  if (typeof source !== 'string') return streamPeer(source, events);
  const address = parsePeerAddress(source);
  try {
    if (address.kind === 'exec') return await startPeer(address.command, events);
    const { host, port } = address;
    return await (address.kind === 'tcp' ? callPeer(host, port, events, mostMs) : awaitPeer(host, port, events));
  } catch (cause) {
    throw new InputError(`cannot connect the user port to ${printable(source)}: ${causeOf(cause)}`, { cause });
  }
}
