import type { Layout } from './layout.ts';
import { type SystemGuardState, unguarded } from './system-guard.ts';

/** `loader` is a warm boot's row of asterisks; `system` is the sign-on, the CCP and the echo of commands. */
export type OutputSource = 'loader' | 'system' | 'program';

/** What is known of the loaded CP/M. */
export interface CpmWatcherState {
  layout: Layout | null;
  isOurs: boolean;
  guard: SystemGuardState;
  /** The CCP as it was loaded, to tell it from a program that has taken its place. */
  pristineCcp: Uint8Array;
  phase: 'signOn' | 'warmBoot' | 'ccp' | 'program';
  /** The console's current line, or its start. */
  line: string;
  /** The buffer of the BDOS's line input, while that is the last call. */
  lineBuffer: number | null;
  showsFile: boolean;
  /** The BIOS's console input has been called since the last output. */
  askedForKey: boolean;
  returnCode: number;
  bdosError: 'none' | 'printing' | 'reported';
  /** Where the CCP goes on when the program returns. A program that ends by jumping to the BDOS leaves it this. */
  programReturn: number;
  patchedOutput: number;
  /** The character that a patch was last given, which it may pass on to the BIOS's own routine. */
  patchedCharacter: number | null;
  /** Where in the BIOS the last character of its own messages came from. */
  biosPrinter: number;
}

export function noSystem(): CpmWatcherState {
  return {
    layout: null,
    isOurs: false,
    guard: unguarded(),
    pristineCcp: new Uint8Array(),
    phase: 'signOn',
    line: '',
    lineBuffer: null,
    showsFile: false,
    askedForKey: false,
    returnCode: 0,
    bdosError: 'none',
    programReturn: 0,
    patchedOutput: 0,
    patchedCharacter: null,
    biosPrinter: 0,
  };
}
