/** The check of defs, on a few defs of our own that bear the standard's names. */
import { expect, test } from 'vitest';
import { amend } from '../../src/execution/book.js';
import { checkDefs } from '../../src/tools/audit/defs.js';
import { runFixed, textOf } from './findings.js';

const source = `
syntax n = nat
syntax width = I32 | I64
syntax operator = SUB
syntax char = 0 | ... | 55295 | 57344 | ... | 1114111
def $bits(width) : nat
def $bits(I32) = 32
def $bits(I64) = 64
def $isub_(nat, nat, nat) : nat
def $isub_(n, n_1, n_2) = $(n_1 - n_2)  -- if n_1 >= n_2
def $isub_(n, n_1, n_2) = $(2^n - (n_2 - n_1))  -- otherwise
def $minat(width, width) : width
def $minat(I64, I64) = I64
def $minat(width_1, width_2) = I32  -- otherwise
def $ineg_(nat, nat) : nat
def $ineg_(n, n') = $isub_(n, 0, n')
`;
const run = (from = '', to = '', rules?) => runFixed(checkDefs, textOf(source.replace(from, to)), { rules });

test('defs that say what vdash does have no finding', () => {
  const { findings, undecided } = run();
  expect([findings, undecided]).toEqual([[], []]);
});

test('a wrong comparison is found at the smallest arguments, under the innermost def', () => {
  const { findings } = run('n_1 >= n_2', 'n_1 > n_2');
  expect(new Set(findings.map(({ names }) => names[0]))).toEqual(new Set(['$isub_']));
  expect(findings.map(({ witness }) => witness)).toContainEqual({
    input: '$isub_(8, 0, 0)',
    vdash: '0',
    text: '256',
  });
});

test('a missing clause is found', () => {
  const [finding] = run('def $minat(width_1, width_2) = I32  -- otherwise').findings;
  expect(finding.summary).toBe('$minat has no result where vdash has one');
  expect(finding.witness).toEqual({ input: '$minat(I32, I32)', vdash: 'I32', text: 'no result' });
});

test('a range that ends elsewhere is found', () => {
  const [finding] = run('55295', '55296').findings;
  expect([finding.summary, finding.witness.input]).toEqual(['char has a value that vdash lacks', '55296']);
});

test('an amended entry of the book is found under its own name', () => {
  const { findings } = run(
    '',
    '',
    amend(() => ({ $ineg_: () => (i) => i })),
  );
  expect(new Set(findings.map(({ names }) => names[0]))).toEqual(new Set(['$ineg_']));
});
