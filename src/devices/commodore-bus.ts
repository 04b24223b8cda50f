import type { DrivePace, DrivePaceState } from './drive-pace.ts';

/** Added to the last byte that a talker has to give (EOI). */
export const LAST_BYTE = 0x100;
/** In place of a byte, from a talker that has none. */
export const NO_BYTE = -1;

/** A drive or printer. A channel is a secondary address, from 0 to 15. */
export interface BusDevice {
  open(channel: number, name: string): void;
  close(channel: number): void;
  write(channel: number, byte: number): void;
  /** Takes the bytes as `write` would and gives true, if it has a quicker way. */
  writeAtOnce?(channel: number, bytes: Uint8Array): boolean;
  /** The computer has stopped sending to the channel. */
  unlisten(channel: number): void;
  /** The next byte, perhaps with LAST_BYTE added, or NO_BYTE. */
  peek(channel: number): number;
  /** The bytes that `peek` will give, up to and with the last byte, if they are at hand and at most 256. */
  upcoming?(channel: number): Uint8Array | undefined;
  /** The computer has taken the byte that `peek` gave, or some that `upcoming` gave. */
  advance(channel: number, count: number): void;
  reset(): void;
}

/** Bits of `status`, laid out as in the KERNAL's ST. */
export const NOTHING_TO_READ = 0x42;
export const END_OF_DATA = 0x40;
export const DEVICE_NOT_PRESENT = 0x80;

export const LISTEN = 0x20;
export const UNLISTEN = 0x3f;
export const TALK = 0x40;
export const UNTALK = 0x5f;
export const SECONDARY = 0x60;
export const CLOSE = 0xe0;
export const OPEN = 0xf0;

const MAX_NAME_LENGTH = 255;
const RETURN = 0x0d;

export type BusRole = 'none' | 'listener' | 'talker';

export interface CommodoreBusState {
  role: BusRole;
  deviceNumber: number;
  channel: number;
  openingName: string | null;
  status: number;
  pace?: DrivePaceState;
}

/** The Commodore bus byte by byte. The computer is always one end of a transfer, so one device is addressed at a time. */
export class CommodoreBus {
  /** Without it, the devices take no time. */
  pace: DrivePace | undefined;
  private statusCell: Int32Array = new Int32Array(1);
  private readonly devices: (BusDevice | undefined)[] = [];
  private listener: BusDevice | undefined;
  private talker: BusDevice | undefined;
  private deviceNumber = 0;
  private channel = 0;
  /** The file name so far, between OPEN and UNLISTEN. */
  private openingName: string | null = null;

  attach(deviceNumber: number, device: BusDevice): void {
    this.devices[deviceNumber] = device;
  }

  /** The result of the last command, send or receive. */
  get status(): number {
    return this.statusCell[0];
  }

  /** The KERNAL reads the status after every byte, which is quicker where the 6510 has it at hand. */
  keepStatusIn(cell: Int32Array): void {
    cell[0] = this.status;
    this.statusCell = cell;
  }

  /** What the addressed device does; 'none' also if it is absent. */
  get role(): BusRole {
    if (this.listener) return 'listener';
    return this.talker ? 'talker' : 'none';
  }

  /** A byte sent under ATN. */
  command(byte: number): void {
    this.pace?.commanded();
    if (byte >= SECONDARY) this.selectChannel(byte);
    else if (byte >= LISTEN) this.address(byte);
    const present = byte === UNLISTEN || byte === UNTALK || this.role !== 'none';
    this.statusCell[0] = present ? 0 : DEVICE_NOT_PRESENT;
  }

  send(byte: number): void {
    if (!this.listener) {
      this.statusCell[0] = DEVICE_NOT_PRESENT;
      return;
    }
    this.statusCell[0] = 0;
    this.pace?.listened(1);
    if (this.openingName === null) this.listener.write(this.channel, byte);
    else if (this.openingName.length < MAX_NAME_LENGTH) this.openingName += String.fromCharCode(byte);
  }

  /** For after a byte that was sent with status 0. */
  sendMore(bytes: Uint8Array): void {
    const isTaken = this.openingName === null && this.listener?.writeAtOnce?.(this.channel, bytes);
    if (isTaken) this.pace?.listened(bytes.length);
    else for (let index = 0; index < bytes.length; index++) this.send(bytes[index]);
  }

  /** The talker's next byte, or RETURN if it has none. */
  receive(): number {
    const offered = this.talker ? this.talker.peek(this.channel) : NO_BYTE;
    if (offered === NO_BYTE) {
      this.statusCell[0] = NOTHING_TO_READ;
      return RETURN;
    }
    this.skip(1);
    this.statusCell[0] = offered & LAST_BYTE ? END_OF_DATA : 0;
    return offered & 0xff;
  }

  /** The TALK and the secondary address of the channel that is addressed. */
  get talkAddress(): number {
    return ((TALK | this.deviceNumber) << 8) | SECONDARY | this.channel;
  }

  /** What a channel has to give, given its `talkAddress`. */
  upcoming(address: number): Uint8Array | undefined {
    return this.devices[(address >> 8) - TALK]?.upcoming?.(address & 0x0f);
  }

  skip(count: number): void {
    this.pace?.talked(count);
    this.talker?.advance(this.channel, count);
  }

  /** What the talker offers, as `BusDevice.peek` gives it. */
  peek(): number {
    return this.talker ? this.talker.peek(this.channel) : NO_BYTE;
  }

  /** The reset line, which reaches every device. */
  reset(): void {
    this.loadState({ role: 'none', deviceNumber: 0, channel: 0, openingName: null, status: 0 });
    for (const device of this.devices) device?.reset();
  }

  saveState(): CommodoreBusState {
    const { role, deviceNumber, channel, openingName, status } = this;
    return { role, deviceNumber, channel, openingName, status, ...(this.pace && { pace: this.pace.saveState() }) };
  }

  loadState(state: CommodoreBusState): void {
    this.assignRole(state.role, state.deviceNumber);
    this.channel = state.channel;
    this.openingName = state.openingName;
    this.statusCell[0] = state.status;
    if (state.pace) this.pace?.loadState(state.pace);
  }

  /** No device has number 31, so UNLISTEN and UNTALK leave none addressed. */
  private address(byte: number): void {
    if (this.openingName === null) this.listener?.unlisten(this.channel);
    else this.listener?.open(this.channel, this.openingName);
    this.openingName = null;
    this.channel = 0;
    this.assignRole(byte < TALK ? 'listener' : 'talker', byte & 0x1f);
  }

  private assignRole(role: BusRole, deviceNumber: number): void {
    this.deviceNumber = deviceNumber;
    this.listener = role === 'listener' ? this.devices[deviceNumber] : undefined;
    this.talker = role === 'talker' ? this.devices[deviceNumber] : undefined;
  }

  private selectChannel(byte: number): void {
    this.channel = byte & 0x0f;
    if (byte >= OPEN) this.openingName = '';
    else if (byte >= CLOSE) this.listener?.close(this.channel);
  }
}
