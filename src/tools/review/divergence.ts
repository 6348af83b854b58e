/**
 * Finds where two recordings of one program part. Goals that come to the same answer agree, however they were
 * derived, so a rule that is only restated is passed over.
 *
 * @module
 */
import { omissionNote } from '../companion/derivation.js';
import type { DerivationRow } from '../companion/derivation.js';
import { STEP } from './recording.js';
import type { Node } from './recording.js';

/** The same place in both derivations. */
export interface Divergence {
  readonly standard: readonly DerivationRow[];
  readonly amended: readonly DerivationRow[];
}

/** How many levels of premises are shown below the goal at which the derivations part. */
const levels = 2;
/** How many premises of one goal are shown, and how many steps. */
const breadth = 4;

const agree = (a: Node | undefined, b: Node | undefined): boolean =>
  a?.holds === b?.holds && a?.conclusion === b?.conclusion;

/** The first index at which the lists disagree, or -1. */
const firstApart = (as: readonly Node[], bs: readonly Node[]): number =>
  (as.length > bs.length ? as : bs).findIndex((_, i) => !agree(as[i], bs[i]));

const rowOf = ({ rule, conclusion, holds, failure, place }: Node, depth: number, omitted: number) => ({
  depth,
  rule,
  conclusion,
  holds,
  failure,
  place,
  remark: omitted > 0 ? omissionNote(omitted) : null,
  omitted,
});

/** A goal with its last premises, among which is the one that fails. Only failures are followed to the end. */
function rowsOf(node: Node, depth: number, below: number): DerivationRow[] {
  const shown = below > 0 ? node.premises.slice(-breadth) : node.premises.slice(-1).filter((p) => !p.holds);
  return [
    rowOf(node, depth, node.premises.length - shown.length),
    ...shown.flatMap((premise) => rowsOf(premise, depth + 1, below - 1)),
  ];
}

/** Goes down from two goals that disagree to the amended entry, or the innermost goal, that makes them. */
function descend(a: Node, b: Node, depth: number, entries: readonly string[]): Divergence {
  const at = firstApart(a.premises, b.premises);
  const [p, q] = [a.premises[at], b.premises[at]];
  if (p === undefined || p.judgment !== q?.judgment || entries.includes(a.judgment))
    return { standard: rowsOf(a, depth, levels), amended: rowsOf(b, depth, levels) };
  const inner = descend(p, q, depth + 1, entries);
  // What follows the premise may fail because of it, and only in one of the two.
  const around = (node: Node, rows: readonly DerivationRow[]): DerivationRow[] => {
    const failed = node.premises.slice(at + 1).filter(({ holds }) => !holds);
    const later = failed.slice(-1).flatMap((premise) => rowsOf(premise, depth + 1, 0));
    return [rowOf(node, depth, node.premises.length - 1 - Math.min(failed.length, 1)), ...rows, ...later];
  };
  return { standard: around(a, inner.standard), amended: around(b, inner.amended) };
}

/** The steps among `nodes`, as rows. */
const stepRows = (nodes: readonly Node[]): DerivationRow[] =>
  nodes.flatMap((node) => (node.judgment === STEP ? rowsOf(node, 0, node.holds ? 1 : 0) : []));

/** The steps with which a recording ends. */
export const lastSteps = (nodes: readonly Node[]): DerivationRow[] =>
  stepRows(nodes.slice(-breadth).map((node) => ({ ...node, premises: [] })));

/** `entries` are the amended ones. Steps that part are shown from the last one that both took. */
export function divergenceOf(
  standard: readonly Node[],
  amended: readonly Node[],
  entries: readonly string[],
): Divergence | undefined {
  const at = firstApart(standard, amended);
  if (at < 0) return undefined;
  const [a, b] = [standard[at], amended[at]];
  if (a !== undefined && a.judgment === b?.judgment && a.judgment !== STEP) return descend(a, b, 0, entries);
  const from = (nodes: readonly Node[]): DerivationRow[] => {
    const node = nodes[at];
    if (node !== undefined && node.judgment !== STEP) return rowsOf(node, 0, levels);
    return stepRows(nodes.slice(Math.max(0, at - 1), at + breadth - 1));
  };
  return { standard: from(standard), amended: from(amended) };
}
