import type { Value } from '../../value.ts';
import type { Register } from '../datapath.ts';
import type { Links } from './links.ts';
import { allStatements, type Exit, LAZY_REGISTERS, type Trace } from './trace.ts';

/** What a trace does with the value that a lazy register had on entry. */
interface Use {
  isNeeded: boolean;
  /** It is needed if one of these needs it. */
  heirs: Trace[];
}

function useOf(trace: Trace, register: Register, direct: Links['direct']): Use {
  const known = new Map<Value, boolean>();
  const depends = (value: Value | undefined): boolean => {
    if (value === undefined) return false;
    const result = known.get(value) ?? (trace.inputs.get(value) === register || value.operands.some(depends));
    known.set(value, result);
    return result;
  };
  const use: Use = { isNeeded: false, heirs: [] };
  const leaves = (exit: Exit): void => {
    const own = exit.changes.find(([changed]) => changed === register);
    const heir = direct.get(exit)?.target;
    use.isNeeded ||= depends(exit.target) || exit.changes.some((change) => change !== own && depends(change[1]));
    if (own && !depends(own[1])) return;
    if (heir) use.heirs.push(heir);
    else use.isNeeded = true;
  };
  for (const statement of allStatements(trace.statements)) {
    if (statement.kind === 'exit') leaves(statement);
    if ('retreat' in statement && statement.retreat) leaves(statement.retreat);
    if (statement.kind === 'gate') use.isNeeded ||= statement.windows.some(({ base }) => depends(base));
    if (statement.kind === 'if' || statement.kind === 'store') use.isNeeded ||= depends(statement.value);
    if (use.isNeeded) break;
  }
  return use;
}

/** Takes from each direct exit the flags and hidden registers that are set anew before anything can see them. */
export function dropDeadChanges(traces: Trace[], direct: Links['direct']): void {
  // Q comes first, as it holds a copy of the flags.
  for (const register of LAZY_REGISTERS) {
    const uses = new Map(traces.map((trace) => [trace, useOf(trace, register, direct)]));
    const isNeeded = (trace: Trace): boolean => uses.get(trace)?.isNeeded ?? true;
    for (let hasGrown = true; hasGrown; ) {
      const found = [...uses.values()].filter((use) => !use.isNeeded && use.heirs.some(isNeeded));
      for (const use of found) use.isNeeded = true;
      hasGrown = found.length > 0;
    }
    for (const [exit, { target }] of direct) {
      if (!isNeeded(target)) exit.changes = exit.changes.filter(([changed]) => changed !== register);
    }
  }
}
