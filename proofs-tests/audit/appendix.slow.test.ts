import { expect } from 'vitest';
import { openStandard } from '../../src/tools/bridge/node/checkout.js';
import { needs, standard } from '../support/needs.js';
import { audit, rulesOf, withoutPremise } from './appendix.js';

/** Premises that no store can tell from their absence, by their rules and places. */
const redundant = {
  'Ref_ok/extern 1': 'null is no `ref any`',
  'Val_ok/vec 0': 'there is one vector type',
  'Moduleinst_ok 8': 'an export is among the addresses, which have types',
  'Store_ok 5': 'any data instance is valid',
};

needs(standard()).test(
  'without any one premise, the appendix disagrees with vdash under that rule or can no longer be decided',
  () => {
    const { spec } = openStandard(standard().path);
    const unnoticed = rulesOf(spec)
      // The rules that corrections add are ours.
      .filter(({ name }) => !['Instrs_ok2/instr', 'Funcinst_ok/host'].includes(name))
      .flatMap((rule) =>
        [...rule.premises.keys()].flatMap((index) => {
          const text = withoutPremise(spec, rule, index);
          text.fuel = 300_000;
          const noticed = ({ findings, undecided }) =>
            undecided.length > 0 || findings.some(({ names }) => names.includes(rule.name));
          return noticed(audit(text).fixed(noticed)) ? [] : [`${rule.name} ${index}`];
        }),
      );
    expect(unnoticed).toEqual(Object.keys(redundant));
  },
  600_000,
);
