import { pair, Value } from '../value.ts';

/** How either processor's handler takes its operands: by ordinary reads, from its parameter `next` on. */
export abstract class ScriptFetcher {
  protected next: Value = Value.input(0xffff);

  abstract read(address: Value): Value;

  nextAddress(): Value {
    return this.next;
  }

  fetchByte(): Value {
    const byte = this.read(this.next);
    this.next = this.next.add(1).word;
    return byte;
  }

  fetchWord(): Value {
    const low = this.fetchByte();
    return pair(this.fetchByte(), low);
  }
}
