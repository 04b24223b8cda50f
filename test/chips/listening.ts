export const RATE = 44_100;

/** The root of the mean square. */
export const loudness = (samples: number[]) =>
  Math.sqrt(samples.reduce((sum, sample) => sum + sample * sample, 0) / samples.length);

/** The size of the sine wave of one frequency in the samples. */
export function amplitudeAt(samples: number[], hertz: number) {
  const part = (wave: (angle: number) => number) =>
    samples.reduce((sum, sample, index) => sum + sample * wave((2 * Math.PI * hertz * index) / RATE), 0);
  return (2 * Math.hypot(part(Math.sin), part(Math.cos))) / samples.length;
}

/** The pitch of each stretch of sound between silences, from how often it rises through zero. */
export function notesIn(samples: number[]) {
  const notes: number[][] = [];
  let lastRise = -Infinity;
  let wasLow = false;
  samples.forEach((sample, index) => {
    if (sample < -2000) wasLow = true;
    if (!wasLow || sample < 0) return;
    if (index - lastRise > RATE / 50) notes.push([]);
    notes.at(-1)?.push(index);
    [wasLow, lastRise] = [false, index];
  });
  return notes.map((rises) => (RATE * (rises.length - 1)) / (rises[rises.length - 1] - rises[0]));
}
