import type { Probe, ProbedStretch } from '../../machine/express/desk.ts';
import type { Machine } from '../../machine/machine.ts';
import { RamCopy } from '../../machine/ram-copy.ts';
import {
  BDOS_BYTES,
  BIOS_BYTES,
  Bios,
  isWithinBios,
  MAILBOX_COMMAND,
  MailboxCommand,
  Z80_OFFSET,
  z80Byte,
} from './addresses.ts';
import type { KnownSystem } from './known-systems.ts';
import {
  BIOS_ENTRIES,
  bdosStart,
  countJumps,
  errorHandlersOf,
  findLayout,
  gateOf,
  isJump,
  JUMP,
  jumpTarget,
  type Layout,
} from './layout.ts';

export interface SystemGuardState {
  /** The BDOS and the BIOS as the last boot left them. Empty if that is not known. */
  pristine: Uint8Array;
  comparedAtTStates: number;
  eagerComparisons: number;
  /** Patrols in a row that found the system ruined and the console unused. */
  strikes: number;
  /** The BIOS's console output has been reached since the last patrol. */
  printed: boolean;
}

/** A comparison costs more than a short BDOS call, so only a program's first calls each get one. */
const EAGER_COMPARISONS = 64;
const TSTATES_BETWEEN_COMPARISONS = 500_000;
const PATROL_CYCLES = 10_000_000;
const MOST_STRIKES = 6;

/** Offsets from the BDOS's start. Its entry and handlers come before, and its stack or variables after. */
const BDOS_CODE = { start: 0x14, end: 0xd00 };
/** The jump table and variables come before, and buffers after. */
const BIOS_CODE = { start: BDOS_BYTES + 0x70, end: BDOS_BYTES + 0x3c0 };
/** Changed bytes with no more than this between them count as one stretch. */
const LONGEST_GAP = 12;
/** Our code has only a few variables in a row. Another BDOS may hold its stack there, and room for patches. */
const DAMAGE_BYTES = { ours: 16, other: 96 };
const OUR_SERIAL_NUMBER = [0, 22, 0, 0, 0, 0];
const BIOS_JUMPS = Array.from({ length: BIOS_ENTRIES }, (_, entry) => BDOS_BYTES + 3 * entry);
const FEWEST_BIOS_JUMPS = 8;
/** JP, JR, CALL and RET: with what a patch of an entry begins. */
const PATCH_OPCODES = [0xc3, 0x18, 0xcd, 0xc9];
const BRIEF_COMMANDS: number[] = [MailboxCommand.scanKeys, MailboxCommand.screen];
/** With this STA any BIOS65 gives the Z80 its turn, and at this NOP it goes on. A patch leaves one of them. */
const HAND_OVER = [
  { address: 0x0a02, opcode: 0x8d },
  { address: 0x0a05, opcode: 0xea },
];
const PAGE_ZERO_JUMPS = [0, 5];
/** Our BIOS fills the unused restart vectors with HALT. */
const RESTARTS_END = 0x40;

/** With no more changes than these, neither the BDOS nor the BIOS can count as ruined. */
export const PROBED_STRETCHES: readonly ProbedStretch[] = [
  { ...BDOS_CODE, mostChanges: DAMAGE_BYTES.ours - 1 },
  { start: BDOS_BYTES, end: BDOS_BYTES + 3 * (BIOS_ENTRIES + 1), mostChanges: BIOS_ENTRIES - FEWEST_BIOS_JUMPS },
  { ...BIOS_CODE, mostChanges: DAMAGE_BYTES.ours - 1 },
];

/** The entries that would lead nowhere once overwritten, but for those that programs call all the time. */
export function guardedEntries(ram: Uint8Array, layout: Layout): number[] {
  const { bdosEntry, bios } = gateOf(ram, layout) ?? layout;
  return [bdosEntry, bios + Bios.warmBoot, bios + Bios.consoleInput];
}

export function unguarded(): SystemGuardState {
  return { pristine: new Uint8Array(), comparedAtTStates: 0, eagerComparisons: 0, strikes: 0, printed: false };
}

