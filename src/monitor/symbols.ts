import { firmwareSymbols } from '../host/firmware.ts';
import type { Processor } from '../machine/machine.ts';
import { BUNDLED_SYSTEM } from '../session/guest/known-systems.ts';
import type { Session } from '../session/session.ts';
import type { Location } from './spaces.ts';
import type { NamedValue } from './symbol-file.ts';

/** Names for addresses of one processor, counted from a base that may be unknown as yet. */
class Table {
  readonly names = new Map<number, string>();
  readonly values = new Map<string, number>();

  constructor(
    readonly space: Processor,
    symbols: NamedValue[],
    readonly base: () => number | undefined,
  ) {
    for (const { name, value, isConstant } of symbols) {
      if (!isConstant && !this.names.has(value)) this.names.set(value, name);
      this.values.set(name.toUpperCase(), value);
    }
  }
}

function ofFirmware(...modules: Record<string, number>[]): NamedValue[] {
  const symbols = modules.flatMap((labels) => Object.entries(labels).map(([name, value]) => ({ name, value })));
  return symbols.filter(({ name }) => !name.includes('.'));
}

/** The user's symbols, and those of our firmware where it is what runs. */
export class Symbols {
  private readonly tables: Table[];

  constructor(session: Session, own: NamedValue[]) {
    const { kernal, bios65, ccp, bdos, bios80 } = firmwareSymbols();
    const { cpm, drives, roms } = session;
    const systemBase = (): number | undefined => (drives.system === BUNDLED_SYSTEM ? cpm.layout?.ccp : undefined);
    this.tables = [
      new Table('z80', own, () => 0),
      new Table('z80', ofFirmware(bdos, bios80), systemBase),
      new Table('z80', ofFirmware(ccp), () => (cpm.phase === 'program' ? undefined : systemBase())),
      new Table('6510', ofFirmware(bios65), () => (drives.system === BUNDLED_SYSTEM ? 0 : undefined)),
      new Table('6510', ofFirmware(kernal), () => (roms.basic === undefined ? 0 : undefined)),
    ];
  }

  nameAt({ space, address }: Location): string | undefined {
    for (const table of this.tables) {
      const base = table.space === space ? table.base() : undefined;
      const name = base === undefined ? undefined : table.names.get(address - base);
      if (name !== undefined) return name;
    }
    return undefined;
  }

  /** In either case. */
  find(name: string): Location | undefined {
    for (const { space, values, base } of this.tables) {
      const [value, start] = [values.get(name.toUpperCase()), base()];
      if (value !== undefined && start !== undefined) return { space, address: (start + value) & 0xffff };
    }
    return undefined;
  }
}
