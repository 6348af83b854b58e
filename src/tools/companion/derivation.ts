/**
 * A derivation as it is shown: one row for each goal, from the root down and from left to right. It is a list
 * and not a tree because blocks nest thousands deep, and so nothing that reads it has to recurse.
 *
 * @module
 */
import { importsOf } from '../../syntax/modules.js';
import type { Module } from '../../syntax/modules.js';
import type { Place } from '../../syntax/positions.js';
import { showIndex } from '../../syntax/show.js';
import type { Goal, JudgmentObserver } from '../../validation/observer.js';

export interface DerivationRow {
  /** The root has 0. A goal's premises are the rows after it that are one deeper. */
  readonly depth: number;
  /** The rule that was applied or tried; the judgment, if no rule's conclusion fits. */
  readonly rule: string;
  readonly conclusion: string;
  readonly holds: boolean;
  /** The side condition that is false, if the goal fails by one of its own. */
  readonly failure: string | null;
  readonly place: Place | null;
  /** What the conclusion does not say: which function it is about, and how many premises have no row. */
  readonly remark: string | null;
  /** How many of its premises hold and have no row. */
  readonly omitted: number;
}

export interface Selection {
  /** After this many rows, only the goals that fail get one. */
  readonly mostRows?: number;
  /** Whether to show the goals at this place even if they hold. */
  readonly wanted?: (place: Place) => boolean;
}

export const omissionNote = (omitted: number): string =>
  omitted === 1 ? '1 premise that holds is left out' : `${omitted} premises that hold are left out`;

/** An observer that writes down the derivations that it hears. */
export class DerivationRecorder implements JudgmentObserver {
  readonly #rows: (DerivationRow | undefined)[] = [];
  readonly #open: { readonly at: number; omitted: number }[] = [];
  readonly #module: Module;
  readonly #importedFuncs: number;
  readonly #selection: Selection;

  constructor(module: Module, selection: Selection = {}) {
    this.#module = module;
    this.#importedFuncs = importsOf(module, 'func').length;
    this.#selection = selection;
  }

  get rows(): DerivationRow[] {
    return this.#rows.filter((row) => row !== undefined);
  }

  /** Keeps a row for the goal, of which little is known until it is left. */
  enter(): void {
    this.#open.push({ at: this.#rows.push(undefined) - 1, omitted: 0 });
  }

  leave({ judgment, rule = judgment, show, failure, place }: Goal, holds: boolean): void {
    const { at = 0, omitted = 0 } = this.#open.pop() ?? {};
    const { mostRows = Infinity, wanted } = this.#selection;
    const parent = this.#open.at(-1);
    if (holds && parent && (at >= mostRows || (place && wanted?.(place) === false))) {
      this.#rows.length = at;
      parent.omitted++;
      return;
    }
    const { types, funcs } = this.#module.names;
    const remarks = [
      ...(place && judgment === 'Func_ok'
        ? [`function ${showIndex(this.#importedFuncs + place.index, funcs)}`]
        : []),
      ...(omitted > 0 ? [omissionNote(omitted)] : []),
    ];
    this.#rows[at] = {
      depth: this.#open.length,
      rule,
      conclusion: show(types),
      holds,
      failure: holds ? null : (failure?.(types) ?? null),
      place: place ?? null,
      remark: remarks.join('; ') || null,
      omitted,
    };
  }
}

/** Deeper rows are indented no further, or the text would grow with the square of the nesting. */
const DEEPEST_DRAWN = 32;

/** For each row, whether a later row is a premise of the same goal. */
function followedBySibling(rows: readonly DerivationRow[]): boolean[] {
  const seen: boolean[] = [];
  const followed = rows.toReversed().map(({ depth }) => {
    const has = seen[depth] ?? false;
    seen.length = depth;
    seen[depth] = true;
    return has;
  });
  return followed.reverse();
}

/** How the parts of a line are coloured. */
export type Paint = Record<'cyan' | 'red' | 'dim', (text: string) => string>;

/** The rows as a tree in text, a line each. A goal that fails is marked `✗`, and its false condition follows. */
export function* derivationLines(
  rows: readonly DerivationRow[],
  { cyan, red, dim }: Paint = { cyan: String, red: String, dim: String },
): Generator<string> {
  const followed = followedBySibling(rows);
  const stems: string[] = [''];
  for (const [i, { depth, rule, conclusion, holds, failure, remark }] of rows.entries()) {
    const stem = stems[depth - 1] ?? '';
    const tooDeep = depth > DEEPEST_DRAWN;
    const branch = depth === 0 ? '' : tooDeep ? `(${depth}) ` : followed[i] ? '├ ' : '└ ';
    stems[depth] = depth === 0 || tooDeep ? stem : stem + (followed[i] ? '│ ' : '  ');
    const note = remark === null ? '' : dim(`  (${remark})`);
    yield `${stem + branch && dim(stem + branch)}${holds ? cyan(rule) : red(`✗ ${rule}`)}  ${conclusion}${note}`;
    const hasPremises = rows[i + 1]?.depth === depth + 1;
    if (failure !== null) yield dim(`${stems[depth]}${hasPremises ? '│ ' : '  '}`) + red(`fails: ${failure}`);
  }
}
