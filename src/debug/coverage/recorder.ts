import { resolve } from 'node:path';
import { RAM_BYTES } from '../../cpu/shared-ram.ts';
import { z80Byte } from '../../session/guest/addresses.ts';
import type { Target } from '../engine/target.ts';
import type { Module } from '../symbols/module.ts';
import { countModule } from './count.ts';
import type { ModuleTally } from './tally.ts';

interface Account {
  executed: Float64Array;
  taken: Float64Array;
  /** As it was when the program first started. */
  ram: Uint8Array;
}

/** The Z80's counters have 32 bits, and each instruction takes some T-states. */
const MOST_UNCOLLECTED_T_STATES = 2 ** 32;

export const NO_LINES =
  'coverage needs source lines: give --symbols with a .PRN, .cdb or .sld file, or a .map of z88dk';

/** A program that has not run has no account. */
export function tallyOf(module: Module, account: Account | undefined): ModuleTally {
  const { path, image, listed } = module;
  const none = new Uint8Array(RAM_BYTES);
  const read = (address: number): number =>
    listed?.get(address) ?? (account ? z80Byte(account.ram, address) : (image.get(address) ?? 0));
  return {
    path: resolve(path),
    hasRun: !!account,
    files: countModule(module, read, account ?? { executed: none, taken: none }),
  };
}

/** Has the Z80 count the instructions at each address, and gives the counts to the program that is in memory. */
export class Recorder {
  private readonly modules: Module[];
  private readonly accounts = new Map<Module, Account>();
  private readonly counters: { executed: Uint32Array; taken: Uint32Array };
  private collectedAtTStates = 0;

  constructor(private readonly target: Target) {
    const { session, symbols, programs } = target;
    this.modules = symbols.modules.filter(({ statements }) => statements.length > 0);
    this.counters = session.machine.z80.countInstructions();
    this.open(programs.loaded);
    programs.onLoad = (loaded) => {
      this.collect();
      this.open(loaded);
    };
  }

  turnEnded(): void {
    if (this.target.session.machine.z80.tStates - this.collectedAtTStates > MOST_UNCOLLECTED_T_STATES) this.collect();
  }

  tallies(): ModuleTally[] {
    this.collect();
    return this.modules.map((module) => tallyOf(module, this.accounts.get(module)));
  }

  private open(loaded: ReadonlySet<Module>): void {
    for (const module of this.modules.filter((each) => loaded.has(each) && !this.accounts.has(each))) {
      const ram = this.target.session.machine.memory.ram.slice();
      this.accounts.set(module, { executed: new Float64Array(RAM_BYTES), taken: new Float64Array(RAM_BYTES), ram });
    }
  }

  /** Leaves the counters at zero. */
  private collect(): void {
    const { executed, taken } = this.counters;
    for (const [module, account] of this.accounts) {
      if (!this.target.programs.loaded.has(module)) continue;
      for (let address = 0; address < RAM_BYTES; address++) {
        account.executed[address] += executed[address];
        account.taken[address] += taken[address];
      }
    }
    executed.fill(0);
    taken.fill(0);
    this.collectedAtTStates = this.target.session.machine.z80.tStates;
  }
}
