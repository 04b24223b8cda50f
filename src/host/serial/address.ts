import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';

export type PeerAddress = { kind: 'tcp' | 'listen'; host: string; port: number } | { kind: 'exec'; command: string };

const LOOPBACK = '127.0.0.1';
const HIGHEST_PORT = 65535;
/** An IPv6 address stands in brackets. */
const SOCKET = /^(tcp|listen):(?:(?:\[([^\]]+)\]|([^:[\]]+)):)?(\d+)$/;

export function parsePeerAddress(text: string): PeerAddress {
  const command = /^exec:(.*\S.*)$/s.exec(text)?.[1];
  if (command !== undefined) return { kind: 'exec', command };
  const [, kind, bracketed, plain, digits] = SOCKET.exec(text) ?? [];
  const host = bracketed ?? plain ?? (kind === 'listen' ? LOOPBACK : undefined);
  if (host === undefined) {
    throw new InputError(`--serial takes tcp:HOST:PORT, listen:[HOST:]PORT or exec:COMMAND, not "${printable(text)}"`);
  }
  const port = Number(digits);
  if (port > HIGHEST_PORT || (port === 0 && kind === 'tcp')) {
    throw new InputError(`--serial ${printable(text)}: a port is a number from 1 to ${HIGHEST_PORT}`);
  }
  return { kind: kind === 'tcp' ? 'tcp' : 'listen', host, port };
}
