/** What is kept of the premises of the pinned commit: spec/premises.json, and the reasons beside it. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { explainedPremises } from '../../.build/premises.js';
import { amend } from '../../src/execution/book.js';
import { parseScript } from '../../src/tools/script/parse.js';
import { runScript } from '../../src/tools/script/run.js';
import { faults } from '../soundness/faults/index.js';
import { root, vdash } from '../support/cli.js';

const read = (name) => JSON.parse(readFileSync(join(root, 'spec', name), 'utf8'));
const premises = explainedPremises();
const keyOf = ({ rule, index }) => `${rule} ${index}`;

const passes = (script, rules?) =>
  [...runScript(parseScript(script), { settings: { rules }, fuel: 100_000 })].every(({ passed }) => passed);

test('the results are of the pinned commit, and of its rules', () => {
  const { commit, items } = read('ledger.json');
  const names = new Set(items.map(({ name }) => name));
  expect(read('premises.json').commit).toBe(commit);
  expect(premises.filter(({ rule }) => !names.has(rule))).toEqual([]);
});

test('each witness passes on vdash, and each that the suite lacks asserts something', () => {
  const witnessed = premises.filter(({ witness }) => witness !== null);
  expect(witnessed.length).toBeGreaterThan(300);
  expect(witnessed.filter(({ witness }) => !passes(witness)).map(keyOf)).toEqual([]);
  expect(
    witnessed.filter((each) => !each.noticedBySuite && !each.witness.includes('(assert_')).map(keyOf),
  ).toEqual([]);
});

test('a witness fails on a vdash that has lost its premise', () => {
  const { amendment } = faults.find(({ rule, premise }) => rule === 'Tabletype_sub' && premise === 3);
  const { witness } = premises.find((each) => keyOf(each) === 'Tabletype_sub 3');
  expect(passes(witness, amend(amendment))).toBe(false);
});

test('just the premises that constrain something and have no witness have a reason', () => {
  const { label, reasons } = read('premise-reasons.json');
  const lacking = premises.filter(({ verdict, witness }) => witness === null && verdict !== 'no-constraint');
  expect(label).toBe('model-labelled');
  expect(new Set(reasons.map((each) => each.class))).toEqual(new Set(['implied', 'needed']));
  expect(reasons.flatMap((each) => each.premises).sort()).toEqual(lacking.map(keyOf).sort());
});

test('explain shows the witness of a premise, or the reason that it has none', () => {
  expect(vdash(['explain', 'Tabletype_sub']).stdout).toMatch(
    /Tabletype_sub, premise 3.*\n {2}Without it: [^]*assert_unlinkable/,
  );
  expect(vdash(['explain', 'Instr_ok/br']).stdout).toMatch(
    /premise 2.*\n {2}No witness is known. A model-labelled reason: \w/,
  );
  expect(JSON.parse(vdash(['explain', 'Tabletype_sub', '--json']).stdout).premises.map(keyOf)).toHaveLength(
    3,
  );
});
