import { BDOS_BYTES, BIOS_BYTES, CCP_BYTES, z80Byte, z80Text, z80Word } from '../../session/guest/addresses.ts';
import { READ_FUNCTIONS } from '../../session/guest/bdos-functions.ts';
import type { Session } from '../../session/session.ts';
import { BIOS_CALL_COUNT } from '../call-texts.ts';
import { type Module, TPA } from '../symbols/module.ts';
import { stemOf } from '../symbols/project-files.ts';
import type { Location } from './spaces.ts';

export const AREAS = ['program', 'CCP', 'BDOS', 'BIOS', '6510'] as const;
export type Area = (typeof AREAS)[number];

const BDOS_VECTOR = 5;
const CCP_COMMAND = 7;
/**
 * Where the chips lie between the programs and the system, page zero leads to a BDOS entry and a jump table below them.
 */
const GATE = { bdos: 0xbe00, bios: 0xbf00, end: 0xc000 };
/** A program that has run may have changed its data, and some of its code. */
const LEAST_SHARE_KEPT = 0.75;

/** Knows which program is in memory. Programs follow each other at the same addresses, and all start at 100h. */
export class Programs {
  /** Of the program that runs, or last ran. */
  name = '';
  /** From its first instruction to its return or warm boot. Only stepping keeps this current. */
  isRunning = false;
  /** Those whose code is in memory. */
  loaded: ReadonlySet<Module> = new Set();
  /** Called before `loaded` is renewed. */
  onLoad: (loaded: ReadonlySet<Module>) => void = () => {};
  private returnAddress = -1;
  private returnStackPointer = -1;
  private mayHaveLoaded = false;

  /** `ownName` is that of the only program that is to run. */
  constructor(
    private readonly session: Session,
    private readonly modules: Module[],
    readonly ownName?: string,
  ) {
    session.onZ80Reached = (address) => {
      if (address === TPA) this.reachedStart();
      else if (address === session.cpm.layout?.bdosEntry)
        this.mayHaveLoaded ||= READ_FUNCTIONS.includes(session.machine.z80.c);
    };
    if (session.cpm.phase === 'program') this.loaded = new Set(modules.filter((module) => this.isKept(module)));
  }

  /** Call after each step of the Z80. True at the first instruction of a command's program. */
  follow(): boolean {
    const { machine, cpm } = this.session;
    const { pc, sp } = machine.z80;
    if (pc === TPA) {
      this.reachedStart();
      this.isRunning = true;
      return cpm.phase === 'ccp';
    }
    const hasReturned = pc === this.returnAddress && sp === this.returnStackPointer;
    if (hasReturned || pc === cpm.layout?.warmBoot || cpm.phase !== 'program') this.isRunning = false;
    return false;
  }

  /** Another program has taken the addresses that the module describes. */
  isDisplaced(module: Module): boolean {
    return this.ownName === undefined && this.name !== '' && module.image.size > 0 && !this.loaded.has(module);
  }

  areaOf({ space, address }: Location): Area {
    if (space === '6510') return '6510';
    const { layout, phase } = this.session.cpm;
    if (!layout || (address >= layout.bios && address < layout.bios + BIOS_BYTES)) return 'BIOS';
    if (address === BDOS_VECTOR || (address >= layout.bios - BDOS_BYTES && address < layout.bios)) return 'BDOS';
    if (address >= GATE.bdos && address < GATE.end && this.hasGate) return address < GATE.bios ? 'BDOS' : 'BIOS';
    if (this.isRunning) return 'program';
    if (address >= layout.ccp && address < layout.ccp + CCP_BYTES) return 'CCP';
    return phase === 'signOn' || phase === 'warmBoot' ? 'BIOS' : 'program';
  }

  /** The number of the BIOS function whose jump lies here. With `once`, only in the table that every call passes. */
  biosCallAt(address: number, once: boolean): number | undefined {
    const { layout } = this.session.cpm;
    const isInGate = this.hasGate && (once || address < GATE.end);
    const index = layout ? (address - (isInGate ? GATE.bios : layout.bios)) / 3 : -1;
    return Number.isInteger(index) && index >= 0 && index < BIOS_CALL_COUNT ? index : undefined;
  }

  private get hasGate(): boolean {
    return this.session.cartridge === 'standard' && (this.session.cpm.layout?.ccp ?? 0) >= GATE.end;
  }

  /** A program may also go back to its start, or load another and start that. */
  private reachedStart(): void {
    const { machine, cpm } = this.session;
    const isCommand = cpm.phase === 'ccp';
    if (!isCommand && !this.mayHaveLoaded) return;
    // A packed program reads nothing before it starts again.
    this.mayHaveLoaded = isCommand;
    if (isCommand) {
      this.name = this.ownName ?? this.commandName();
      this.returnAddress = z80Word(machine.memory.ram, machine.z80.sp);
      this.returnStackPointer = (machine.z80.sp + 2) & 0xffff;
    }
    const stays = (module: Module): boolean => !isCommand && this.loaded.has(module) && this.isKept(module);
    const loaded = new Set(this.modules.filter((module) => stays(module) || this.isFresh(module)));
    if (loaded.size === this.loaded.size && [...loaded].every((module) => this.loaded.has(module))) return;
    this.onLoad(loaded);
    this.loaded = loaded;
  }

  /** Where its bytes are not known, the name must do. */
  private isFresh({ image, path }: Module): boolean {
    const { ram } = this.session.machine.memory;
    if (image.size === 0) return this.name === `${stemOf(path).toUpperCase()}.COM`;
    for (const [address, byte] of image) if (z80Byte(ram, address) !== byte) return false;
    return true;
  }

  private isKept({ image, statements }: Module): boolean {
    const { ram } = this.session.machine.memory;
    const known = statements.filter(({ address }) => image.has(address));
    const kept = known.filter(({ address }) => z80Byte(ram, address) === image.get(address));
    return kept.length >= LEAST_SHARE_KEPT * known.length;
  }

  private commandName(): string {
    const { machine, cpm } = this.session;
    const { ram } = machine.memory;
    const buffer = (cpm.layout?.ccp ?? 0) + CCP_COMMAND;
    const command = z80Text(ram, buffer + 1, z80Byte(ram, buffer));
    return `${/[!-9;-~]+(?= |$)/.exec(command.replace(/\0.*/s, ''))?.[0].toUpperCase() ?? 'PROGRAM'}.COM`;
  }
}
