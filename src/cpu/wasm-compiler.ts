// Compiles, at build time, the little JavaScript that the interpreters' loops are written in. Every value is a 32-bit
// integer, `&&` and `||` stand only in conditions, variables of one name are one, and calls go to `host`.
import {
  type AnyNode,
  type AssignmentExpression,
  type CallExpression,
  type IfStatement,
  type MemberExpression,
  parse,
  type SwitchStatement,
} from 'acorn';
import { Code, moduleBytes, Op, type Signature } from './wasm.ts';

/** Where each array lies in memory. Those of `words` have 32 bits an element. */
export interface Arrays {
  bytes: Record<string, number>;
  words: Record<string, number>;
}

const OPERATORS: Record<string, number> = {
  '+': Op.add,
  '-': Op.sub,
  '&': Op.and,
  '|': Op.or,
  '^': Op.xor,
  '<<': Op.shl,
  '>>': Op.shrSigned,
  '>>>': Op.shr,
  '===': Op.equal,
  '!==': Op.unequal,
  '<': Op.less,
  '>': Op.greater,
};
const VIEW_LOADS: Record<string, number> = { getInt32: Op.load, getUint16: Op.loadWord };
const SWITCH_VALUES = 0x100;
/** The labels of a plain `break` and `continue`. */
const [BREAK, CONTINUE] = [Symbol('break'), Symbol('continue')];

function refuse(what: string): never {
  throw new Error(`a compiled loop cannot have ${what}`);
}

const nameOf = (node: AnyNode): string => (node.type === 'Identifier' ? node.name : refuse(`${node.type} for a name`));
const numberOf = (node: AnyNode): number =>
  node.type === 'Literal' && typeof node.value === 'number' ? node.value : refuse(`${node.type} for a number`);

class Compiler {
  readonly code = new Code();
  readonly functions: Record<string, Signature> = {};

  constructor(
    readonly locals: string[],
    private readonly arrays: Arrays,
  ) {}

  statement(node: AnyNode): Code {
    const { code } = this;
    switch (node.type) {
      case 'Program':
      case 'BlockStatement':
        for (const each of node.body) this.statement(each);
        return code;
      case 'VariableDeclaration':
        for (const { id, init } of node.declarations) {
          if (!this.locals.includes(nameOf(id))) this.locals.push(nameOf(id));
          this.value(init ?? refuse('a variable with no value')).set(this.local(id));
        }
        return code;
      case 'ExpressionStatement':
        if (node.expression.type === 'CallExpression') return this.call(node.expression, false);
        return node.expression.type === 'AssignmentExpression'
          ? this.assign(node.expression)
          : refuse('an unused value');
      case 'IfStatement':
        return this.choose(node);
      case 'WhileStatement':
        code.open(Op.block, BREAK).open(Op.loop, CONTINUE);
        this.branchIf(node.test, false, BREAK);
        return this.statement(node.body).branch(CONTINUE).close().close();
      case 'LabeledStatement':
        code.open(Op.block, node.label.name);
        return this.statement(node.body).close();
      case 'SwitchStatement':
        return this.switchOnByte(node);
      case 'BreakStatement':
        return code.branch(node.label?.name ?? BREAK);
      case 'ContinueStatement':
        return node.label ? refuse('continue with a label') : code.branch(CONTINUE);
      case 'ReturnStatement':
        return this.value(node.argument ?? refuse('an empty return')).op(Op.return);
      default:
        return refuse(node.type);
    }
  }

  private choose(node: IfStatement): Code {
    const { code } = this;
    const { test, consequent, alternate } = node;
    if (alternate) code.open(Op.block, node);
    code.open(Op.block, consequent);
    this.branchIf(test, false, consequent);
    this.statement(consequent);
    if (!alternate) return code.close();
    code.branch(node).close();
    return this.statement(alternate).close();
  }

  /** `&&` and `||` become branches, as V8 would make their value first and then test it again. */
  private branchIf(test: AnyNode, outcome: boolean, label: unknown): Code {
    const { code } = this;
    if (test.type !== 'LogicalExpression') {
      this.value(test);
      return (outcome ? code : code.op(Op.isZero)).branch(label, Op.brIf);
    }
    const deciding = test.operator === '||';
    code.open(Op.block, test);
    this.branchIf(test.left, deciding, deciding === outcome ? label : test);
    return this.branchIf(test.right, outcome, label).close();
  }

