import { type HostKey, InputDecoder } from './input-decoder.ts';

/** The user's keys in the order of their coming, and the one place where the front end sleeps. */
export class Inbox {
  private keys: HostKey[] = [];
  private position = 0;
  private readonly decoder = new InputDecoder((key) => this.keys.push(key));
  private giveUpTimer: NodeJS.Timeout | undefined;
  private failure: { error: unknown } | undefined;
  private wake: () => void = () => {};

  receive(bytes: Buffer): void {
    clearTimeout(this.giveUpTimer);
    this.giveUpTimer = undefined;
    this.decoder.write(bytes);
    const { patienceMs } = this.decoder;
    if (patienceMs !== undefined) this.giveUpAfter(patienceMs);
    this.wake();
  }

  /** Makes every `sleep`, from the present one on, throw `error`. */
  fail(error: unknown): void {
    this.failure ??= { error };
    this.wake();
  }

  take(): HostKey | undefined {
    if (this.position < this.keys.length) return this.keys[this.position++];
    this.keys = [];
    this.position = 0;
    return undefined;
  }

  /** Lasts until bytes come, or for `ms` at most. Even at 0 the event loop gets a turn. */
  async sleep(ms: number): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.wake = resolve;
      if (ms < 1 || this.failure || this.position < this.keys.length) setImmediate(resolve);
      else if (ms < Infinity) timer = setTimeout(resolve, ms);
    });
    clearTimeout(timer);
    if (this.failure) throw this.failure.error;
  }

  /** Timers fire before input is read, so after a long turn the rest of a sequence may lie there unread. */
  private giveUpAfter(ms: number): void {
    const giveUp = (): void => {
      if (this.giveUpTimer !== timer) return;
      this.decoder.giveUp();
      this.wake();
    };
    const timer = setTimeout(() => setImmediate(giveUp), ms).unref();
    this.giveUpTimer = timer;
  }
}
