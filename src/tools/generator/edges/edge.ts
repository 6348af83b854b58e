/**
 * What the files of this folder have in common.
 *
 * @module
 */
import type { Row } from '../../../syntax/instruction-table.js';
import { emptyNames } from '../../../syntax/modules.js';
import { parse } from '../../../text/parse.js';
import type { Program } from '../program.js';

/** The fields of the modules `m0`, `m1`, … in the text format. Their functions `run0`, `run1`, … are called as they come. */
export type Edge = readonly string[];

export function programAt(edge: Edge): Program {
  // The shrinker moves indices, and would leave names behind.
  const modules = edge.map((fields, i) => ({
    name: `m${i}`,
    module: { ...parse(`(module ${fields})`), names: emptyNames() },
  }));
  const calls = modules.flatMap(({ name: module, module: { exports } }) =>
    exports.filter(({ name }) => /^run\d+$/.test(name)).map(({ name }) => ({ module, name, args: [] })),
  );
  return { hosts: [], modules, calls };
}

/** A function to call for each of these bodies, which all have this result. */
export const running = (result: string, ...bodies: string[]): string =>
  bodies.map((body, i) => `(func (export "run${i}") (result ${result}) ${body})`).join(' ');

/** The immediates of a numeric or vector instruction that has operands. */
export function laneImmediates({ immediates: [first] }: Row): string {
  if (first?.kind === 'lanes') return '0 31 15 16 '.repeat(4);
  return first?.kind === 'laneidx' ? '0' : '';
}
