import { type Medium, SECTOR_BYTES } from '../disk/medium.ts';
import { type BusDevice, LAST_BYTE, NO_BYTE } from './commodore-bus.ts';
import { type BufferChannel, type Channel, copyChannel } from './dos/channels.ts';
import { type DriveParts, runCommand } from './dos/commands.ts';
import { finishFile, openFile } from './dos/files.ts';
import { DISK_FULL, DOS_VERSION, DosStatus, DRIVE_NOT_READY, FILE_NOT_OPEN, NO_CHANNEL } from './dos/status.ts';
import { type DiskAccess, Unit } from './dos/unit.ts';

export type { DiskAccess };

const COMMAND_CHANNEL = 15;
const BUFFER_COUNT = 4;
/** Past the longest valid command, so that a longer one is still seen to be too long. */
const MAX_PENDING_COMMAND_LENGTH = 64;
const RETURN = 0x0d;
const STATUS_OK = '00, OK,00,00';

export interface DriveState {
  channels: (Channel | null)[];
  /** The sector buffers, one after another. They keep their bytes from one use to the next. */
  buffers: Uint8Array;
  pendingCommand: string;
  status: string;
  statusPosition: number;
}

/** A 1541 (one unit) or a 4040 (two), as its DOS looks from the bus. Its work is done at once. */
export class Drive implements BusDevice {
  onAccess?: (access: DiskAccess) => void;
  /** For the drive's pace, whoever else listens. */
  onWork?: (access: DiskAccess) => void;
  onCommand?: (text: string, status: string) => void;

  private readonly units: Unit[];
  private readonly dosVersion: string;
  private readonly buffers = new Uint8Array(BUFFER_COUNT * SECTOR_BYTES);
  private readonly eachBuffer = Array.from({ length: BUFFER_COUNT }, (_, number) =>
    this.buffers.subarray(number * SECTOR_BYTES, (number + 1) * SECTOR_BYTES),
  );
  private channels: (Channel | null)[] = new Array(COMMAND_CHANNEL).fill(null);
  private pendingCommand = '';
  private status = STATUS_OK;
  private statusPosition = 0;

  private readonly parts: DriveParts = {
    unit: (unitNumber) => {
      if (unitNumber >= this.units.length) throw new DosStatus(DRIVE_NOT_READY);
      return this.units[unitNumber];
    },
    bufferChannel: (channelNumber) => {
      const channel = this.channels[channelNumber];
      if (channel?.kind !== 'buffer') throw new DosStatus(NO_CHANNEL);
      return channel;
    },
    bufferOf: ({ bufferNumber }) => this.eachBuffer[bufferNumber],
    dropChannels: (unitNumber) =>
      this.dropChannels((channel) => channel.unitNumber === (unitNumber ?? channel.unitNumber)),
  };

  constructor(units: 1 | 2) {
    const report = (access: DiskAccess): void => {
      this.onWork?.(access);
      this.onAccess?.(access);
    };
    this.units = Array.from({ length: units }, (_, number) => new Unit(number, report));
    this.dosVersion = units === 1 ? 'CBM DOS V2.6 1541' : 'CBM DOS V2';
    this.reset();
  }

  /** Buffers stay open across a change of disk, but a half-written file must not land on the new one. */
  insert(unit: number, medium: Medium | undefined): void {
    const old = this.units[unit].medium;
    if (old && old !== medium) this.dropChannels((channel) => channel.kind === 'write' && channel.unitNumber === unit);
    this.units[unit].medium = medium;
  }

  mediumIn(unit: number): Medium | undefined {
    return this.units[unit]?.medium;
  }

  open(channelNumber: number, name: string): void {
    if (name === '') return;
    if (channelNumber === COMMAND_CHANNEL) {
      this.execute(name);
      return;
    }
    this.close(channelNumber);
    this.attempt(() => {
      if (name[0] === '#') {
        this.channels[channelNumber] = this.claimBuffer(Number.parseInt(name.slice(1), 10));
        return;
      }
      const { channel, fault } = openFile(this.parts.unit, channelNumber, withoutLineEnd(name));
      this.channels[channelNumber] = channel;
      if (fault) throw fault;
    });
  }

  /** Closing the command channel closes all the others. */
  close(channelNumber: number): void {
    if (channelNumber === COMMAND_CHANNEL) {
      for (let other = 0; other < COMMAND_CHANNEL; other++) this.close(other);
      return;
    }
    const channel = this.channels[channelNumber];
    this.channels[channelNumber] = null;
    if (channel?.kind === 'write') this.attempt(() => finishFile(this.parts.unit(channel.unitNumber), channel));
  }

  write(channelNumber: number, byte: number): void {
    if (channelNumber === COMMAND_CHANNEL) {
      if (this.pendingCommand.length < MAX_PENDING_COMMAND_LENGTH) this.pendingCommand += String.fromCharCode(byte);
      return;
    }
    const channel = this.channels[channelNumber];
    if (channel?.kind === 'buffer') {
      this.buffers[channel.bufferNumber * SECTOR_BYTES + channel.position] = byte;
      channel.position = (channel.position + 1) & 0xff;
      channel.fresh = false;
    } else if (channel?.kind === 'write') {
      // The one byte too many that is kept makes the close fail too.
      if (channel.data.length > channel.maxBytes) return;
      if (channel.data.push(byte) > channel.maxBytes) this.report(new DosStatus(DISK_FULL));
    } else if (this.status === STATUS_OK) {
      // An earlier error, such as the reason why the file did not open, says more.
      this.report(new DosStatus(FILE_NOT_OPEN));
    }
  }

