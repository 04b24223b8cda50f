import { Recorder, SAMPLES_PER_SECOND } from '../../chips/sid/recorder.ts';
import { InputError } from '../../common/errors.ts';
import { type AudioOutput, WavFile } from '../../host/audio-file.ts';
import { Player } from '../../host/audio-player.ts';
import type { Attachment, Driver } from '../../session/driver.ts';
import type { MachineOptions } from '../equipment.ts';

function openOutput({ pacer }: Driver, { audio = '', onWarning = () => {} }: MachineOptions): AudioOutput {
  if (audio !== 'play') return new WavFile(audio, SAMPLES_PER_SECOND, onWarning);
  if (pacer.speed !== 1)
    throw new InputError('--audio play needs --speed real; at any speed, --audio FILE.wav records');
  const player = new Player(SAMPLES_PER_SECOND, onWarning);
  // The terminal's menu can change the speed, and at any other there is only noise to hear.
  return { write: (samples) => pacer.speed === 1 && player.write(samples), close: () => player.close() };
}

/** Records or plays the SID, from now until the machine is closed. */
export function attach(driver: Driver, options: MachineOptions): Attachment {
  const { machine } = driver.session;
  const { sid } = machine.io;
  const output = openOutput(driver, options);
  const recorder = new Recorder(sid.saveState(), machine.elapsedCycles, machine.cyclesPerSecond, (samples) =>
    output.write(samples),
  );
  sid.listener = recorder;
  const record = (): void => recorder.recordUntil(machine.elapsedCycles);
  return {
    turnEnded: record,
    async close(): Promise<void> {
      sid.listener = undefined;
      try {
        record();
      } finally {
        await output.close();
      }
    },
  };
}
