/** A fault in what the user gave us: an option, a script or a file. The command line reports it with status 2. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
}
