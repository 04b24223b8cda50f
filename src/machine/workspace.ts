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
  /** Not zero while no timer drives CIA 1's ports, and nothing on the user port follows writes to them. */
  keyPortsArePlain: 4,
  /** The last two of the Z80's instructions whose reads of those ports the observer has let pass, or NO_GLANCE. */
  glancePc: 5,
  earlierGlancePc: 6,

  // See port-queue.ts.
  busStatus: 7,
  busRole: 8,
  readPosition: 9,
  readEnd: 10,
  writeCount: 11,
  writeEnd: 12,
  commandCount: 13,
  queuesCommands: 14,
  /** The status that follows the last byte of the read queue. */
  endStatus: 15,
  lastTalk: 16,
  /** 0, or the TALK and the secondary address that lead to the bytes from STANDBY_START to `standbyEnd`. */
  standbyAddress: 17,
  standbyEnd: 18,
  /** Once they have: the entries of the write queue until then, and the bytes that were read before those. */
  standbyWrites: 19,
  earlierReads: 20,
} as const;

export const NO_GLANCE = -1;
export const STANDBY_START = 1;
const READ_QUEUE_BYTES = STANDBY_START + 0x100;
export const WRITE_QUEUE_ENTRIES = 0x180;
export const COLOUR_RAM_ADDRESS = 0xd800;
export const COLOUR_RAM_BYTES = 0x400;

// Blocks of 64K, in which everything lies at its own address. A block's code marks are the next, so one stays blank.
export const ROM_BLOCK = MACHINE_WORKSPACE_OFFSET / RAM_BYTES + 1;
export const COLOUR_BLOCK = ROM_BLOCK + 1;

export const MACHINE_SLOTS_OFFSET = MACHINE_WORKSPACE_OFFSET;
export const KEY_PORTS_OFFSET = MACHINE_WORKSPACE_OFFSET + 0x80;
export const HELD_KEYS_OFFSET = MACHINE_WORKSPACE_OFFSET + 0x88;
export const KNOWN_DEVICES_OFFSET = MACHINE_WORKSPACE_OFFSET + 0xe0;
export const READ_QUEUE_OFFSET = MACHINE_WORKSPACE_OFFSET + 0x100;
export const WRITE_QUEUE_OFFSET = READ_QUEUE_OFFSET + READ_QUEUE_BYTES + 1;
export const COMMAND_POSITIONS_OFFSET = WRITE_QUEUE_OFFSET + WRITE_QUEUE_ENTRIES;

/** Beyond what express/workspace.ts takes. */
export const COPY_OFFSET = MACHINE_WORKSPACE_OFFSET + 0x1800;
export const COPY_BYTES = 0x1800;
/** A block after the blank one. */
export const COMPARED_OFFSET = (COLOUR_BLOCK + 2) * RAM_BYTES;

export interface MachineWorkspace {
  readonly ram: Uint8Array;
  /** 64K, with each ROM at its own address. */
  readonly rom: Uint8Array;
  /** Four bits wide. */
  readonly colourRam: Uint8Array;
  readonly slots: Int32Array;
  /** CIA 1's first four registers. */
  readonly keyPorts: Uint8Array;
  readonly heldKeys: Uint8Array;
  /** Not zero for each device that has answered on the Commodore bus. */
  readonly knownDevices: Uint8Array;
  readonly readQueue: Uint8Array;
  readonly writeQueue: Uint8Array;
  /** Which entries of `writeQueue` are commands. */
  readonly commandPositions: Uint16Array;
}

export function machineWorkspaceOf({ buffer, bytes }: SharedRam): MachineWorkspace {
  return {
    ram: bytes,
    rom: new Uint8Array(buffer, ROM_BLOCK * RAM_BYTES, RAM_BYTES),
    colourRam: new Uint8Array(buffer, COLOUR_BLOCK * RAM_BYTES + COLOUR_RAM_ADDRESS, COLOUR_RAM_BYTES),
    slots: new Int32Array(buffer, MACHINE_SLOTS_OFFSET, Object.keys(MachineSlot).length),
    keyPorts: new Uint8Array(buffer, KEY_PORTS_OFFSET, 4),
    heldKeys: new Uint8Array(buffer, HELD_KEYS_OFFSET, 8),
    knownDevices: new Uint8Array(buffer, KNOWN_DEVICES_OFFSET, 0x20),
    readQueue: new Uint8Array(buffer, READ_QUEUE_OFFSET, READ_QUEUE_BYTES),
    writeQueue: new Uint8Array(buffer, WRITE_QUEUE_OFFSET, WRITE_QUEUE_ENTRIES),
    commandPositions: new Uint16Array(buffer, COMMAND_POSITIONS_OFFSET, WRITE_QUEUE_ENTRIES),
  };
}
