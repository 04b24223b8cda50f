import { realpathSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import { firmwareSymbols } from '../../host/firmware.ts';
import type { Processor } from '../../machine/observer.ts';
import { BUNDLED_SYSTEM } from '../../session/guest/known-systems.ts';
import type { Session } from '../../session/session.ts';
import type { Programs } from '../engine/programs.ts';
import type { Location } from '../engine/spaces.ts';
import { type Module, moduleOf, type Name, type SourceLine, type Statement } from './module.ts';

export interface NamedPlace extends Location, Omit<Name, 'value'> {
  /** It is the user's, not the firmware's. */
  isOwn: boolean;
}

/** A module, indexed. Its addresses count from a base, which is undefined while its code is not in memory. */
class Table {
  readonly names = new Map<number, string>();
  readonly byName = new Map<string, Name>();
  /** By each of their addresses. */
  readonly statements = new Map<number, Statement>();

  constructor(
    readonly module: Module,
    readonly base: () => number | undefined,
  ) {
    for (const each of module.names) {
      if (each.kind !== 'constant' && !this.names.has(each.value)) this.names.set(each.value, each.name);
      this.byName.set(each.name.toUpperCase(), each);
    }
    // In C, case matters.
    for (const each of module.names) if (each.name !== each.name.toUpperCase()) this.byName.set(each.name, each);
    for (const statement of module.statements)
      for (let offset = 0; offset < statement.length; offset++)
        this.statements.set(statement.address + offset, statement);
  }
}

function ofFirmware(space: Processor, ...parts: Record<string, number>[]): Module {
  const labels = parts.flatMap((part) => Object.entries(part)).filter(([name]) => !name.includes('.'));
  return moduleOf('', { space, names: labels.map(([name, value]) => ({ name, value, kind: 'label' })) });
}

function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return resolve(path);
  }
}

/** The user's names and lines, and the names of our firmware where it is what runs. */
export class Symbols {
  private readonly own: Table[];
  private readonly tables: Table[];

  constructor(
    session: Session,
    readonly modules: Module[],
    programs: Programs,
  ) {
    const { kernal, bios65, ccp, bdos, bios80 } = firmwareSymbols();
    const { cpm, drives, roms } = session;
    const systemBase = (): number | undefined => (drives.system === BUNDLED_SYSTEM ? cpm.layout?.ccp : undefined);
    this.own = modules.map((module) => new Table(module, () => (programs.isDisplaced(module) ? undefined : 0)));
    this.tables = [
      ...this.own,
      new Table(ofFirmware('z80', bdos, bios80), systemBase),
      new Table(ofFirmware('z80', ccp), () => (cpm.phase === 'program' ? undefined : systemBase())),
      new Table(ofFirmware('6510', bios65), () => (drives.system === BUNDLED_SYSTEM ? 0 : undefined)),
      new Table(ofFirmware('6510', kernal), () => (roms.basic === undefined ? 0 : undefined)),
    ];
  }

  get ownNames(): NamedPlace[] {
    return this.modules.flatMap(({ space, names }) =>
      names.map(({ value, ...name }) => ({ ...name, space, address: value, isOwn: true })),
    );
  }

  nameAt({ space, address }: Location): string | undefined {
    for (const table of this.tables) {
      const base = table.module.space === space ? table.base() : undefined;
      const name = base === undefined ? undefined : table.names.get(address - base);
      if (name !== undefined) return name;
    }
    return undefined;
  }

  /** In either case, and with or without the "_" that C compilers put first. */
  find(written: string): NamedPlace | undefined {
    for (const table of this.tables) {
      const { byName, module } = table;
      const isOwn = this.own.includes(table);
      const upper = written.toUpperCase();
      const others = isOwn ? [`_${upper}`, upper.replace(/^_/, ''), upper.replace(/(?<=.)\$/g, '')] : [];
      const key = [written, upper, ...others].find((each) => byName.has(each));
      const [name, base] = [byName.get(key ?? ''), isOwn ? 0 : table.base()];
      if (name && base !== undefined)
        return { ...name, space: module.space, address: (base + name.value) & 0xffff, isOwn };
    }
    return undefined;
  }

  statementAt({ space, address }: Location): Statement | undefined {
    for (const { module, statements, base } of this.own) {
      const statement = module.space === space ? statements.get(address) : undefined;
      if (statement && base() !== undefined) return statement;
    }
    return undefined;
  }

  /** The compiled function that holds this address. */
  functionAt(location: Location): { name: string; address: number } | undefined {
    const file = this.statementAt(location)?.file;
    const earlier = this.modules
      .flatMap(({ routines }) => routines)
      .filter((each) => each.file === file && each.address <= location.address);
    return earlier.sort((a, b) => b.address - a.address)[0];
  }

  /** The code of a line, or of the next one that has any. A file may be named by its last parts, in either case. */
  statementsFrom({ file, line }: SourceLine): Statement[] {
    const all = this.modules.flatMap(({ statements }) => statements);
    const files = [...new Set(all.map((statement) => statement.file))];
    const real = realPath(file);
    const exact = files.filter((each) => realPath(each) === real);
    const named =
      exact.length > 0
        ? exact
        : files.filter((each) => each.replaceAll('\\', '/').toUpperCase().endsWith(`/${file.toUpperCase()}`));
    if (named.length > 1) throw new InputError(`several sources are called ${printable(file)}: give the folder too`);
    if (named.length === 0) {
      const known =
        files.length > 0
          ? `only of ${printable(
              files
                .slice(0, 5)
                .map((each) => basename(each))
                .join(', '),
            )}`
          : 'nor of any file';
      throw new InputError(`the symbols have no lines of ${printable(basename(file))}, ${known}`);
    }
    const later = all.filter((statement) => statement.file === named[0] && statement.line >= line);
    if (later.length === 0) throw new InputError(`${printable(basename(file))} has no code from line ${line} on`);
    const first = later.reduce((least, statement) => Math.min(least, statement.line), Infinity);
    return later.filter((statement) => statement.line === first);
  }
}
