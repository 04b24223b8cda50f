// The bundled firmware's routines that run for each character and for each byte of a sector, which the build translates.
import { unequal } from '../../cpu/generator/routine.ts';
import { MAP_BYTES, type PageMapping, RAM_PAGE } from '../../cpu/mos6510/address-map.ts';
import type { KnownCode, Stretch } from '../../cpu/mos6510/generator/known-code.ts';
import { banksOf, LORAM, rangesOf } from '../banking.ts';

export interface Assembled {
  readonly origin: number;
  readonly bytes: Uint8Array;
  readonly labels: Readonly<Record<string, number>>;
}

const BIOS65_ROUTINES = [
  ...['run_z80', 'serve_command', 'show_character', 'try_read', 'try_write'],
  ...['block_command', 'end_command', 'command_done', 'begin_command', 'send_number', 'send_digits'],
];
const KERNAL_ROUTINES = [
  ...['ACPTR', 'CIOUT', 'CHKIN', 'CHKOUT', 'CLRCHN', 'CHROUT', 'receiveByte', 'sendByte', 'writeCharacter'],
  ...['selectInput', 'selectOutput', 'findFile', 'searchFiles', 'recallFile', 'addressChannel'],
  ...['resetChannels', 'untalk', 'unlisten', 'sendCommand', 'noteBusStatus', 'printOnScreen'],
  ...['scrollUp', 'raiseUsualScreen', 'raiseColours', 'clearFromRow', 'clearRow', 'pointAtRow'],
];

/** The KERNAL and the chips are banked in, and BASIC may be. */
const LINES = [6, 7];

/** A routine ends at the next label that is not a local one. */
function stretchOf({ origin, bytes, labels }: Assembled, name: string): Stretch {
  const start = labels[name];
  if (start === undefined)
    throw new Error(`the firmware has no routine "${name}": correct the list in hot-firmware.ts`);
  const later = Object.entries(labels).filter(([label, address]) => address > start && !label.includes('.'));
  const end = Math.min(...later.map(([, address]) => address));
  return { origin: start, bytes: bytes.subarray(start - origin, end - origin) };
}

function mappingOf(page: number): PageMapping | undefined {
  const [mapping, other] = LINES.map(
    (lines) =>
      rangesOf(banksOf(true), lines).findLast(
        ({ firstPage, pageCount }) => page >= firstPage && page < firstPage + pageCount,
      )?.mapping ?? RAM_PAGE,
  );
  return mapping === other && page < 0x100 ? mapping : undefined;
}

export function hotFirmware(kernal: Assembled, bios65: Assembled): KnownCode {
  return {
    stretches: [
      ...BIOS65_ROUTINES.map((name) => stretchOf(bios65, name)),
      ...KERNAL_ROUTINES.map((name) => stretchOf(kernal, name)),
    ],
    mappingOf,
    isOtherMap: (map) => unequal(map.or(LORAM * MAP_BYTES), LINES[1] * MAP_BYTES),
  };
}
