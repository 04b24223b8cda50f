import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Server, type Socket } from 'node:net';
import { printable } from '../../common/text.ts';
import { DELIVERY_MS, forward, type Peer, type PeerEvents, settlesWithin } from './peer.ts';

const CONNECT_MS = 10_000;
/** Long enough to hear that a peer which has gone refuses the last bytes. */
const FAREWELL_MS = 250;
/** A peer may stop sending and still listen. Single keys must not wait for more. */
const SOCKET_OPTIONS = { allowHalfOpen: true, noDelay: true };

const CAUSES: Record<string, string> = {
  EACCES: 'permission denied',
  EADDRINUSE: 'the port is in use',
  EADDRNOTAVAIL: "the address is not this host's",
  EAI_AGAIN: 'the name could not be looked up',
  ECONNREFUSED: 'nothing is listening there',
  ECONNRESET: 'the connection was reset',
  EHOSTUNREACH: 'the host cannot be reached',
  ENETUNREACH: 'the network cannot be reached',
  ENOTFOUND: 'there is no such host',
  EPIPE: 'the connection was closed',
  ETIMEDOUT: 'it does not answer',
};

export function causeOf(error: unknown): string {
  const { code = '', message = String(error) } = (error ?? {}) as Partial<NodeJS.ErrnoException>;
  return CAUSES[code] ?? printable(message);
}

class SocketPeer implements Peer {
  private socket: Socket | undefined;
  private closed: Promise<unknown> | undefined;
  private held: Uint8Array[] = [];

  constructor(
    private readonly events: PeerEvents,
    private readonly server?: Server,
  ) {}

  get isConnected(): boolean {
    return this.socket !== undefined;
  }

  adopt(socket: Socket): void {
    const { events } = this;
    this.socket = socket;
    this.closed = new Promise((resolve) => socket.once('close', resolve));
    socket.on('error', () => {
      if (socket.bytesWritten > 0) events.refused();
    });
    forward(socket.iterator({ destroyOnReturn: false }), events).then(
      () => events.ended(),
      (error) => events.ended(socket.readableEnded ? undefined : causeOf(error)),
    );
    for (const bytes of this.held.splice(0)) this.write(bytes);
  }

  write(bytes: Uint8Array): void {
    if (!this.socket) this.held.push(bytes);
    else if (this.socket.writable) this.socket.write(bytes);
    else this.events.refused();
  }

  async close(): Promise<void> {
    const { socket, closed } = this;
    this.server?.close();
    if (this.held.length > 0) this.events.refused();
    if (!socket || !closed) return;
    const delivered = new Promise<void>((resolve) => socket.end(resolve));
    if (!(await settlesWithin(Promise.race([delivered, closed]), DELIVERY_MS))) this.events.refused();
    await settlesWithin(closed, FAREWELL_MS);
    socket.destroy();
  }
}

export async function callPeer(host: string, port: number, events: PeerEvents, mostMs: number): Promise<Peer> {
  const socket = connect({ host, port, ...SOCKET_OPTIONS });
  const connected = once(socket, 'connect');
  if (!(await settlesWithin(connected, Math.min(mostMs, CONNECT_MS)))) socket.destroy(new Error(CAUSES.ETIMEDOUT));
  await connected;
  const peer = new SocketPeer(events);
  peer.adopt(socket);
  return peer;
}

/** Resolves as soon as the port is open. The first caller becomes the peer, and the port is closed behind it. */
export async function awaitPeer(host: string, port: number, events: PeerEvents): Promise<Peer> {
  const server = createServer(SOCKET_OPTIONS);
  const peer = new SocketPeer(events, server);
  server.on('connection', (socket) => {
    if (peer.isConnected) return void socket.destroy();
    server.close();
    peer.adopt(socket);
  });
  await once(server.listen(port, host), 'listening');
  server.on('error', (error) => events.ended(causeOf(error)));
  if (port === 0)
    events.notice(`the user port listens on ${printable(host)}:${(server.address() as AddressInfo).port}`);
  return peer;
}