  /** Leaving a case's block leads to its statements. */
  private switchOnByte({ discriminant, cases }: SwitchStatement): Code {
    const { code } = this;
    const labels = new Array<unknown>(SWITCH_VALUES + 1).fill(BREAK);
    const filled = cases.filter(({ consequent }) => consequent.length > 0);
    for (const { test, start } of cases)
      labels[numberOf(test ?? refuse('default'))] = filled.find((each) => each.start >= start);
    for (const label of [BREAK, ...filled.toReversed()]) code.open(Op.block, label);
    this.value(discriminant).branchByIndex(labels);
    for (const { consequent } of filled) {
      code.close();
      for (const each of consequent) this.statement(each);
    }
    return code.close();
  }

  private value(node: AnyNode): Code {
    const { code } = this;
    switch (node.type) {
      case 'Literal':
        return code.constant(numberOf(node));
      case 'UnaryExpression':
        return node.operator === '-' ? code.constant(-numberOf(node.argument)) : refuse(node.operator);
      case 'Identifier':
        return code.get(this.local(node));
      case 'MemberExpression':
        return this.access(node, Op.loadByte, Op.load, () => {});
      case 'BinaryExpression':
        return this.operate(node.left, node.operator, node.right);
      case 'ConditionalExpression':
        code.openWithResult(node).open(Op.block, node.consequent);
        this.branchIf(node.test, false, node.consequent);
        this.value(node.consequent).branch(node).close();
        return this.value(node.alternate).close();
      case 'AssignmentExpression':
        this.assign(node);
        return this.value(node.left);
      case 'CallExpression':
        return this.call(node, true);
      default:
        return refuse(node.type);
    }
  }

  private operate(left: AnyNode, operator: string, right: AnyNode): Code {
    this.value(left);
    return this.value(right).op(OPERATORS[operator] ?? refuse(`the operator ${operator}`));
  }

  private assign({ left, operator, right }: AssignmentExpression): Code {
    const compute = (): Code =>
      operator === '=' ? this.value(right) : this.operate(left, operator.slice(0, -1), right);
    return left.type === 'MemberExpression'
      ? this.access(left, Op.storeByte, Op.store, compute)
      : compute().set(this.local(left));
  }

  /** `between` leaves what is to be stored. */
  private access({ object, property }: MemberExpression, onByte: number, onWord: number, between: () => void): Code {
    const wordsOffset = this.arrays.words[nameOf(object)];
    if (wordsOffset === undefined) this.value(property);
    else if (property.type === 'Literal') this.code.constant(numberOf(property) << 2);
    else this.value(property).constant(2).op(Op.shl);
    between();
    if (wordsOffset !== undefined) return this.code.access(onWord, wordsOffset);
    return this.code.access(onByte, this.offsetOf(nameOf(object)));
  }

  private offsetOf(array: string): number {
    return this.arrays.bytes[array] ?? refuse(`the array ${array}`);
  }

  private call({ callee, arguments: values }: CallExpression, hasResult: boolean): Code {
    if (callee.type !== 'MemberExpression') {
      if (nameOf(callee) !== 'oddParity') refuse('a plain call');
      return this.value(values[0]).op(Op.countOnes).constant(1).op(Op.and);
    }
    const [owner, method] = [nameOf(callee.object), nameOf(callee.property)];
    if (owner !== 'host') {
      const load = VIEW_LOADS[method] ?? refuse(`a call of ${method}`);
      return this.value(values[0]).access(load, this.offsetOf(owner.replace(/View$/, '')));
    }
    if (this.functions[method]?.hasResult === !hasResult) refuse(`calls of ${method} with and without a result`);
    this.functions[method] = { parameters: values.length, hasResult };
    for (const each of values) this.value(each);
    return this.code.op(Op.call, Object.keys(this.functions).indexOf(method));
  }

  private local(node: AnyNode): number {
    const index = this.locals.indexOf(nameOf(node));
    return index < 0 ? refuse(`the variable ${nameOf(node)}`) : index;
  }
}

/** The source of a file that exports the module as `LOOP_MODULE`. `body` is that of a function of `parameter`. */
export function moduleSource(parameter: string, body: string, arrays: Arrays): string {
  const compiler = new Compiler([parameter], arrays);
  const code = compiler.statement(parse(body, { ecmaVersion: 2020, allowReturnOutsideFunction: true }));
  const bytes = moduleBytes(code, compiler.locals.length, { functions: compiler.functions });
  return `export const LOOP_MODULE: Uint8Array<ArrayBuffer> = Buffer.from('${Buffer.from(bytes).toString('base64')}', 'base64');\n`;
}
