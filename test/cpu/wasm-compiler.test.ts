import fc from 'fast-check';
import { expect, it } from 'vitest';
import { moduleSource } from '../../src/cpu/wasm-compiler.ts';

function compiled(body: string) {
  const [, base64] = /'([^']+)'/.exec(moduleSource('bits', body, { bytes: {}, words: {} })) ?? [];
  const module = new WebAssembly.Module(Buffer.from(base64, 'base64'));
  const { exports } = new WebAssembly.Instance(module, { host: { memory: new WebAssembly.Memory({ initial: 1 }) } });
  return exports.run as (bits: number) => number;
}

/** Each comparison leaves its mark in `seen`, so the result also tells which were skipped. */
const { condition } = fc.letrec<{ condition: string }>((tie) => ({
  condition: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(1, 2, 4, 8).map((bit) => `((seen = (seen << 1) ^ ${bit}) & 0 | bits & ${bit}) !== 0`),
    fc.tuple(tie('condition'), fc.constantFrom('&&', '||'), tie('condition')).map((parts) => `(${parts.join(' ')})`),
  ),
}));

it('compiles nested conditions to what JavaScript makes of them', () => {
  fc.assert(
    fc.property(fc.array(condition, { minLength: 4, maxLength: 4 }), ([first, second, third, fourth]) => {
      const body = `let seen = 0;
        let sum = 0;
        if (${first}) sum += 1; else if (${second}) sum += 2;
        sum += ${third} ? 4 : 8;
        while (sum < 40 && ${fourth}) sum += 16;
        return (seen << 8) | sum;`;
      const inputs = Array.from({ length: 16 }, (_, bits) => bits);
      expect(inputs.map(compiled(body))).toEqual(inputs.map(new Function('bits', body) as (bits: number) => number));
    }),
    { seed: 1, numRuns: 200 },
  );
});

it('refuses && as a value', () => {
  expect(() => compiled('return bits > 1 && bits < 3;')).toThrow('cannot have LogicalExpression');
});
