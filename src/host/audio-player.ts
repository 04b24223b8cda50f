import { type ChildProcess, spawn } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { type AudioOutput, sampleBytes } from './audio-file.ts';

/** PulseAudio's (which PipeWire serves too), ALSA's and SoX's, each reading bare samples from stdin. */
const playerCommands = (rate: number): string[] => [
  `paplay --raw --format=s16le --channels=1 --rate=${rate} --latency-msec=100`,
  `aplay -q -t raw -f S16_LE -c 1 -r ${rate} -B 100000`,
  `play -q -t raw -e signed -b 16 -L -c 1 -r ${rate} -`,
];

/** Silence goes first, as an idle terminal makes its sound only nine times a second. */
const CUSHION_SECONDS = 0.2;
/** Sound that would be heard later than this is dropped. */
const MOST_LAG_SECONDS = 1;

/** Plays through the first of the host's players that works. The machine never waits for it. */
export class Player implements AudioOutput {
  private readonly commands: string[];
  private child: ChildProcess | undefined;
  /** Settles when no player is left running. */
  private readonly ended: Promise<void>;
  private isClosing = false;
  /** The host time at which all that has been sent will have been played. */
  private playedAtSeconds = 0;

  constructor(
    private readonly samplesPerSecond: number,
    private readonly warn: (message: string) => void,
  ) {
    this.commands = playerCommands(samplesPerSecond);
    this.ended = this.tryPlayers();
  }

  write(samples: Int16Array): void {
    const nowSeconds = performance.now() / 1000;
    if (this.playedAtSeconds < nowSeconds) {
      this.playedAtSeconds = nowSeconds;
      this.send(new Int16Array(CUSHION_SECONDS * this.samplesPerSecond));
    }
    if (this.playedAtSeconds - nowSeconds < MOST_LAG_SECONDS) this.send(samples);
  }

  async close(): Promise<void> {
    this.isClosing = true;
    this.child?.stdin?.end();
    await Promise.race([this.ended, sleep(1500 * MOST_LAG_SECONDS, undefined, { ref: false })]);
    this.child?.kill('SIGKILL');
  }

  private send(samples: Int16Array): void {
    const input = this.child?.stdin;
    if (input && input.writableLength < this.samplesPerSecond) input.write(sampleBytes(samples));
    this.playedAtSeconds += samples.length / this.samplesPerSecond;
  }

  private async tryPlayers(): Promise<void> {
    const programs: string[] = [];
    for (const command of this.commands) {
      const [program, ...words] = command.split(' ');
      const child = spawn(program, words, { stdio: ['pipe', 'ignore', 'ignore'] });
      child.stdin.on('error', () => {});
      this.child = child;
      this.playedAtSeconds = 0;
      await new Promise((resolve) => child.on('error', resolve).on('exit', resolve));
      this.child = undefined;
      if (this.isClosing) return;
      programs.push(program);
    }
    this.warn(`no sound: none of ${programs.join(', ')} is installed and works`);
  }
}
