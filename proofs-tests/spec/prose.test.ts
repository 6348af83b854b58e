import { expect, test } from 'vitest';
import { diffProse } from '../../src/tools/spec/diff.js';
import { linksOf } from '../../src/tools/spec/links.js';
import { readProse } from '../../src/tools/spec/prose.js';
import { readSpecTec } from '../../src/tools/spec/spectec.js';
import { emptyIndex, page } from './sources.js';

const read = (text, file = 'valid/toy.rst') => readProse(new Map([[file, text]]));
const changes = (after) =>
  diffProse(emptyIndex, read(page), after).map(({ change, anchor }) => `${change} ${anchor}`);

test('a changed sentence is reported under the anchor of its section', () => {
  expect(changes(read(page.replace('wider', 'narrower')))).toEqual(['changed match-limits']);
});

test('refilling a paragraph or editing the index changes no section', () => {
  expect(changes(read(page.replace('fits a', 'fits\na').replace(':: toy', ':: game')))).toEqual([]);
});

test('a section that moves to another page with its label is the same section', () => {
  const [head, growing] = page.split(/(?=\.\. _grow-table)/);
  expect(changes([...read(head), ...read(growing, 'exec/toy.rst')])).toEqual([]);
});

test('a section under a new label is added, and the old one removed', () => {
  expect(changes(read(page.replace('_grow-table', '_grow')))).toEqual(['added grow', 'removed grow-table']);
});

test('a section points to the entry for a function that it defines by a formula', () => {
  const declaration = { file: 'src/a.ts', line: 3, name: 'pickToy', tags: [], entries: ['pickToy'] };
  const index = { ...emptyIndex, entries: ['pickToy'], declarations: [declaration] };
  const edited = page.replace('A range', '\\F{picktoy}(m) &=& m[0]\n\nA range');
  expect(diffProse(index, read(page), read(edited))).toMatchObject([
    { entries: ['pickToy'], implementedBy: [{ name: 'pickToy', file: 'src/a.ts', line: 3 }] },
  ]);
});

test('an item links to the anchor under which the prose shows it, as HTML spells that anchor', () => {
  const items = readSpecTec(new Map([['a.spectec', 'rule Step/br_if-true: x']]));
  const passages = read('.. _exec-br_if:\n\nBranch\n......\n\n$${rule: {Step/br_if-*}}\n', 'exec/toy.rst');
  expect(linksOf(items, passages)).toEqual([
    'https://webassembly.github.io/spec/core/exec/toy.html#exec-br-if',
  ]);
});

test('an item for which the prose has no anchor is an error', () => {
  const items = readSpecTec(new Map([['a.spectec', 'rule Lost: x']]));
  expect(() => linksOf(items, read(page))).toThrow('a.spectec:1: document/core has no anchor for Lost');
});
