import { DATA, STATUS } from '../devices/bus-port.ts';
import type { CommodoreBus } from '../devices/commodore-bus.ts';
import { BUS_PORT_PAGE } from './io-area.ts';
import { MachineSlot, type MachineWorkspace, QUEUE_BYTES } from './workspace.ts';

export const DATA_ADDRESS = (BUS_PORT_PAGE << 8) | DATA;
export const STATUS_ADDRESS = (BUS_PORT_PAGE << 8) | STATUS;

/**
 * Lets the 6510's loop move the bytes of a sector through the bus port without a call for each. Only bytes that leave
 * the status at 0 are queued, and the bus catches up before anything else can see it.
 */
export class PortQueue {
  private readonly slots: Int32Array;
  private readonly queue: Uint8Array;

  constructor(
    { slots, queue }: MachineWorkspace,
    private readonly bus: CommodoreBus,
  ) {
    this.slots = slots;
    this.queue = queue;
    bus.keepStatusIn(slots.subarray(MachineSlot.busStatus));
  }

  afterRead(address: number): void {
    const bytes = address === DATA_ADDRESS && this.bus.status === 0 ? this.bus.upcoming() : undefined;
    if (!bytes) return;
    this.queue.set(bytes);
    this.slots[MachineSlot.readEnd] = bytes.length;
  }

  afterWrite(address: number): void {
    if (address === DATA_ADDRESS && this.bus.status === 0) this.slots[MachineSlot.writeEnd] = QUEUE_BYTES;
  }

  catchUp(): void {
    const { slots, queue, bus } = this;
    const count = slots[MachineSlot.queuePosition];
    if (slots[MachineSlot.readEnd] > 0) bus.skip(count);
    else if (count > 0) bus.sendMore(queue.subarray(0, count));
    slots[MachineSlot.queuePosition] = slots[MachineSlot.readEnd] = slots[MachineSlot.writeEnd] = 0;
  }
}