/**
 * Tells a system that a program has overwritten from one that it has patched or replaced. A patch changes a few bytes
 * and leaves a way in, and a replacement has an entry and tables of its own.
 */
export class SystemGuard {
  private state: SystemGuardState = unguarded();
  private readonly copy: RamCopy;
  private canProbe = false;
  private readonly ram: Uint8Array;

  constructor(private readonly machine: Machine) {
    this.ram = machine.memory.ram;
    this.copy = new RamCopy(machine.memory.sharedRam);
  }

  /** A program that has gone wild may never reach an entry, so the system is also looked at by the clock. */
  get nextPatrolCycles(): number {
    return (Math.floor(this.machine.elapsedCycles / PATROL_CYCLES) + 1) * PATROL_CYCLES;
  }

  /** Until then an entry that is still a jump is taken to be whole. */
  get nextComparisonTStates(): number {
    return this.state.eagerComparisons > 0 ? 0 : this.state.comparedAtTStates + TSTATES_BETWEEN_COMPARISONS;
  }

  /** What is sure to find the same as a comparison at the BDOS's entry, if it finds all well. */
  probe(layout: Layout): Probe | undefined {
    if (!this.canProbe) return undefined;
    return {
      address: bdosStart(layout) + Z80_OFFSET,
      markAddress: HAND_OVER[0].address,
      mark: HAND_OVER[0].opcode,
      eagerCalls: this.state.eagerComparisons,
      gapTStates: TSTATES_BETWEEN_COMPARISONS,
    };
  }

  compared(count: number, lastTStates: number): void {
    this.state.eagerComparisons = Math.max(0, this.state.eagerComparisons - count);
    this.state.comparedAtTStates = lastTStates;
  }

  systemLoaded(layout: Layout): void {
    const start = bdosStart(layout) + Z80_OFFSET;
    this.loadState({ ...unguarded(), pristine: this.ram.slice(start, start + BDOS_BYTES + BIOS_BYTES) });
  }

  programStarted(): void {
    this.state.eagerComparisons = EAGER_COMPARISONS;
    this.state.strikes = 0;
  }

  /** The screen or the keyboard has been used, so whatever runs has not crashed. */
  signOfLife(): void {
    this.state.strikes = 0;
  }

  /** A sign of life only while the BIOS is whole, as a crashed program may pass its address by chance. */
  printed(): void {
    this.state.printed = true;
  }

  /** The Z80 has reached a watched address. True if that is an entry, and what lies behind it has been overwritten. */
  isRuinedAt(address: number, layout: Layout, system: KnownSystem): boolean {
    const { bdosEntry, bios } = gateOf(this.ram, layout) ?? layout;
    const isBdos = address === layout.bdosEntry || address === bdosEntry;
    if (!isBdos && !isWithinBios(address, layout.bios) && address >> 8 !== bios >> 8) return false;
    const mustCompare = isBdos ? !isJump(this.ram, address) : address === bios + Bios.warmBoot;
    if (!mustCompare && !this.takeComparison()) return false;
    const isRuined =
      this.isBiosRuined(layout, system) || (isBdos && (!this.isEntry(address) || this.isBdosRuined(layout, system)));
    // MOVCPM and loaders start a system that overlaps the old one, and so pass its entries by chance.
    return isRuined && (findLayout(this.ram, address) ?? layout).bios === layout.bios;
  }

  /** For a machine that has stopped: what shows that the program has crashed, if anything does. */
  describeCrash(layout: Layout, system: KnownSystem): string | undefined {
    if (this.isAnyPartRuined(layout, system)) return 'after the program had overwritten the system';
    const { halted, pc } = this.machine.z80;
    return halted && pc <= RESTARTS_END ? 'so the program has crashed' : undefined;
  }

  /** True once the system has lain in ruins for a minute, in which the program showed no sign of life. */
  patrol(layout: Layout, system: KnownSystem): boolean {
    const { state } = this;
    const isAlive = state.printed && !this.isBiosRuined(layout, system);
    state.printed = false;
    // The 6510 serves these at once. After another command, a program of its own may have taken over for good.
    const isStuck = BRIEF_COMMANDS.includes(this.ram[MAILBOX_COMMAND]);
    if (isAlive) state.strikes = 0;
    else if (this.machine.activeProcessor === '6510') state.strikes += Number(isStuck);
    else state.strikes = this.isAnyPartRuined(layout, system) ? state.strikes + 1 : 0;
    return state.strikes > MOST_STRIKES;
  }