  writeAtOnce(channelNumber: number, bytes: Uint8Array): boolean {
    if (channelNumber === COMMAND_CHANNEL) {
      const command = this.pendingCommand + Reflect.apply(String.fromCharCode, undefined, bytes);
      this.pendingCommand = command.slice(0, MAX_PENDING_COMMAND_LENGTH);
      return true;
    }
    const channel = this.channels[channelNumber];
    if (channel?.kind !== 'buffer' || channel.position + bytes.length > SECTOR_BYTES) return false;
    this.buffers.set(bytes, channel.bufferNumber * SECTOR_BYTES + channel.position);
    channel.position = (channel.position + bytes.length) & 0xff;
    channel.fresh = false;
    return true;
  }

  unlisten(channelNumber: number): void {
    if (channelNumber !== COMMAND_CHANNEL || this.pendingCommand === '') return;
    const command = this.pendingCommand;
    this.pendingCommand = '';
    this.execute(command);
  }

  peek(channelNumber: number): number {
    if (channelNumber === COMMAND_CHANNEL) {
      return this.statusPosition < this.status.length
        ? this.status.charCodeAt(this.statusPosition)
        : RETURN | LAST_BYTE;
    }
    const channel = this.channels[channelNumber];
    if (channel?.kind === 'buffer') {
      if (channel.fresh) return channel.bufferNumber | LAST_BYTE;
      const byte = this.buffers[channel.bufferNumber * SECTOR_BYTES + channel.position];
      return channel.position === channel.lastIndex ? byte | LAST_BYTE : byte;
    }
    if (channel?.kind !== 'read' || channel.position >= channel.data.length) return NO_BYTE;
    return channel.data[channel.position] | (channel.position === channel.data.length - 1 ? LAST_BYTE : 0);
  }

  upcoming(channelNumber: number): Uint8Array | undefined {
    const channel = this.channels[channelNumber];
    if (channelNumber === COMMAND_CHANNEL || channel?.kind !== 'buffer' || channel.fresh) return undefined;
    const { bufferNumber, position, lastIndex } = channel;
    const buffer = this.eachBuffer[bufferNumber];
    if (position > lastIndex) return undefined;
    return lastIndex - position === SECTOR_BYTES - 1 ? buffer : buffer.subarray(position, lastIndex + 1);
  }

  advance(channelNumber: number, count: number): void {
    if (channelNumber === COMMAND_CHANNEL) {
      if (++this.statusPosition > this.status.length) this.report(undefined);
      return;
    }
    const channel = this.channels[channelNumber];
    if (channel?.kind === 'read') channel.position += count;
    else if (channel?.kind === 'buffer' && !channel.fresh) channel.position = (channel.position + count) & 0xff;
  }

  reset(): void {
    this.channels.fill(null);
    this.buffers.fill(0);
    this.pendingCommand = '';
    this.report(new DosStatus(DOS_VERSION));
  }

  /** The media are not part of the state. */
  saveState(): DriveState {
    const { pendingCommand, status, statusPosition } = this;
    const channels = this.channels.map(copyChannel);
    return { channels, buffers: this.buffers.slice(), pendingCommand, status, statusPosition };
  }

  loadState(state: DriveState): void {
    this.channels = state.channels.map(copyChannel);
    this.buffers.set(state.buffers);
    this.pendingCommand = state.pendingCommand;
    this.status = state.status;
    this.statusPosition = state.statusPosition;
  }

  private execute(line: string): void {
    const command = withoutLineEnd(line);
    if (command === '') return;
    this.attempt(() => runCommand(this.parts, command));
    this.onCommand?.(command, this.status);
  }

  /** Runs a job and makes its outcome the status. */
  private attempt(job: () => void): void {
    try {
      job();
      this.report(undefined);
    } catch (error) {
      if (!(error instanceof DosStatus)) throw error;
      this.report(error);
    }
  }

  private report(outcome: DosStatus | undefined): void {
    this.status = outcome?.format(this.dosVersion) ?? STATUS_OK;
    this.statusPosition = 0;
  }

  /** The wanted buffer, or for NaN the highest free one. */
  private claimBuffer(wanted: number): BufferChannel {
    for (let bufferNumber = BUFFER_COUNT - 1; bufferNumber >= 0; bufferNumber--) {
      if (bufferNumber !== wanted && !Number.isNaN(wanted)) continue;
      if (this.channels.some((channel) => channel?.kind === 'buffer' && channel.bufferNumber === bufferNumber))
        continue;
      return { kind: 'buffer', unitNumber: 0, bufferNumber, position: 1, lastIndex: 0xff, fresh: true };
    }
    throw new DosStatus(NO_CHANNEL);
  }

  private dropChannels(isDropped: (channel: Channel) => boolean): void {
    this.channels = this.channels.map((channel) => (channel && isDropped(channel) ? null : channel));
  }
}

function withoutLineEnd(text: string): string {
  if (text.endsWith('\r')) return text.slice(0, -1);
  return text.endsWith('\r\n') ? text.slice(0, -2) : text;
}
