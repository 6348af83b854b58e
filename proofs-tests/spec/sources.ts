/** Small copies of a standard, in the layout of WebAssembly/spec. */
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from '../support/cli.js';

export const emptyIndex = {
  ledger: { format: 1, commit: '', source: '', items: [] },
  entries: [],
  declarations: [],
};

export const formal = 'specification/wasm-3.0/2.2-validation.toy.spectec';
export const prose = 'document/core/valid/toy.rst';

export const spectec = `relation Limits_sub: context |- limits <: limits

rule Limits_sub/max:
  C |- LOW n <: LOW m
  -- if n >= m

def $growtable(t, n) = t
`;

export const page = `Toys
====

.. index:: toy
.. _match-limits:

Limits
~~~~~~

A range fits a wider one.

$\${rule: {Limits_sub/*}}

.. _grow-table:

Growing
~~~~~~~

$\${definition: growtable}
`;

export const copy = (files = {}) => scratch({ [formal]: spectec, [prose]: page, ...files });

/** A git repository with two commits: {@link copy}, and then these files. */
export function repository(files) {
  const folder = copy();
  const git = (...args) =>
    execFileSync(
      'git',
      ['-c', 'user.name=test', '-c', 'user.email=test@example.org', '-c', 'commit.gpgsign=false', ...args],
      { cwd: folder },
    );
  git('init', '--quiet');
  git('add', '.');
  git('commit', '--quiet', '--message', 'First');
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  git('commit', '--quiet', '--all', '--message', 'Second');
  return folder;
}
