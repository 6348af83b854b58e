import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratch, vdash } from '../support/cli.js';
import { commit, copy, formal, git, page, prose, repository, spectec } from './sources.js';

const edits = {
  [formal]: spectec.replace('n >= m', 'n > m').replace('= t', '= t  ;; as it is'),
  [prose]: page.replace('wider', 'strictly wider'),
};

function json(...args) {
  const { status, stdout } = vdash(['spec', ...args, '--json']);
  return { status, ...JSON.parse(stdout) };
}

describe('vdash spec diff', () => {
  const expected = {
    status: 0,
    added: [],
    removed: [],
    changed: [
      {
        kind: 'rule',
        name: 'Limits_sub/max',
        entries: ['Limits_sub'],
        implementedBy: [{ file: expect.stringMatching(/^src\/validation\//) }],
      },
    ],
    cosmetic: [{ kind: 'def', name: '$growtable', entries: ['$growtable'] }],
    prose: [{ anchor: 'match-limits', change: 'changed', file: prose }],
  };

  test('it compares two folders, and points to the code and the entry', () => {
    expect(json('diff', copy(), copy(edits))).toMatchObject(expected);
  });

  test('it compares two revisions, and refuses one that is not there', () => {
    const repo = repository(edits);
    expect(json('diff', '--repo', repo, 'HEAD^', 'HEAD')).toMatchObject(expected);
    expect(vdash(['spec', 'diff', '--repo', repo, 'HEAD', 'nowhere'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('has no commit nowhere'),
    });
  });

  test('A...B starts from the merge base, and A..B from A', () => {
    const repo = repository(edits);
    git(repo, 'branch', 'proposal');
    git(repo, 'checkout', '--quiet', '--detach', 'HEAD^');
    commit(repo, { 'test/core/a.wast': '' });
    expect(json('diff', '--repo', repo, '...proposal')).toMatchObject({ ...expected, unread: [] });
    expect(json('diff', '--repo', repo, 'HEAD..proposal').unread).toEqual([
      { file: 'test/core/a.wast', part: 'file' },
    ]);
    expect(json('diff', '../spec')).toMatchObject({
      status: 2,
      error: { message: expect.stringContaining('no range') },
    });
  });

  test('it reads wasm-latest too, and lists a change to both sources once', () => {
    const latest = formal.replace('3.0', 'latest');
    const after = copy({ ...edits, [latest]: `${edits[formal]}\nrule Limits_sub/toy: x` });
    expect(json('diff', copy({ [latest]: spectec }), after)).toMatchObject({
      changed: [{ file: formal, alsoIn: 'wasm-latest' }],
      added: [{ file: latest, name: 'Limits_sub/toy' }],
      unread: [],
    });
  });

  test("it reads the JavaScript API's text", () => {
    const file = 'document/js-api/index.bs';
    const api = (word) =>
      copy({ [file]: `<h2 id="toys">Toys</h2>\nSame.\n<h3 id="tops">Tops</h3>\nThey ${word}.\n` });
    expect(json('diff', api('spin'), api('fall'))).toMatchObject({
      prose: [
        { anchor: 'tops', file, line: 3, diff: expect.arrayContaining(['-They spin.', '+They fall.']) },
      ],
      unread: [],
    });
  });

  test('it names every change that it does not show', () => {
    const at = (name) => `specification/wasm-3.0/${name}.spectec`;
    const side = (type, rules, other) =>
      copy({
        [at('a')]: `var x : ${type}\ndef $f = ${type}`,
        [at('b')]: rules.map((name) => `rule R/${name}: x\n`).join(''),
        [at('c')]: `;; ${other}\n\ndef $g = 1`,
        [at('X.1')]: other,
        'specification/wasm-2.0/a.spectec': other,
        'document/core/util/macros.def': other,
      });
    const sides = [side('nat', ['a', 'b'], 'old'), side('int', ['b', 'a'], 'new')];
    expect(json('diff', ...sides).unread).toEqual([
      { file: 'document/core/util/macros.def', part: 'file' },
      { file: 'specification/wasm-2.0/a.spectec', part: 'file' },
      { file: at('X.1'), part: 'file' },
      { file: at('a'), part: 'variables' },
      { file: at('b'), part: 'order' },
      { file: at('c'), part: 'layout' },
    ]);
    expect(vdash(['spec', 'diff', ...sides]).stdout).toMatch(
      /macros\.def\n.*in the prose; changed, and not read: document\/core, specification\/wasm-2.0, specification\/wasm-3.0\n$/s,
    );
  });

  test('it serves a repository that has only prose', () => {
    const { status, stdout } = vdash([
      'spec',
      'diff',
      scratch({ [prose]: page }),
      scratch({ [prose]: edits[prose] }),
    ]);
    expect(status).toBe(0);
    expect(stdout).toContain('changed section match-limits');
    expect(stdout).toContain('+A range fits a strictly wider one.');
  });

  test('it reads another version when told', () => {
    const latest = (text) => copy({ 'specification/wasm-latest/a.spectec': text });
    const { added, removed } = json(
      'diff',
      latest('rule A: x'),
      latest('rule B: x'),
      '--source',
      'wasm-latest',
    );
    expect([removed, added]).toMatchObject([[{ name: 'A' }], [{ name: 'B' }]]);
  });

  test('a folder that is no copy of the standard is wrong usage', () => {
    const { status, stderr } = vdash(['spec', 'diff', scratch(), copy()]);
    expect(status).toBe(2);
    expect(stderr).toContain('has neither specification/wasm-3.0 nor document/core');
  });

  test.each(['ts', 'mjs'])(
    'its skeleton in .%s quotes the change and loads, and overwrites nothing',
    (ending) => {
      const file = join(scratch(), `change.${ending}`);
      const args = ['spec', 'diff', copy(), copy(edits), '--skeleton', file];
      expect(vdash(args).status).toBe(0);
      expect(readFileSync(file, 'utf8')).toMatch(/\/\/ +\+ +-- if n > m\n(.*\n)* {2}Limits_sub: /);
      expect(vdash(['validate', '--amend', file, '-'], { input: '(module)' }).status).toBe(0);
      expect(vdash(args)).toMatchObject({ status: 2, stderr: expect.stringContaining('exists already') });
    },
  );
});

test('vdash spec check says which of the ledger’s rules a copy has changed, dropped or gained', () => {
  const { status, added, changed, removed } = json(
    'check',
    copy({ [formal]: `${spectec}\nrule Limits_sub/toy: x` }),
  );
  expect(status).toBe(1);
  expect(added).toMatchObject([{ name: 'Limits_sub/toy', entries: ['Limits_sub'] }]);
  expect(changed.map(({ name }) => name)).toContain('Limits_sub/max');
  expect(removed.map(({ name }) => name)).toContain('Limits_sub/eps');
});

test('vdash spec check reads wasm-latest too, and says what it has not read', () => {
  const folder = copy({ 'specification/wasm-latest/a.spectec': 'rule Limits_sub/toy: x' });
  expect(vdash(['spec', 'check', folder]).stdout).toMatch(
    /added rule Limits_sub\/toy .*; not read: all but the items of wasm-3.0 and wasm-latest\n$/s,
  );
});

describe('vdash spec ledger', () => {
  test('a fingerprint changes with the meaning, and not with a comment', () => {
    const repo = repository(edits);
    const [before, after] = ['HEAD^', 'HEAD'].map(
      (revision) => JSON.parse(vdash(['spec', 'ledger', '--repo', repo, revision, '-o', '-']).stdout).items,
    );
    const differing = after.filter(({ fingerprint }, i) => fingerprint !== before[i].fingerprint);
    expect(after).toHaveLength(3);
    expect(differing).toMatchObject([{ name: 'Limits_sub/max', chapter: 'validation' }]);
  });

  test('a copy whose commit nobody knows gets no ledger', () => {
    const { status, stderr } = vdash(['spec', 'ledger', copy(), '-o', '-']);
    expect(status).toBe(2);
    expect(stderr).toContain('--commit');
  });
});
