/** A snapshot's content before it has been validated. */
// biome-ignore lint/suspicious/noExplicitAny: an old format has no types, and the result is validated
type Unchecked = any;

function keyboardOfFormat1({ progress, typist, detector }: Unchecked, underKernal: boolean): Unchecked {
  const { waiting, openScan, lastScanTStates, waitedTStates, waitingSinceTStates } = progress;
  return {
    wait: waiting ? 'seen' : 'none',
    lastScanTStates,
    lastLookTStates: lastScanTStates,
    firstLookTStates: null,
    plan: {
      calmSinceTStates: detector.quietSinceTStates,
      dueTStates: lastScanTStates,
      sample: null,
      familiarLines: detector.familiarLines,
    },
    openScan: openScan ? (underKernal ? 'kernal' : 'mailbox') : null,
    queue: { keys: typist.queue, urgentKeys: typist.urgentKeys },
    held: { ...typist.fingers, forKernal: false },
    clock: { waitedTStates, waitingSinceTStates },
    detector,
  };
}

/** Format 2 gave each part of the session a state of its own. New fields within a part have defaults in its schema. */
function fromFormat1({ state, ...rest }: Unchecked): Unchecked {
  const { progress, input, terminal, ...parts } = state;
  return {
    ...rest,
    state: {
      ...parts,
      watchdog: { booting: progress.booting, giveUpAtCycles: progress.giveUpAtCycles },
      failures: progress.failures,
      input: keyboardOfFormat1(input, parts.native.active),
      terminal: terminal && { screen: terminal, answers: progress.terminalAnswers },
    },
  };
}

/** The one at index N makes format N + 2 of format N + 1. */
const MIGRATIONS = [fromFormat1];

export const SNAPSHOT_FORMAT = MIGRATIONS.length + 1;

/** Throws TypeError if the content is not of its format. */
export function migrated(content: unknown, format: number): unknown {
  return MIGRATIONS.slice(format - 1).reduce((older, migrate) => migrate(older), content);
}
