import { deepStrictEqual } from 'node:assert';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type HeadStart, headStartPath, packHeadStart, unpackHeadStart } from '../../src/cli/start/head-start.ts';
import { newSession } from '../../src/library/equipment.ts';
import type { Session } from '../../src/session/session.ts';
import { COMMAND_FOLDER } from './command.ts';

const MEMORY_SIZES_K = [48, 52, 60];
const STEP_CYCLES = 4096;

/** The last state in which nothing has happened that depends on the other drives, or that a transcript shows. */
function record(session: Session): HeadStart {
  const medium = session.drives.volume('A')?.medium;
  const sectors: HeadStart['sectors'] = [];
  let isOver = false;
  session.output.listen((_, source) => {
    isOver ||= source !== 'loader';
  });
  for (const [device, drive] of session.drives.devices.entries()) {
    drive.onAccess = ({ unit, kind, track, sector }) => {
      isOver ||= device !== 0 || unit !== 0 || kind !== 'read';
      if (medium && !isOver) sectors.push({ track, sector, bytes: medium.readSector(track, sector).slice() });
    };
  }
  for (;;) {
    const headStart = { sectors: [...sectors], state: session.saveState() };
    session.advance(STEP_CYCLES);
    if (isOver || session.cpm.layout) return headStart;
  }
}

function write(session: Session): void {
  const headStart = record(session);
  const file = Buffer.from(packHeadStart(headStart));
  deepStrictEqual(unpackHeadStart(file), headStart);
  writeFileSync(headStartPath(COMMAND_FOLDER, session), file);
  session.close();
}

export function writeHeadStarts(): void {
  const folder = mkdtempSync(join(tmpdir(), 'c64cpm-build-'));
  try {
    for (const memory of MEMORY_SIZES_K)
      for (const drives of [{}, { A: folder }]) write(newSession({ memory, drives }));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
