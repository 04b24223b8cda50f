import type { DiskAccess } from './dos/unit.ts';

// In milliseconds. They are fitted to what a true 1541 takes for each sector in VICE.
const TALK_BYTE_MS = 2.15;
const LISTEN_BYTE_MS = 1.5;
const COMMAND_BYTE_MS = 2.5;
/** The DOS takes a command apart before the head can work, and decodes the sector after. */
const BEFORE_JOB_MS = 15;
const AFTER_JOB_MS = 35;
const STEP_MS = 26;
const TURN_MS = 200;
const SPIN_UP_MS = 1000;
const MOTOR_RUN_ON_MS = 3200;
const FORMAT_MS = 72_000;
/** In turns: formatting leaves each track this far behind the one before. */
const TRACK_SKEW = 0.36;

const LAST_TRACK = 35;
const DIRECTORY_TRACK = 18;
/** Two devices with two units each. */
export const MECHANISM_COUNT = 4;

export interface PacedComputer {
  readonly cyclesPerSecond: number;
  readonly elapsedCycles: number;
  /** Keeps the 6510 waiting in its present access, as the RDY line does. */
  holdUntil(cycle: number): void;
}

export interface DrivePaceState {
  readyCycle: number;
  /** A motor stands from `stopCycle` on. */
  mechanisms: { track: number; stopCycle: number }[];
}

function sectorsOn(track: number): number {
  if (track <= 17) return 21;
  if (track <= 24) return 19;
  return track <= 30 ? 18 : 17;
}

/** The time that a 1541 would take. Work still happens at once, but the bus is then busy until `readyCycle`. */
export class DrivePace {
  readyCycle = 0;
  private mechanisms = Array.from({ length: MECHANISM_COUNT }, () => ({ track: DIRECTORY_TRACK, stopCycle: 0 }));
  private readonly cyclesPerMs: number;

  constructor(readonly computer: PacedComputer) {
    this.cyclesPerMs = computer.cyclesPerSecond / 1000;
  }

  /** The computer wants the bus. Gives the cycle at which it can have it. */
  claim(cycle: number): number {
    this.readyCycle = Math.max(this.readyCycle, cycle);
    return this.readyCycle;
  }

  talked(bytes: number): void {
    this.readyCycle += bytes * this.cycles(TALK_BYTE_MS);
  }

  listened(bytes: number): void {
    this.readyCycle += bytes * this.cycles(LISTEN_BYTE_MS);
  }

  commanded(): void {
    this.readyCycle += this.cycles(COMMAND_BYTE_MS);
  }

  /** `driveIndex` is 0 or 1. A disk that is larger than a 1541's has the rest of its tracks in the last one's place. */
  accessed(driveIndex: number, { unit, kind, track: wantedTrack, sector }: DiskAccess): void {
    const mechanism = this.mechanisms[2 * driveIndex + unit];
    const track = Math.min(wantedTrack, LAST_TRACK);
    let ms = this.readyCycle / this.cyclesPerMs + BEFORE_JOB_MS;
    if (this.readyCycle >= mechanism.stopCycle) ms += SPIN_UP_MS;
    ms += Math.abs(track - mechanism.track) * STEP_MS;

    const sectorMs = TURN_MS / sectorsOn(track);
    const passesAtMs = sector * sectorMs + track * TRACK_SKEW * TURN_MS;
    ms = passesAtMs + Math.ceil((ms - passesAtMs) / TURN_MS) * TURN_MS + sectorMs;
    // What is written is read back in the next turn.
    if (kind === 'write') ms += TURN_MS;
    if (kind === 'format') ms += FORMAT_MS;

    this.readyCycle = this.cycles(ms + AFTER_JOB_MS);
    mechanism.track = track;
    mechanism.stopCycle = this.readyCycle + this.cycles(MOTOR_RUN_ON_MS);
  }

  saveState(): DrivePaceState {
    return { readyCycle: this.readyCycle, mechanisms: this.mechanisms.map((mechanism) => ({ ...mechanism })) };
  }

  loadState(state: DrivePaceState): void {
    this.readyCycle = state.readyCycle;
    this.mechanisms = state.mechanisms.map((mechanism) => ({ ...mechanism }));
  }

  private cycles(ms: number): number {
    return Math.round(ms * this.cyclesPerMs);
  }
}

/** From now on the bus and its two drives take a 1541's time. */
export function paceDrives(
  { bus, devices }: { bus: { pace?: DrivePace }; devices: { onWork?(access: DiskAccess): void }[] },
  computer: PacedComputer,
): void {
  const pace = new DrivePace(computer);
  bus.pace = pace;
  for (const [index, drive] of devices.entries()) drive.onWork = (access) => pace.accessed(index, access);
}
