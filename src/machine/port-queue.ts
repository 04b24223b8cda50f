import { QUEUE_BYTES, Slot, type Workspace } from '../cpu/mos6510/workspace.ts';
import { DATA, STATUS } from '../devices/bus-port.ts';
import type { CommodoreBus } from '../devices/commodore-bus.ts';
import { BUS_PORT_PAGE } from './io-area.ts';

const DATA_ADDRESS = (BUS_PORT_PAGE << 8) | DATA;

/**
 * Lets the 6510's loop move the bytes of a sector through the bus port without a call for each. Only bytes that leave
 * the status at 0 are queued, and the bus catches up before anything else can see it.
 */
export class PortQueue {
  private readonly slots: Int32Array;
  private readonly queue: Uint8Array;

  constructor(
    { slots, queue }: Workspace,
    private readonly bus: CommodoreBus,
  ) {
    this.slots = slots;
    this.queue = queue;
    slots[Slot.queueAddress] = DATA_ADDRESS;
    slots[Slot.latchAddress] = (BUS_PORT_PAGE << 8) | STATUS;
    bus.keepStatusIn(slots.subarray(Slot.latch));
  }

  afterRead(address: number): void {
    const bytes = address === DATA_ADDRESS && this.bus.status === 0 ? this.bus.upcoming() : undefined;
    if (!bytes) return;
    this.queue.set(bytes);
    this.slots[Slot.readEnd] = bytes.length;
  }

  afterWrite(address: number): void {
    if (address === DATA_ADDRESS && this.bus.status === 0) this.slots[Slot.writeEnd] = QUEUE_BYTES;
  }

  catchUp(): void {
    const { slots, queue, bus } = this;
    const count = slots[Slot.queuePosition];
    if (slots[Slot.readEnd] > 0) bus.skip(count);
    else if (count > 0) bus.sendMore(queue.subarray(0, count));
    slots[Slot.queuePosition] = slots[Slot.readEnd] = slots[Slot.writeEnd] = 0;
  }
}