  saveState(): SystemGuardState {
    return { ...this.state };
  }

  loadState(state: SystemGuardState): void {
    const pristine = state.pristine.length === BDOS_BYTES + BIOS_BYTES ? Uint8Array.from(state.pristine) : undefined;
    this.state = { ...state, pristine: pristine ?? new Uint8Array() };
    this.canProbe = pristine !== undefined && BIOS_JUMPS.every((offset) => pristine[offset] === JUMP);
    this.copy.set(this.state.pristine);
  }

  private takeComparison(): boolean {
    const { tStates } = this.machine.z80;
    if (tStates < this.nextComparisonTStates) return false;
    this.compared(1, tStates);
    return true;
  }

  private isEntry(address: number): boolean {
    return PATCH_OPCODES.includes(z80Byte(this.ram, address));
  }

  private isAnyPartRuined(layout: Layout, system: KnownSystem): boolean {
    if (![...PAGE_ZERO_JUMPS, layout.bdosEntry].every((entry) => this.isEntry(entry))) return true;
    return this.isBiosRuined(layout, system) || this.isBdosRuined(layout, system);
  }

  private isBiosRuined(layout: Layout, system: KnownSystem): boolean {
    if (HAND_OVER.every(({ address, opcode }) => this.ram[address] !== opcode)) return true;
    const tables = [layout.bios, gateOf(this.ram, layout)?.bios ?? layout.bios];
    if (tables.some((table) => countJumps(this.ram, table) < FEWEST_BIOS_JUMPS)) return true;
    // People's drivers take the place of whole routines in Commodore's BIOS, whose source they had.
    return system.isOurs && this.isDamaged(layout, BIOS_CODE, DAMAGE_BYTES.ours) && !this.isBiosReplaced(layout);
  }

  private isBdosRuined(layout: Layout, system: KnownSystem): boolean {
    const isOurs = system.isOurs && OUR_SERIAL_NUMBER.every((byte, index) => this.state.pristine[index] === byte);
    if (!this.isDamaged(layout, BDOS_CODE, DAMAGE_BYTES[isOurs ? 'ours' : 'other'])) return false;
    const start = bdosStart(layout);
    const isNewHandler = (handler: number): boolean =>
      handler > start && handler < layout.bios && !layout.errorHandlers.includes(handler);
    const isReplaced =
      isJump(this.ram, layout.bdosEntry) && errorHandlersOf(this.ram, layout.bdosEntry).every(isNewHandler);
    return !isReplaced;
  }

  /** A BIOS that was loaded in the old one's place has its routines at other addresses. */
  private isBiosReplaced({ bios }: Layout): boolean {
    let moved = 0;
    for (let entry = 0; entry < 3 * BIOS_ENTRIES; entry += 3) {
      const target = jumpTarget(this.ram, bios + entry);
      const hasMoved = (target & 0xff) !== this.state.pristine[BDOS_BYTES + entry + 1];
      if (hasMoved && isJump(this.ram, bios + entry) && isWithinBios(target, bios)) moved++;
    }
    return moved >= FEWEST_BIOS_JUMPS;
  }

  /** Whether so many changed bytes lie in one stretch. Bytes that were zero are variables or unused, and do not count. */
  private isDamaged(layout: Layout, { start, end }: { start: number; end: number }, bytes: number): boolean {
    const { ram } = this;
    const { pristine } = this.state;
    const base = bdosStart(layout) + Z80_OFFSET;
    if (pristine.length === 0 || this.copy.mostChanges(base, start, end) < bytes) return false;
    let length = 0;
    let lastChanged = -Infinity;
    for (let offset = start; offset < end; offset++) {
      if (pristine[offset] === 0 || pristine[offset] === ram[base + offset]) continue;
      length = offset - lastChanged > LONGEST_GAP ? 1 : length + 1;
      lastChanged = offset;
      if (length >= bytes) return true;
    }
    return false;
  }
}
