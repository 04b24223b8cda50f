import { printable } from '../../common/text.ts';
import type { Program } from '../../library/run/program.ts';
import type { Session } from '../../session/session.ts';
import { TPA } from '../symbols/module.ts';
import { readModules } from '../symbols/read.ts';
import { Symbols } from '../symbols/symbols.ts';
import { Programs } from './programs.ts';
import { Stepper } from './stepper.ts';

/** A machine, and what every tool knows of it. */
export interface Target {
  session: Session;
  programs: Programs;
  symbols: Symbols;
  stepper: Stepper;
}

/** `program` is the only one that is to run, if that is so. */
export function openTarget(
  session: Session,
  symbolFiles: string[],
  program: Program | undefined,
  warn: (message: string) => void,
): Target {
  const modules = readModules(symbolFiles, { program: program?.bytes, warn });
  for (const { path, image } of modules) {
    if (program && [...image].some(([address, byte]) => program.bytes[address - TPA] !== byte))
      warn(`${printable(path)} does not describe ${printable(program.name)}; are both from the same build?`);
  }
  const programs = new Programs(session, modules, program?.name);
  return {
    session,
    programs,
    symbols: new Symbols(session, modules, programs),
    stepper: new Stepper(session, programs),
  };
}
