/** The checks of defs and of the binary format, on the standard's own text. */
import { expect, test } from 'vitest';
import { amend } from '../../src/execution/book.js';
import { checkBinary } from '../../src/tools/audit/binary.js';
import { checkDefs } from '../../src/tools/audit/defs.js';
import { builtins } from '../../src/tools/bridge/builtins.js';
import { binaryCorrections } from '../../src/tools/bridge/corrections/binary.js';
import { numericsCorrections } from '../../src/tools/bridge/corrections/numerics.js';
import { syntaxCorrections } from '../../src/tools/bridge/corrections/syntax.js';
import { openStandard, sourceFiles } from '../../src/tools/bridge/node/checkout.js';
import { loadStandard } from '../../src/tools/bridge/standard.js';
import { folderCheckout } from '../../src/tools/spec/node/checkout.js';
import { needs, standard } from '../support/needs.js';
import { runFixed } from './findings.js';

const checkout = standard();
const firstNames = (findings) => new Set(findings.map(({ names }) => names[0]));

needs(checkout).describe('the defs and the binary grammar of the pinned text', () => {
  test('agree with vdash once they are corrected, and every binary grammar takes part', () => {
    const text = openStandard(checkout.path);
    for (const check of [checkDefs, checkBinary])
      expect(runFixed(check, text)).toMatchObject({ findings: [], undecided: [] });
    const binary = [...text.spec.grammars.values()]
      .flatMap(({ productions }) => productions)
      .filter(({ at }) => /\/5\.\d/.test(at.file));
    expect(binary.map(({ name }) => name).filter((name) => !text.exercised.has(name))).toEqual([]);
  });

  test('as they are written, show each erratum under the name of its definition', () => {
    const text = openStandard(checkout.path, { asWritten: true });
    const found = firstNames([checkDefs, checkBinary].flatMap((check) => runFixed(check, text).findings));
    const corrected = [...syntaxCorrections, ...numericsCorrections, ...binaryCorrections].map(
      ({ name }) => name,
    );
    // A name is decoded by `$utf8`, so its mistakes show there too.
    expect(found).toEqual(new Set([...corrected, 'Bname']));
  });

  test('have a builtin for each def without clauses that is more than notation', () => {
    const declared = [...openStandard(checkout.path).spec.defs.values()].filter(
      ({ clauses, at }) => clauses.length === 0 && !at.file.includes('/X.'),
    );
    expect(new Set(declared.map(({ name }) => name))).toEqual(new Set([...Object.keys(builtins), '$dots']));
  });

  test.each([
    ['Binstr/memory', checkBinary, /0x2D /, '0x27 '],
    ['Binstr/table', checkBinary, /(TABLE.COPY) x_1 x_2/, '$1 x_2 x_1'],
    ['Bcode', checkBinary, /-- if len = \|\|Bfunc\|\|/, ''],
    ['$growmem', checkDefs, /- 16\)/, '- 15)'],
    ['$rollrt', checkDefs, /x \+ i/, 'x + i + 1'],
    ['$vextbinop__', checkDefs, /(R_idot, sx), S, U\), 0/, '$1, S, S), 0'],
  ])('an edit of %s is found under that name', (name, check, from, to) => {
    const files = [...sourceFiles(folderCheckout(checkout.path))];
    const text = loadStandard(
      new Map(
        files.map(([file, source]) => [
          file,
          /\/[1-5]\./.test(file) ? source.replace(new RegExp(from, 'g'), to) : source,
        ]),
      ),
    );
    const enough = ({ names }) => names[0] === name;
    expect(firstNames(runFixed(check, text, { enough }).findings)).toContain(name);
  });

  test.each([
    ['$fmin_', (book) => ({ $fmin_: book.$fpmin_ })],
    [
      '$funcidx_nonfuncs',
      (book) => ({
        $funcidx_nonfuncs: (module) => new Set([...book.$funcidx_nonfuncs(module), module.start]),
      }),
    ],
    ['$R_fmadd', () => ({ $R_fmadd: () => 1 })],
  ])('an amendment of %s is found under that name', (name, amendment) => {
    const { findings } = runFixed(checkDefs, openStandard(checkout.path), {
      rules: amend(amendment),
      enough: () => true,
    });
    expect(firstNames(findings)).toEqual(new Set([name]));
  });
});
