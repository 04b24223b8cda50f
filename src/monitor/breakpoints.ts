import type { Processor } from '../machine/machine.ts';
import type { Session } from '../session/session.ts';
import type { Access } from './accesses.ts';
import { bdosCallName, bdosCallText, mailboxText } from './call-texts.ts';
import { type Location, locationText, moved, placeOf, processorName } from './spaces.ts';

export type Breakpoint =
  | { kind: 'execute'; start: Location }
  | { kind: 'watch'; start: Location; length: number; accesses: Access['kind'][] }
  | { kind: 'switch' }
  | { kind: 'bdos'; function: number | undefined };

/** What a step has done. */
export interface Arrival {
  from: Processor;
  pc: Location;
  accesses: Access[];
}

export function breakpointText(point: Breakpoint): string {
  switch (point.kind) {
    case 'execute':
      return `break at ${locationText(point.start)}`;
    case 'watch': {
      const end = point.length > 1 ? `-${locationText(moved(point.start, point.length - 1))}` : '';
      return `watch ${point.accesses.join(' and ')} ${locationText(point.start)}${end}`;
    }
    case 'switch':
      return 'break at a switch of processors';
    case 'bdos':
      return `break at ${point.function === undefined ? 'any BDOS call' : bdosCallName(point.function)}`;
  }
}

export class Breakpoints {
  readonly byNumber = new Map<number, Breakpoint>();
  private lastNumber = 0;

  constructor(private readonly session: Session) {}

  get watchesMemory(): boolean {
    for (const { kind } of this.byNumber.values()) if (kind === 'watch') return true;
    return false;
  }

  add(point: Breakpoint): number {
    this.byNumber.set(++this.lastNumber, point);
    return this.lastNumber;
  }

  /** Why the machine stops here, if it does. */
  hit(arrival: Arrival): string | undefined {
    for (const [number, point] of this.byNumber) {
      const reason = this.test(point, arrival);
      if (reason !== undefined) return `#${number}: ${reason}`;
    }
    return undefined;
  }

  private test(point: Breakpoint, { from, pc, accesses }: Arrival): string | undefined {
    const { machine, cpm } = this.session;
    switch (point.kind) {
      case 'execute':
        return pc.space === point.start.space && pc.address === point.start.address ? breakpointText(point) : undefined;
      case 'watch': {
        const offsetOf = ({ place }: Access): number => (place - placeOf(point.start)) & 0xffff;
        const access = accesses.find((each) => point.accesses.includes(each.kind) && offsetOf(each) < point.length);
        return (
          access &&
          `${access.kind} at ${locationText(moved(point.start, offsetOf(access)))} by the ${processorName(from)}`
        );
      }
      case 'switch':
        if (pc.space === from) return undefined;
        return `switch to the ${processorName(pc.space)}${pc.space === '6510' ? `, ${mailboxText(machine).text}` : ''}`;
      case 'bdos': {
        const isCall = pc.space === 'z80' && pc.address === cpm.layout?.bdosEntry;
        return isCall && (point.function ?? machine.z80.c) === machine.z80.c ? bdosCallText(machine).text : undefined;
      }
    }
  }
}
