import { InputError } from '../../../common/errors.ts';
import { printable } from '../../../common/text.ts';
import { openPeer } from '../../../host/serial/open-peer.ts';
import type { Peer, PeerEvents } from '../../../host/serial/peer.ts';
import type { Driver } from '../../../session/driver.ts';
import type { SerialStreams } from '../../options.ts';
import type { WatchedLine } from './watched-line.ts';

/** Past this, the peer has to wait for the guest. */
const MOST_BACKLOG_BYTES = 1 << 16;
/** A fiftieth of a second: by so much the machine may overrun the moment at which it begins to wait. */
const STRIDE_CYCLES = 20_000;

/** Joins the line to a peer that lives in the host's time. */
export class LiveLink implements PeerEvents {
  private peer: Peer | undefined;
  private readonly title: string;
  private resumeReading: (() => void) | undefined;
  private hasReceived = false;
  private hasWritten = false;
  private hasRefused = false;
  private fault: InputError | undefined;
  private hasEndedRun = false;
  private state: 'open' | 'closing' | 'closed' = 'open';

  constructor(
    private readonly driver: Driver,
    private readonly line: WatchedLine,
    private readonly source: string | SerialStreams,
  ) {
    this.title = typeof source === 'string' ? `the serial peer ${printable(source)}` : 'the serial peer';
  }

  async open(): Promise<void> {
    const { driver, line } = this;
    const peer = await openPeer(this.source, this, (driver.session.options.timeout ?? Infinity) * 1000);
    this.peer = peer;
    line.onCarrierLost = () => this.inputRanOut();
    driver.pacer.awaitsPeer = () => line.awaitsInput || (this.hasWritten && !peer.isConnected);
    driver.pacer.strideCycles = STRIDE_CYCLES;
  }

  /** Between the machine's turns, with what it has sent. */
  exchange(bytes: Uint8Array): void {
    if (bytes.length > 0) {
      this.hasWritten = true;
      this.peer?.write(bytes);
    }
    if (this.line.backlog < MOST_BACKLOG_BYTES) this.resumeReading?.();
  }

  /** Throws if the peer has failed, as what the guest got from it may then be incomplete. */
  async close(): Promise<void> {
    this.state = 'closing';
    this.resumeReading?.();
    await this.peer?.close();
    this.state = 'closed';
    if (this.hasEndedRun) return;
    if (this.fault) throw this.fault;
    if (this.hasRefused && this.hasWritten) this.notice(`${this.title} has not taken all that was sent to it`);
  }

  async received(bytes: Uint8Array): Promise<void> {
    const { line } = this;
    // A caller's stream may never end.
    if (this.state === 'closed') throw new Error('the machine has been closed');
    if (this.state === 'closing') return new Promise((resolve) => setImmediate(resolve));
    this.hasReceived = true;
    line.supply(bytes);
    line.notify();
    if (line.backlog < MOST_BACKLOG_BYTES) return;
    await new Promise<void>((resolve) => {
      this.resumeReading = resolve;
    });
  }

  ended(fault?: string): void {
    if (fault !== undefined) this.fault ??= new InputError(`${this.title} failed: ${fault}`);
    if (this.state !== 'open') return;
    this.line.endInput();
    this.line.notify();
  }

  refused(): void {
    this.hasRefused = true;
  }

  notice(message: string): void {
    this.driver.session.options.onWarning?.(message);
  }

  /** A peer that fails before its first byte was never there, so the guest is not left to work with an empty input. */
  private inputRanOut(): void {
    if (this.fault && !this.hasReceived) {
      this.hasEndedRun = true;
      this.driver.session.end(this.fault);
    } else this.notice(`${this.title} has gone; the input ends here`);
  }
}
