/** Small copies of a standard, in the layout of WebAssembly/spec. */
import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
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

export const git = (cwd, ...args) =>
  execFileSync(
    'git',
    ['-c', 'user.name=test', '-c', 'user.email=test@example.org', '-c', 'commit.gpgsign=false', ...args],
    { cwd },
  );

/** Commits these files. */
export function commit(folder, files) {
  cpSync(scratch(files), folder, { recursive: true });
  git(folder, 'add', '.');
  git(folder, 'commit', '--quiet', '--message', 'A change');
}

/** A git repository with two commits: {@link copy}, and then these files. */
export function repository(files) {
  const folder = copy();
  git(folder, 'init', '--quiet');
  commit(folder, {});
  commit(folder, files);
  return folder;
}
