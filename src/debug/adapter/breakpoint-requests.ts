import type { DebugProtocol } from '@vscode/debugprotocol';
import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import type { Access } from '../engine/accesses.ts';
import type { Trigger } from '../engine/breakpoints.ts';
import type { Controller } from '../engine/controller.ts';
import { numberOf } from '../engine/expression.ts';
import { type Location, moved } from '../engine/spaces.ts';
import { locationOf, type Origin, positionOf, referenceOf } from './places.ts';
import { expressionOf, isSymbolScope } from './variables.ts';

const ACCESSES: Record<DebugProtocol.DataBreakpointAccessType, Access['kind'][]> = {
  read: ['load'],
  write: ['store'],
  readWrite: ['load', 'store'],
};

type Answer = { breakpoints: DebugProtocol.Breakpoint[] };

/** Each request replaces the breakpoints of one group: a source, or all functions, instructions or data. */
export class BreakpointRequests {
  private readonly groups = new Map<number, string>();

  constructor(
    private readonly controller: Controller,
    private readonly origin: Origin,
  ) {}

  /** As the "stopped" event gives it. */
  reasonFor(number: number): string {
    const group = this.groups.get(number) ?? '';
    return group.startsWith('source') ? 'breakpoint' : `${group} breakpoint`;
  }

  setLines({
    source,
    lines = [],
    breakpoints = lines.map((line) => ({ line })),
  }: DebugProtocol.SetBreakpointsArguments): Answer {
    const file = source.path ?? source.name ?? '';
    return this.replace(`source ${file}`, breakpoints, ({ line }) => ({
      kind: 'line',
      statements: this.controller.target.symbols.statementsFrom({ file, line: line + 1 - this.origin.line }),
    }));
  }

  setFunctions({ breakpoints }: DebugProtocol.SetFunctionBreakpointsArguments): Answer {
    return this.replace('function', breakpoints, ({ name }) => {
      const call = /^bdos\s+(\d+)$/i.exec(name);
      return call ? { kind: 'bdos', function: Number(call[1]) } : { kind: 'execute', start: this.placeOf(name) };
    });
  }

  setInstructions({ breakpoints }: DebugProtocol.SetInstructionBreakpointsArguments): Answer {
    return this.replace('instruction', breakpoints, ({ instructionReference, offset = 0 }) => ({
      kind: 'execute',
      start: moved(locationOf(instructionReference), offset),
    }));
  }

  dataInfo({
    name,
    variablesReference,
    bytes,
  }: DebugProtocol.DataBreakpointInfoArguments): DebugProtocol.DataBreakpointInfoResponse['body'] {
    if (variablesReference && !isSymbolScope(variablesReference))
      return { dataId: null, description: 'only memory can be watched' };
    const { target } = this.controller;
    const symbol = target.symbols.find(name);
    const start = symbol ?? { space: 'z80', address: expressionOf(target, 'z80', name)() & 0xffff };
    const accessTypes = Object.keys(ACCESSES) as DebugProtocol.DataBreakpointAccessType[];
    return { dataId: `${referenceOf(start)}/${bytes ?? symbol?.bytes ?? 1}`, description: name, accessTypes };
  }

  setData({ breakpoints }: DebugProtocol.SetDataBreakpointsArguments): Answer {
    return this.replace('data', breakpoints, ({ dataId, accessType = 'write' }) => {
      const [reference, length = '1'] = dataId.split('/');
      return {
        kind: 'watch',
        start: locationOf(reference),
        length: Number(length),
        accesses: ACCESSES[accessType] ?? ACCESSES.write,
      };
    });
  }

  private placeOf(name: string): Location {
    const symbol = this.controller.target.symbols.find(name.trim());
    if (symbol) return symbol;
    const address = numberOf(name.trim(), 10);
    if (address === undefined || address > 0xffff) throw new InputError(`there is no symbol "${printable(name)}"`);
    return { space: 'z80', address };
  }

  private replace<Wish extends { condition?: string }>(
    group: string,
    wishes: Wish[],
    triggerOf: (wish: Wish) => Trigger,
  ): Answer {
    for (const [number, its] of this.groups) {
      if (its !== group) continue;
      this.groups.delete(number);
      this.controller.breakpoints.byNumber.delete(number);
    }
    const breakpoints = wishes.map((wish) => {
      try {
        return this.add(group, triggerOf(wish), wish.condition?.trim());
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return { verified: false, reason: 'failed', message: error.message } as const;
      }
    });
    return { breakpoints };
  }

  private add(group: string, trigger: Trigger, text: string | undefined): DebugProtocol.Breakpoint {
    const { breakpoints, target } = this.controller;
    const start: Location | undefined =
      trigger.kind === 'line'
        ? { space: 'z80', address: trigger.statements[0].address }
        : trigger.kind === 'execute'
          ? trigger.start
          : undefined;
    const condition = text ? { text, evaluate: expressionOf(target, start?.space ?? 'z80', text) } : undefined;
    const id = breakpoints.add({ ...trigger, condition });
    const statement = trigger.kind === 'line' ? trigger.statements[0] : start && target.symbols.statementAt(start);
    this.groups.set(id, group);
    if (!statement) return { id, verified: true, instructionReference: start && referenceOf(start) };
    const { source, line } = positionOf(statement, this.origin);
    return { id, verified: true, source, line, instructionReference: start && referenceOf(start) };
  }
}
