export interface VideoStandard {
  readonly cyclesPerSecond: number;
  readonly cyclesPerLine: number;
  readonly linesPerFrame: number;
  /** The mains frequency, which drives the CIAs' time-of-day clocks. */
  readonly mainsHertz: number;
}

export const VIDEO_STANDARDS: Readonly<Record<'ntsc' | 'pal', VideoStandard>> = {
  ntsc: { cyclesPerSecond: 1_022_727, cyclesPerLine: 65, linesPerFrame: 263, mainsHertz: 60 },
  pal: { cyclesPerSecond: 985_248, cyclesPerLine: 63, linesPerFrame: 312, mainsHertz: 50 },
};
