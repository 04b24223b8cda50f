export const Status = {
  success: 0,
  checkFailed: 1,
  badInput: 2,
  cpmFailure: 3,
  machineStopped: 4,
  inputEnded: 5,
  limitReached: 124,
} as const;

/** A run cannot go on, or has failed. `status` is the exit status that the command line gives for it. */
export class RunError extends Error {
  override readonly name: string = 'RunError';

  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}
