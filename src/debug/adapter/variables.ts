import type { DebugProtocol } from '@vscode/debugprotocol';
import { InputError } from '../../common/errors.ts';
import { hex, printable } from '../../common/text.ts';
import type { Processor } from '../../machine/observer.ts';
import { screenText } from '../../session/output/screen-text.ts';
import { bytesText } from '../code-texts.ts';
import type { Controller } from '../engine/controller.ts';
import { type Expression, parseExpression, scalarOf } from '../engine/expression.ts';
import { findRegister, REGISTERS, type Register } from '../engine/registers.ts';
import { moved, numberAt, peekAt, pokeAt } from '../engine/spaces.ts';
import type { Target } from '../engine/target.ts';
import type { NamedPlace } from '../symbols/symbols.ts';
import { referenceOf, spaceOf, threadOf } from './places.ts';

const SCOPES = ['Registers', 'Flags', 'Symbols', 'Screen'] as const;
const SHOWN_BYTES = 16;
const KINDS_IN_ORDER = ['data', 'label', 'constant'];

type Shown = Omit<DebugProtocol.Variable, 'variablesReference'>;

function scopeOf(reference: number): { space: Processor; scope: (typeof SCOPES)[number] } {
  return { space: spaceOf(Math.floor(reference / SCOPES.length)), scope: SCOPES[reference % SCOPES.length] };
}

export function isSymbolScope(reference: number): boolean {
  return scopeOf(reference).scope === 'Symbols';
}

export function scopesOf(space: Processor): DebugProtocol.Scope[] {
  return SCOPES.map((name, index) => ({
    name,
    variablesReference: threadOf(space) * SCOPES.length + index,
    expensive: false,
    presentationHint: name === 'Registers' ? 'registers' : undefined,
  }));
}

/** In an editor a plain number is decimal, as it is in the source. */
export function expressionOf({ session, symbols }: Target, space: Processor, text: string): Expression {
  return parseExpression(text, { machine: session.machine, symbols, space, radix: 10 });
}

function showRegister({ session }: Target, space: Processor, { name, bits, get }: Register): Shown {
  const value = get(session.machine);
  if (bits === 1) return { name: name[0].toUpperCase(), value: `${value}`, evaluateName: name };
  const memoryReference = bits === 16 ? referenceOf({ space, address: value }) : undefined;
  return { name: name.toUpperCase(), value: `0x${hex(value, bits / 4)}`, evaluateName: name, memoryReference };
}

/** Data shows what it holds, and any other name its address. */
function symbolText({ session: { machine } }: Target, symbol: NamedPlace): string {
  const { kind, scalar, bytes = SHOWN_BYTES, address } = symbol;
  if (kind !== 'data') return `0x${hex(address, 4)}`;
  if (scalar) return `${scalarOf(machine, symbol)}`;
  if (bytes <= 2) return `0x${hex(numberAt(machine, symbol, bytes), 2 * bytes)}`;
  const length = Math.min(bytes, SHOWN_BYTES);
  const text = String.fromCharCode(...Array.from({ length }, (_, offset) => peekAt(machine, moved(symbol, offset))));
  return `${bytesText(machine, symbol, length)}${bytes > length ? ' ...' : ''} "${text.replace(/[^ -~]/g, '.')}"`;
}

function showSymbol(target: Target, symbol: NamedPlace): Shown {
  const { name } = symbol;
  return { name, value: symbolText(target, symbol), evaluateName: name, memoryReference: referenceOf(symbol) };
}

function shownIn(target: Target, reference: number): Shown[] {
  const { space, scope } = scopeOf(reference);
  if (scope === 'Screen')
    return screenText(target.session)
      .split('\n')
      .map((value, row) => ({ name: `${row + 1}`.padStart(2, '0'), value }));
  if (scope !== 'Symbols') {
    const registers = REGISTERS[space].filter(({ bits }) => (bits === 1) === (scope === 'Flags'));
    return registers.map((register) => showRegister(target, space, register));
  }
  const own = target.symbols.ownNames.filter((symbol) => symbol.space === space);
  const unique = [...new Map(own.toReversed().map((symbol) => [symbol.name, symbol])).values()].reverse();
  return KINDS_IN_ORDER.flatMap((wanted) => unique.filter(({ kind }) => kind === wanted)).map((symbol) =>
    showSymbol(target, symbol),
  );
}

export function variablesIn(target: Target, reference: number): DebugProtocol.Variable[] {
  return shownIn(target, reference).map((shown) => ({ ...shown, variablesReference: 0 }));
}

export function setVariable(
  controller: Controller,
  { variablesReference, name, value: text }: DebugProtocol.SetVariableArguments,
): Shown {
  const { target } = controller;
  const { machine } = target.session;
  const { space, scope } = scopeOf(variablesReference);
  const value = expressionOf(target, space, text)();
  const fitted = (bits: number): number => {
    if (value >= 2 ** bits || value < -(2 ** (bits - 1)))
      throw new InputError(`${value} does not fit ${printable(name)}`);
    controller.beginEdit();
    return value < 0 ? value + 2 ** bits : value;
  };
  const register =
    scope === 'Registers' || scope === 'Flags' ? findRegister(space, scope === 'Flags' ? `${name}f` : name) : undefined;
  if (register) {
    register.set(machine, fitted(register.bits));
    return showRegister(target, space, register);
  }
  const symbol = scope === 'Symbols' ? target.symbols.find(name) : undefined;
  if (!symbol?.bytes || !(symbol.scalar || symbol.bytes <= 2))
    throw new InputError(`${printable(name)} is no number in memory`);
  const bits = fitted(8 * symbol.bytes);
  for (let offset = 0; offset < symbol.bytes; offset++)
    pokeAt(machine, moved(symbol, offset), Math.floor(bits / 0x100 ** offset) & 0xff);
  return showSymbol(target, symbol);
}

export function evaluate(target: Target, space: Processor, text: string): DebugProtocol.EvaluateResponse['body'] {
  const [symbol, register] = [target.symbols.find(text.trim()), findRegister(space, text.trim())];
  const shown =
    register && !symbol?.isOwn ? showRegister(target, space, register) : symbol && showSymbol(target, symbol);
  if (shown) return { result: shown.value, memoryReference: shown.memoryReference, variablesReference: 0 };
  const value = expressionOf(target, space, text)();
  const result = value > 9 ? `${value} (0x${hex(value, 2)})` : `${value}`;
  return { result, memoryReference: referenceOf({ space, address: value & 0xffff }), variablesReference: 0 };
}
