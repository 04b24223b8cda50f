/** The host's time. It paces and limits a run, and never changes a result. */
export interface HostClock {
  nowMs(): number;
  /** Calls `wake` after `ms`, or for 0 once the host has seen to its other work. Returns a function that cancels it. */
  setAlarm(ms: number, wake: () => void): () => void;
  /** Whether `text` holds `pattern`, or undefined if the search takes more than `ms`. */
  search(text: string, pattern: RegExp, ms: number): boolean | undefined;
}
