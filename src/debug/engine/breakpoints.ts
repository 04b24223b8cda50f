import type { Processor } from '../../machine/observer.ts';
import type { Session } from '../../session/session.ts';
import { bdosCallName, bdosCallText, mailboxText } from '../call-texts.ts';
import { lineText } from '../code-texts.ts';
import type { Statement } from '../symbols/module.ts';
import type { Symbols } from '../symbols/symbols.ts';
import type { Access } from './accesses.ts';
import type { Expression } from './expression.ts';
import { type Location, locationText, moved, placeOf, processorName } from './spaces.ts';

export type Trigger =
  | { kind: 'execute'; start: Location }
  | { kind: 'line'; statements: Statement[] }
  | { kind: 'watch'; start: Location; length: number; accesses: Access['kind'][] }
  | { kind: 'switch' }
  | { kind: 'bdos'; function: number | undefined };

export type Breakpoint = Trigger & { condition?: { text: string; evaluate: Expression } };

/** What a step has done. */
export interface Arrival {
  from: Processor;
  pc: Location;
  accesses: Access[];
}

export interface Hit {
  number: number;
  point: Breakpoint;
  text: string;
}

function triggerText(point: Trigger): string {
  switch (point.kind) {
    case 'execute':
      return `break at ${locationText(point.start)}`;
    case 'line':
      return `break at ${lineText(point.statements[0])}`;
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

export function breakpointText(point: Breakpoint): string {
  return triggerText(point) + (point.condition ? ` if ${point.condition.text}` : '');
}

export class Breakpoints {
  readonly byNumber = new Map<number, Breakpoint>();
  private lastNumber = 0;

  constructor(
    private readonly session: Session,
    private readonly symbols: Symbols,
  ) {}

  get watchesMemory(): boolean {
    for (const { kind } of this.byNumber.values()) if (kind === 'watch') return true;
    return false;
  }

  add(point: Breakpoint): number {
    this.byNumber.set(++this.lastNumber, point);
    return this.lastNumber;
  }

  /** Why the machine stops here, if it does. */
  hit(arrival: Arrival): Hit | undefined {
    for (const [number, point] of this.byNumber) {
      const text = this.test(point, arrival);
      if (text !== undefined && point.condition?.evaluate() !== 0) return { number, point, text };
    }
    return undefined;
  }

  private test(point: Breakpoint, { from, pc, accesses }: Arrival): string | undefined {
    const { machine, cpm } = this.session;
    switch (point.kind) {
      case 'execute':
        return pc.space === point.start.space && pc.address === point.start.address ? breakpointText(point) : undefined;
      case 'line': {
        // Another program may run at the same addresses.
        const statement = point.statements.find(({ address }) => address === pc.address);
        return statement && this.symbols.statementAt(pc)?.file === statement.file ? breakpointText(point) : undefined;
      }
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
