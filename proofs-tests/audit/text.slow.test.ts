/** The check of the text format, on the standard's own text. */
import { expect, test } from 'vitest';
import { checkText } from '../../src/tools/audit/text.js';
import { textCorrections } from '../../src/tools/bridge/corrections/text.js';
import { openStandard } from '../../src/tools/bridge/node/checkout.js';
import { needs, standard } from '../support/needs.js';
import { runFixed } from './findings.js';

const checkout = standard();

needs(checkout).describe('the text grammar of the pinned text', () => {
  test('agrees with vdash once it is corrected, and all of it takes part that a module reaches', () => {
    const text = openStandard(checkout.path);
    expect(runFixed(checkText, text)).toEqual({ findings: [], undecided: [] });
    const names = [...text.spec.grammars.values()]
      .flatMap(({ productions }) => productions)
      .flatMap(({ name, at }) => (/\/6\.\d/.test(at.file) ? name : []));
    const unreachable = /^T(?:export\w+|datamem|elemtable)_\/abbrev$|^Tdecldots_$/;
    expect(names.filter((name) => !text.exercised.has(name) && !unreachable.test(name))).toEqual([]);
  });

  test('as it is written, shows each erratum under the name of a definition that its correction edits', () => {
    const { findings } = runFixed(checkText, openStandard(checkout.path, { asWritten: true }));
    const found = textCorrections.filter(({ name }) => findings.some(({ names }) => names[0] === name));
    const errata = (corrections) => new Set(corrections.map(({ erratum }) => erratum));
    expect(errata(found)).toEqual(errata(textCorrections));
  });
});
