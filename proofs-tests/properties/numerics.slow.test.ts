/**
 * The numerics agree with an independent model in exact arithmetic (../numerics/model), both in the result
 * that they choose and in the set of results that they say the standard allows.
 */
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  allows,
  allowsLane,
  deterministicParameters,
  openResult,
} from '../../src/execution/choices/numeric.js';
import { lanesOf } from '../../src/execution/choices/numeric-allowed.js';
import { standardNumericRules } from '../../src/execution/numerics/book.js';
import { instructionTable } from '../../src/syntax/instruction-table.js';
import type { Outcome } from '../numerics/model/floats.js';
import { join, model } from '../numerics/model/instructions.js';
import type { Model } from '../numerics/model/instructions.js';
import { Operands } from '../numerics/operands.js';
import { instruction, operatorOf, valueOf } from '../numerics/subject.js';
import { check } from '../support/property.js';

const mnemonics = instructionTable
  .map((row) => row.mnemonic)
  .filter((name) => /^([if]\d+(x\d+)?|v128)\.(?!const|load|store)/.test(name))
  .filter((name) => operatorOf(standardNumericRules, instruction(name)) !== undefined);
const isRelaxed = (name: string) => name.includes('relaxed');

const bookWith = (R: number) => ({
  ...standardNumericRules,
  ...Object.fromEntries(Object.keys(deterministicParameters).map((parameter) => [parameter, () => R])),
});

/** Runs `claim` on batches of operands. A claim answers with what is wrong, if anything is. */
function forOperands(
  mnemonic: string,
  spec: Model,
  cases: number,
  claim: (patterns: bigint[], indices: number[], random: Operands) => string | undefined,
) {
  const batch = 25;
  const property = fc.property(fc.noBias(fc.noShrink(fc.bigInt(0n, 2n ** 64n))), (seed) => {
    const random = new Operands(seed);
    const bound = mnemonic.endsWith('shuffle') ? 32 : spec.operands[0].count;
    const indices = Array.from({ length: 16 }, () => random.below(bound));
    for (let i = 0; i < batch; i++) {
      const patterns = random.draw(spec.operands);
      const fault = claim(patterns, indices, random);
      if (fault !== undefined) expect.fail(`${mnemonic} ${patterns.map(hex).join(' ')}: ${fault}`);
    }
  });
  check(property, { numRuns: cases / batch });
}

const hex = (bits: bigint | undefined) => (bits === undefined ? 'a trap' : `0x${bits.toString(16)}`);
const admits = (outcome: Outcome, bits: bigint) => outcome.admits?.(bits) ?? outcome.bits === bits;
const total = (lanes: (Outcome | undefined)[]) =>
  lanes.every((lane) => lane !== undefined) ? lanes : undefined;
const chosen = (spec: Model, lanes: Outcome[]) =>
  join(
    spec.result,
    lanes.map((lane) => lane.bits),
  );

/** Checks the book whose relaxed parameters are all `R` against that variant of the model. */
function agrees(mnemonic: string, R: number, cases: number) {
  const spec = model(mnemonic);
  const rules = bookWith(R);
  let selected: { indices: number[]; f: (...operands: unknown[]) => unknown } | undefined;
  forOperands(mnemonic, spec, cases, (patterns, indices) => {
    if (selected?.indices !== indices)
      selected = { indices, f: operatorOf(rules, instruction(mnemonic, indices))! };
    const actual = selected.f(...patterns.map((bits, i) => valueOf(spec.operands[i], bits).value));
    const lanes = total(spec.run(patterns, R, indices));
    const expected = lanes && chosen(spec, lanes);
    if (R > 0 && mnemonic.includes('trunc')) {
      // Where any integer is allowed, the model has none to prefer.
      const words = actual as number[];
      return lanes!.every((lane, k) => admits(lane, BigInt(words[k] >>> 0)))
        ? undefined
        : `got ${words.join(' ')}`;
    }
    // Structural equality also refuses -0 as an integer, an unsigned word, and an f32 that is not rounded.
    const same = isDeepStrictEqual(
      actual,
      expected === undefined ? undefined : valueOf(spec.result, expected).value,
    );
    return same ? undefined : `expected ${hex(expected)}, got ${String(actual)}`;
  });
}

test('the property covers the 136 scalar operators and the 208 vector operators of the book', () => {
  expect(mnemonics.filter((name) => /^[if]\d+\./.test(name))).toHaveLength(136);
  expect(mnemonics).toHaveLength(136 + 208);
});

describe('under the deterministic profile', () => {
  test.each(mnemonics)('%s gives the bits that exact arithmetic gives', (mnemonic) => {
    agrees(mnemonic, 0, model(mnemonic).operands[0].count === 1 ? 1000 : 125);
  });
});

describe('under every other setting of its parameter', () => {
  test.each(mnemonics.filter(isRelaxed))('%s gives that variant', (mnemonic) => {
    for (let R = 1; R < model(mnemonic).settings; R++)
      agrees(mnemonic, R, mnemonic.includes('madd') ? 2000 : 250);
  });
});

describe('openResult', () => {
  test.each(mnemonics)('allows for %s what the model allows, and nothing else', (mnemonic) => {
    const spec = model(mnemonic);
    const { N, isFloat } = spec.result;
    const telling = [N - 1, N === 32 ? 22 : N - 13, 0].filter((bit) => bit >= 0);
    const instr = instruction(mnemonic);
    forOperands(
      mnemonic,
      spec,
      isRelaxed(mnemonic) ? 200 : isFloat ? 100 : 25,
      (patterns, indices, random) => {
        if (total(spec.run(patterns, 0, indices)) === undefined) return undefined;
        const variants = Array.from({ length: spec.variants }, (_, R) =>
          total(spec.run(patterns, R, indices))!,
        );
        const ours = valueOf(spec.result, chosen(spec, variants[0]));
        const open = openResult(
          instr,
          patterns.map((bits, i) => valueOf(spec.operands[i], bits)),
          ours,
        );

        const unique = variants.every((lanes) =>
          lanes.every((lane, k) => !lane.admits && lane.bits === variants[0][k].bits),
        );
        if (unique !== (open === undefined))
          return unique ? 'called open, but has one result' : 'called fixed, but is open';
        if (open === undefined) return undefined;

        // Each variant, a mixture of them, and each of those with one bit of one lane flipped.
        const mixture = variants[0].map((_, k) => random.pick(variants)[k]);
        const candidates = [...variants, mixture].flatMap((lanes) => {
          const bits = lanes.map((lane) => lane.bits);
          const k = random.below(bits.length);
          return [
            bits,
            ...[...telling, random.below(N)].map((bit) => bits.with(k, bits[k] ^ (1n << BigInt(bit)))),
          ];
        });
        for (const candidate of candidates) {
          const value = valueOf(spec.result, join(spec.result, candidate));
          const together = variants.some((lanes) => lanes.every((lane, k) => admits(lane, candidate[k])));
          if (allows(open, value) !== together)
            return `wrong about the result ${candidate.map(hex).join(' ')}`;
          for (const [k, c] of lanesOf(open.shape, value).entries())
            if (
              allowsLane(open.type, open.lanes[k], c) !==
              variants.some((lanes) => admits(lanes[k], candidate[k]))
            )
              return `wrong about ${hex(candidate[k])} in lane ${k}`;
        }
        return undefined;
      },
    );
  });
});
