// The machine's own parts of the RAM's buffer, where WebAssembly can reach them.
import { MACHINE_WORKSPACE_OFFSET, RAM_BYTES, type SharedRam } from '../cpu/shared-ram.ts';

/** Indices into `slots`. */
export const MachineSlot = {
  portDirection: 0,
  portData: 1,
  /** The levels of the port's pins while they are inputs. */
  portInputs: 2,
  /** Not zero once the 6510 is in a machine. */
  isWired: 3,
  busStatus: 4,
  /** The bus port's data register is read from `queue` up to `readEnd`, or written to it up to `writeEnd`. */
  queuePosition: 5,
  readEnd: 6,
  writeEnd: 7,
  // See express.ts.
  commandAddress: 8,
  /** 0, or one more than the Z80's PC after an express hand-over, with the command as its lowest byte. */
  expressKey: 9,
  /** 0, or all bits set. */
  turnMayRun: 10,
  inExpressTurn: 11,
  /** What the 6510 had left when it gave the bus back. */
  budgetAtSwitch: 12,
} as const;

export const QUEUE_BYTES = 0x100;
export const COLOUR_RAM_ADDRESS = 0xd800;
export const COLOUR_RAM_BYTES = 0x400;

// Blocks of 64K, in which everything lies at its own address. A block's code marks are the next, so one stays blank.
export const ROM_BLOCK = MACHINE_WORKSPACE_OFFSET / RAM_BYTES + 1;
export const COLOUR_BLOCK = ROM_BLOCK + 1;

export const MACHINE_SLOTS_OFFSET = MACHINE_WORKSPACE_OFFSET;
export const GLANCES_OFFSET = MACHINE_WORKSPACE_OFFSET + 0x80;
export const QUEUE_OFFSET = MACHINE_WORKSPACE_OFFSET + 0x100;

export interface MachineWorkspace {
  readonly ram: Uint8Array;
  /** 64K, with each ROM at its own address. */
  readonly rom: Uint8Array;
  /** Four bits wide. */
  readonly colourRam: Uint8Array;
  readonly slots: Int32Array;
  readonly glances: Int32Array;
  readonly queue: Uint8Array;
}

export function machineWorkspaceOf({ buffer, bytes }: SharedRam): MachineWorkspace {
  return {
    ram: bytes,
    rom: new Uint8Array(buffer, ROM_BLOCK * RAM_BYTES, RAM_BYTES),
    colourRam: new Uint8Array(buffer, COLOUR_BLOCK * RAM_BYTES + COLOUR_RAM_ADDRESS, COLOUR_RAM_BYTES),
    slots: new Int32Array(buffer, MACHINE_SLOTS_OFFSET, Object.keys(MachineSlot).length),
    glances: new Int32Array(buffer, GLANCES_OFFSET, 4),
    queue: new Uint8Array(buffer, QUEUE_OFFSET, QUEUE_BYTES),
  };
}
