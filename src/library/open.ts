import { transcriptText } from '../console/transcript.ts';
import { hostClock } from '../host/clock.ts';
import { loadImageExtras } from '../host/image-extras.ts';
import { prepareImages } from '../host/image-mount.ts';
import { type Attachment, Driver } from '../session/driver.ts';
import { type MachineOptions, newSession } from './equipment.ts';

interface Feature {
  /** Any of these asks for it. */
  options: (keyof MachineOptions)[];
  load(): Promise<{ attach(driver: Driver, options: MachineOptions): Attachment | Promise<Attachment> }>;
}

/** Each is loaded only when it is asked for. */
const FEATURES: Feature[] = [
  { options: ['serial', 'serialIn', 'serialOut'], load: () => import('./attachments/serial.ts') },
  { options: ['audio'], load: () => import('./attachments/audio.ts') },
  { options: ['debugCart'], load: () => import('./attachments/debug-cart.ts') },
  // Last, for it runs the machine up to the prompt.
  { options: ['prg'], load: () => import('./attachments/prg.ts') },
];

/** A machine at power-on, or as a snapshot has it, with all that the options plug into it. It has not run yet. */
export async function openMachine(options: MachineOptions): Promise<Driver> {
  const { state, onOutput } = options;
  await (state === undefined ? prepareImages(Object.values(options.drives ?? {})) : loadImageExtras());
  const session =
    state === undefined ? newSession(options) : (await import('./snapshot.ts')).resumeSnapshot(state, options);
  const driver = new Driver(session, hostClock);
  if (onOutput) {
    session.output.listen((bytes, source) => {
      const text = source === 'loader' ? '' : transcriptText(bytes);
      if (text !== '') onOutput(text);
    });
  }
  try {
    for (const { options: names, load } of FEATURES) {
      if (names.some((name) => options[name] !== undefined && options[name] !== false))
        driver.attachments.push(await (await load()).attach(driver, options));
    }
  } catch (error) {
    await driver.close();
    throw error;
  }
  return driver;
}
