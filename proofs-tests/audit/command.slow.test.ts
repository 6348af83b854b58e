/** `vdash spec audit` as it is used: on the pinned text, on the text as it is written, and on a vdash with errors in it. */
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { corrections } from '../../src/tools/bridge/standard.js';
import { root, scratch, vdash } from '../support/cli.js';
import { needs, standard } from '../support/needs.js';

const timeout = 1_200_000;
const { items } = JSON.parse(readFileSync(join(root, 'spec/ledger.json'), 'utf8'));

/** A file of the source, what it says, what it is made to say, and the names that the audit must then give. */
// prettier-ignore
const errors = [
  ['validation/instructions/expressions', "'add', 'sub', 'mul')", "'add', 'sub', 'mul', 'div_s')", 'Instr_const/binop'],
  ['validation/instructions/exceptions', "brings([ref('exn')])", 'void C.label(clause.label)', 'Catch_ok/catch_all_ref'],
  ['soundness/extension', /^ {2}(array|data|elem|exn|func|struct|tag): extend\w+/gm, '  $1: () => {}', ...['array', 'data', 'elem', 'exn', 'func', 'struct', 'tag'].map((kind) => `Extend_${kind}inst`)],
  ['execution/instructions/parametric', /(?<=result\('Step_pure\/select-)(true|false)/g, (name) => String(name !== 'true'), 'Step_pure/select-true', 'Step_pure/select-false'],
  ['execution/instructions/parametric', "reduce('Step_pure/nop')", "reduce('Step_pure/drop')", 'Step_pure/nop'],
  ['execution/instructions/tables', '~> ε` if `i < |table(x).refs|`', '~> ε` if `i ≤ |table(x).refs|`', 'Step/table.set-val'],
];

function audit(...options) {
  const { status, stdout } = vdash(['spec', 'audit', standard().path, '--json', '--runs', '20', ...options], {
    timeout,
    node: [],
  });
  return { status, ...JSON.parse(stdout) };
}

const namesIn = ({ findings }) => findings.flatMap(({ names }) => names);

needs(standard()).describe('vdash spec audit', () => {
  test('agrees with the pinned text, and accounts for every rule, def and grammar', { timeout }, () => {
    const { status, verdict, findings, checked, unchecked } = audit();
    expect({ status, verdict, findings }).toEqual({ status: 0, verdict: 'agrees', findings: [] });
    const namesOf = (kind, file = /./) =>
      items.filter((item) => item.kind === kind && file.test(item.file)).map(({ name }) => name);
    const share = (names) => names.filter((name) => checked.includes(name)).length / names.length;
    expect(share(namesOf('rule'))).toBeGreaterThanOrEqual(540 / 557);
    expect(share(namesOf('def'))).toBeGreaterThanOrEqual(0.9);
    expect(share(namesOf('grammar', /binary/))).toBeGreaterThanOrEqual(0.9);
    const accounted = new Set([...checked, ...unchecked.map(({ name }) => name)]);
    expect(
      ['rule', 'def', 'grammar'].flatMap((kind) => namesOf(kind)).filter((name) => !accounted.has(name)),
    ).toEqual([]);
  });

  test('finds every erratum that has a correction in the text as it is written', { timeout }, () => {
    const report = audit('--as-written');
    const found = corrections
      .filter(({ name }) => namesIn(report).includes(name))
      .map(({ erratum }) => erratum);
    expect([report.status, report.verdict]).toEqual([1, 'disagrees']);
    expect(new Set(found)).toEqual(new Set(corrections.map(({ erratum }) => erratum)));
  });

  test('finds the fault in an amendment under its rule', { timeout }, () => {
    const report = audit('--amend', 'spec/amendments/table-grow-i32.ts');
    expect(report.findings.map(({ names }) => names[0])).toContain('Instr_ok/table.grow');
  });

  test("finds six errors that are planted in vdash's source", { timeout }, () => {
    const copy = scratch();
    for (const part of ['src', 'spec', 'docs', '.build', 'package.json', 'tsconfig.json'])
      cpSync(join(root, part), join(copy, part), { recursive: true });
    symlinkSync(join(root, 'node_modules'), join(copy, 'node_modules'));
    for (const [name, from, to] of errors) {
      const file = join(copy, `src/${name}.ts`);
      const source = readFileSync(file, 'utf8');
      expect(source.replace(from, to)).not.toBe(source);
      writeFileSync(file, source.replace(from, to));
    }
    const node = (...args) =>
      spawnSync(process.execPath, args, { cwd: copy, encoding: 'utf8', maxBuffer: 2 ** 28 });
    expect(node('--import', 'tsx', '.build/build.ts', '--quick')).toMatchObject({ status: 0 });
    const report = JSON.parse(
      node('dist/vdash.js', 'spec', 'audit', standard().path, '--json', '--runs', '1').stdout,
    );
    expect(namesIn(report)).toEqual(expect.arrayContaining(errors.flatMap((error) => error.slice(3))));
  });
});
