import { once } from 'node:events';
import { createServer } from 'node:net';
import { onTestFinished } from 'vitest';
import { extraProgram } from '../../src/host/firmware.ts';

export const ACK = 0x06;
export const NAK = 0x15;

export const receiveProgram = () => ({ 'RECEIVE.COM': extraProgram('RECEIVE.COM') });

/** RECEIVE's lines for `data`, without line ends. */
export function blocksOf(data: Uint8Array) {
  const blocks: string[] = [];
  for (let start = 0; start < data.length; start += 32) {
    const bytes = data.subarray(start, start + 32);
    const checksum = -bytes.reduce((sum, byte) => sum + byte, 0) & 0xff;
    blocks.push(`:${Buffer.from([32, ...bytes, checksum]).toString('hex')}`.toUpperCase());
  }
  return [...blocks, ':00'];
}

/** A server on loopback for the length of the test. Gives its address for `--serial`. */
export async function serve(onCall) {
  const sockets = [];
  const server = createServer({ allowHalfOpen: true }, (socket) => {
    socket.on('error', () => {});
    sockets.push(socket);
    onCall(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return { server, port: server.address().port, serial: `tcp:127.0.0.1:${server.address().port}` };
}
