/**
 * The typing derivation as a tree that folds. It opens along the way to a premise that failed.
 *
 * @module
 */
import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { patternCovers } from '../../spec/prose.js';
import type { Problem, RowView, Spot } from '../protocol.js';
import { ProblemNote } from './problem-note.js';
import { RuleCard } from './rule-card.js';

const DEEPEST_DRAWN = 40;

/** The rows from the root to the premise that fails; the root alone, if it holds. */
function pathToFailure(rows: readonly RowView[]): number[] {
  const path = [0];
  let inside = rows[0]?.holds === false ? 0 : -1;
  rows.forEach(({ depth, holds }, i) => {
    if (i === 0 || depth > inside + 1) return;
    inside = holds ? depth - 1 : depth;
    path.length = depth;
    if (!holds) path.push(i);
  });
  return path;
}

/** The rows all of whose ancestors are open. */
function visibleRows(rows: readonly RowView[], open: ReadonlySet<number>): number[] {
  let foldedAt = Infinity;
  return rows.flatMap(({ depth }, i) => {
    if (depth > foldedAt) return [];
    foldedAt = open.has(i) ? Infinity : depth;
    return [i];
  });
}

interface View {
  readonly rows: readonly RowView[];
  readonly open: ReadonlySet<number>;
  readonly chosen: number;
}

function pathToRule(rows: readonly RowView[], name: string): number[] | undefined {
  const named = [...rows.keys()].filter((i) => patternCovers(name, rows[i]!.rule));
  const found = named.find((i) => !rows[i]!.holds) ?? named[0];
  if (found === undefined) return undefined;
  const path: number[] = [];
  rows.slice(0, found + 1).forEach(({ depth }, i) => path.splice(depth, Infinity, i));
  return path;
}

function firstView(rows: readonly RowView[], seek: string | undefined): View {
  const path = (seek === undefined ? undefined : pathToRule(rows, seek)) ?? pathToFailure(rows);
  return { rows, open: new Set(path), chosen: path.at(-1) ?? 0 };
}

interface Props<Derivation> {
  readonly derivation: Derivation;
  readonly seek: string | undefined;
  onPoint(at: Spot | undefined): void;
}

function Tree({ derivation: rows, seek, onPoint }: Props<readonly RowView[]>): VNode {
  const [held, setView] = useState<View>();
  const view = held?.rows === rows ? held : firstView(rows, seek);
  const { open, chosen } = view;
  const visible = visibleRows(rows, open);
  const tree = useRef<HTMLUListElement>(null);
  const depthOf = (i: number) => rows[i]?.depth ?? -1;
  const folds = (i: number) => depthOf(i + 1) > depthOf(i);

  useEffect(() => {
    const row = tree.current?.querySelector<HTMLElement>('[aria-selected=true]');
    const scroller = tree.current?.parentElement;
    if (tree.current?.contains(document.activeElement)) row?.focus();
    else if (row && scroller)
      scroller.scrollTop = row.offsetTop - scroller.offsetTop - scroller.clientHeight / 2;
  }, [rows, chosen]);

  /** Opening a goal also opens a chain of sole premises under it. */
  function choose(i: number | undefined, opened?: boolean): void {
    if (i === undefined) return;
    const next = new Set(open);
    if (opened === false) next.delete(i);
    for (let at = i; opened && folds(at); at++) {
      next.add(at);
      const after = rows.findIndex(({ depth }, j) => j > at + 1 && depth <= depthOf(at + 1));
      opened = depthOf(after) !== depthOf(at + 1);
    }
    setView({ rows, open: next, chosen: i });
    onPoint(rows[i]?.at);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const at = visible.indexOf(chosen);
    const isOpen = folds(chosen) && open.has(chosen);
    const parent = visible.findLast((i) => i < chosen && depthOf(i) < depthOf(chosen));
    const actions: Record<string, () => void> = {
      ArrowDown: () => choose(visible[at + 1]),
      ArrowUp: () => choose(visible[at - 1]),
      ArrowRight: () => (isOpen ? choose(chosen + 1) : choose(chosen, true)),
      ArrowLeft: () => (isOpen ? choose(chosen, false) : choose(parent)),
      Home: () => choose(0),
      End: () => choose(visible.at(-1)),
      Enter: () => choose(chosen, !isOpen),
    };
    const action = actions[event.key];
    if (action) event.preventDefault();
    action?.();
  }

  return (
    <>
      <div class="controls">
        <span class="hint wide">
          {rows[0]?.holds
            ? 'Each rule holds by the premises under it.'
            : '✗ leads to the premise that fails.'}
        </span>
        <button onClick={() => setView({ ...view, open: new Set(rows.keys()) })}>Unfold all</button>
        <button onClick={() => setView(undefined)}>Fold</button>
      </div>
      <div class="scroller">
        <ul class="tree" role="tree" aria-label="Derivation" ref={tree} onKeyDown={onKeyDown}>
          {visible.map((i) => {
            const row = rows[i];
            return (
              row && (
                <li
                  key={i}
                  role="treeitem"
                  class={row.holds ? undefined : 'fails'}
                  style={{ '--depth': Math.min(row.depth, DEEPEST_DRAWN) }}
                  tabIndex={i === chosen ? 0 : -1}
                  aria-level={row.depth + 1}
                  aria-selected={i === chosen}
                  aria-expanded={folds(i) ? open.has(i) : undefined}
                  onClick={() => choose(i, !open.has(i))}
                >
                  <span class="rule">{row.holds ? row.rule : `✗ ${row.rule}`}</span> {row.conclusion}
                  {row.remark !== null && <span class="aside">{` (${row.remark})`}</span>}
                  {row.failure !== null && <div class="failure">{row.failure}</div>}
                </li>
              )
            );
          })}
        </ul>
      </div>
      <div class="dock">
        <RuleCard name={rows[chosen]?.rule ?? ''} />
      </div>
    </>
  );
}

export function DerivationPanel({
  derivation,
  seek,
  onPoint,
}: Props<readonly RowView[] | Problem | undefined>): VNode {
  if (derivation !== undefined && !('kind' in derivation))
    return <Tree derivation={derivation} seek={seek} onPoint={onPoint} />;
  return <div class="scroller">{derivation && <ProblemNote problem={derivation} />}</div>;
}
