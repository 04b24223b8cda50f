import { type CommodoreBus, END_OF_DATA, LAST_BYTE, LISTEN, NO_BYTE, SECONDARY } from '../devices/commodore-bus.ts';
import { BUS_PORT_PAGE, CIA_2_PAGE, COMMAND_ADDRESS, DATA_ADDRESS } from './addresses.ts';
import type { IoArea } from './io-area.ts';
import { MachineSlot, type MachineWorkspace, STANDBY_START, WRITE_QUEUE_ENTRIES } from './workspace.ts';

/** The device's number in LISTEN and TALK. With all bits set they are UNLISTEN and UNTALK. */
export const DEVICE_BITS = 0x1f;
/** The slot `busRole` has the top bits of the command that gave the role. */
export const ROLES = { none: 0, listener: LISTEN, talker: 2 * LISTEN } as const;

const { readPosition: READ_POSITION, readEnd: READ_END, writeCount: WRITE_COUNT } = MachineSlot;

/** The serial lines on CIA 2 lead to the same devices. */
const reachesBus = (address: number): boolean => address >> 8 === BUS_PORT_PAGE || address >> 8 === CIA_2_PAGE;

/**
 * Lets the 6510's loop use the bus port without a call for each byte. Only bytes and commands whose status is
 * sure are queued, and the bus catches up before anything else can see it.
 */
export class PortQueue {
  private readonly slots: Int32Array;
  /** The last channel that had many bytes to give. A sector is read from it right after the drive's status. */
  private dataAddress = 0;

  constructor(
    private readonly workspace: MachineWorkspace,
    private readonly bus: CommodoreBus,
    private readonly io: IoArea,
  ) {
    this.slots = workspace.slots;
    bus.keepStatusIn(this.slots.subarray(MachineSlot.busStatus));
  }

  /** Before the 6510 runs, and after it has used the bus by a call. Commands must not wait where they take time. */
  open(): void {
    const { slots, bus } = this;
    slots[MachineSlot.busRole] = ROLES[bus.role];
    slots[MachineSlot.writeEnd] = WRITE_QUEUE_ENTRIES;
    slots[MachineSlot.queuesCommands] = bus.pace ? 0 : 1;
  }

  /** The 6510's reads of the chips come through here. */
  read(address: number): number {
    const { bus, io } = this;
    if (!reachesBus(address)) return io.read(address);
    this.close();
    const value = io.read(address);
    if (address === DATA_ADDRESS && bus.status === 0) this.offer();
    this.open();
    return value;
  }

  /** For a loop that has found the read queue empty. False if the read needs its handler. */
  refill(): boolean {
    this.close();
    this.open();
    return !this.bus.pace && this.offer();
  }

  write(address: number, value: number): void {
    if (!reachesBus(address)) {
      this.io.write(address, value);
      return;
    }
    this.close();
    this.io.write(address, value);
    // A device that has answered once stays on the bus.
    const isAddressed = address === COMMAND_ADDRESS && value >= LISTEN && value < SECONDARY && this.bus.role !== 'none';
    if (isAddressed) this.workspace.knownDevices[value & DEVICE_BITS] = 1;
    this.open();
  }

  /** The bus catches up, and nothing more is queued until `open`. */
  close(): void {
    const { slots } = this;
    const readCount = slots[READ_POSITION];
    const writeCount = slots[WRITE_COUNT];
    const standbyWrites = slots[MachineSlot.standbyWrites];
    slots[READ_POSITION] = slots[READ_END] = slots[WRITE_COUNT] = slots[MachineSlot.writeEnd] = 0;
    slots[MachineSlot.standbyAddress] = slots[MachineSlot.standbyWrites] = slots[MachineSlot.lastTalk] = 0;
    const firstReads = standbyWrites > 0 ? slots[MachineSlot.earlierReads] : readCount;
    if (firstReads > 0) this.bus.skip(firstReads);
    if (writeCount > 0) this.replay(writeCount, standbyWrites, readCount - STANDBY_START);
  }

  private offer(): boolean {
    const { slots, bus } = this;
    const { readQueue } = this.workspace;
    const next = bus.peek();
    if (next === NO_BYTE) return false;
    const { talkAddress } = bus;
    const bytes = bus.upcoming(talkAddress);
    if (bytes) {
      readQueue.set(bytes);
      this.dataAddress = talkAddress;
    } else {
      readQueue[0] = next;
      this.standBy();
    }
    slots[READ_END] = bytes ? bytes.length : 1;
    slots[MachineSlot.endStatus] = bytes || next & LAST_BYTE ? END_OF_DATA : 0;
    return true;
  }

  private standBy(): void {
    const bytes = this.dataAddress === 0 ? undefined : this.bus.upcoming(this.dataAddress);
    if (!bytes) return;
    this.workspace.readQueue.set(bytes, STANDBY_START);
    this.slots[MachineSlot.standbyAddress] = this.dataAddress;
    this.slots[MachineSlot.standbyEnd] = STANDBY_START + bytes.length;
  }

  /** `standbyReads` bytes were read after the first `standbyWrites` entries, unless that is 0. */
  private replay(count: number, standbyWrites: number, standbyReads: number): void {
    const { bus, slots } = this;
    const { writeQueue, commandPositions } = this.workspace;
    const commandCount = slots[MachineSlot.commandCount];
    const { status } = bus;
    slots[MachineSlot.commandCount] = 0;
    let start = 0;
    for (let index = 0; index <= commandCount; index++) {
      const end = index < commandCount ? commandPositions[index] : count;
      if (end > start) bus.sendMore(writeQueue.subarray(start, end));
      if (end < count) bus.command(writeQueue[end]);
      start = end + 1;
      if (start === standbyWrites && standbyReads > 0) bus.skip(standbyReads);
    }
    // The last access may have been a read.
    slots[MachineSlot.busStatus] = status;
  }
}
