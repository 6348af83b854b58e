/**
 * A tree that the worker unfolds as it is opened: a derivation, or the ranges of a binary. It follows the cursor in the text,
 * and points back to the text.
 *
 * @module
 */
import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Focus, Problem, Project, Spot, TreeKind, TreeMove, TreeRow, TreeView } from '../protocol.js';
import { ProblemNote } from './problem-note.js';
import { backend } from './remote.js';

const DEEPEST_DRAWN = 20;

/** Where the user has put the cursor. Each time is a new object. */
export interface Cursor {
  readonly offset: number;
  readonly func?: number | undefined;
}

export interface TreeProps {
  readonly project: Project;
  readonly focus: Focus;
  readonly seek: string | undefined;
  readonly cursor: Cursor | undefined;
  onPoint(at: Spot | undefined): void;
}

export interface Browser {
  /** Nothing, until the first answer. */
  readonly view: TreeView | Problem | undefined;
  readonly chosen: TreeRow | undefined;
  choose(row: TreeRow | undefined): void;
  move(move: TreeMove): void;
}

export function useTree(kind: TreeKind, { project, focus, seek, cursor, onPoint }: TreeProps): Browser {
  const [view, setView] = useState<TreeView | Problem>();
  const held = useRef({ view, queue: Promise.resolve(), tree: {}, cursor });

  function show(next: TreeView | Problem): void {
    held.current.view = next;
    setView(next);
  }

  async function pointAt(row: TreeRow | undefined): Promise<void> {
    const { tree } = held.current;
    const spot = row?.place && (await backend().spotOf(project, focus, row.place));
    if (held.current.tree === tree) onPoint(spot);
  }

  /** Each move starts from what the one before it has left open. */
  function move(wanted: TreeMove): void {
    const { tree } = held.current;
    const make = async (): Promise<void> => {
      const before = wanted.kind === 'start' ? undefined : held.current.view;
      const old = before && 'rows' in before ? before : undefined;
      const open = old?.rows.flatMap(({ id, isOpen }) => (isOpen ? id : [])) ?? [];
      const told = await backend().browse(project, focus, kind, open, wanted);
      if (held.current.tree !== tree) return;
      if (!('rows' in told)) return show(told);
      show({ ...told, chosen: told.chosen ?? old?.chosen });
      await pointAt(wanted.kind === 'text' ? undefined : told.rows.find(({ id }) => id === told.chosen));
    };
    held.current.queue = held.current.queue.then(make).catch(reportError);
  }

  useEffect(() => {
    held.current.tree = {};
    move({ kind: 'start', seek });
    return () => void (held.current.tree = {});
  }, [project, focus]);

  useEffect(() => {
    if (cursor && cursor !== held.current.cursor) move({ kind: 'text', ...cursor });
  }, [cursor]);

  const shown = view && 'rows' in view ? view : undefined;
  return {
    view,
    chosen: shown?.rows.find(({ id }) => id === shown.chosen),
    choose(row) {
      if (row === undefined || shown === undefined) return;
      show({ ...shown, chosen: row.id });
      void pointAt(row);
    },
    move,
  };
}

interface Props {
  readonly label: string;
  readonly browser: Browser;
  /** Further controls. */
  readonly children?: ComponentChildren;
  /** What stands between the controls and the tree, and what stands under the tree. */
  readonly above?: ComponentChildren;
  readonly dock: ComponentChildren;
  /** What a row shows before and after its rule. */
  before?(row: TreeRow): ComponentChildren;
  after?(row: TreeRow): ComponentChildren;
}

function Rows({ label, browser, rows, before, after }: Props & { readonly rows: readonly TreeRow[] }): VNode {
  const { chosen = rows[0], choose, move } = browser;
  const tree = useRef<HTMLUListElement>(null);

  useEffect(() => {
    const row = tree.current?.querySelector<HTMLElement>('[aria-selected=true]');
    const scroller = tree.current?.parentElement;
    if (!row || !scroller) return;
    if (tree.current?.contains(document.activeElement)) row.focus({ preventScroll: true });
    // The panel scrolls alone. In a narrow window the page would otherwise jump away from the editor.
    const top = row.getBoundingClientRect().top - scroller.getBoundingClientRect().top;
    const room = scroller.clientHeight - row.offsetHeight;
    if (top < 0 || top > room) scroller.scrollTop += top - Math.max(0, room / 3);
  }, [chosen?.id, rows[0]]);

  function toggle(row: TreeRow): void {
    choose(row);
    if (row.isOpen !== undefined) move({ kind: row.isOpen ? 'fold' : 'unfold', id: row.id });
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (chosen === undefined) return;
    const at = rows.indexOf(chosen);
    const actions: Record<string, () => void> = {
      ArrowDown: () => choose(rows[at + 1]),
      ArrowUp: () => choose(rows[at - 1]),
      PageDown: () => choose(rows[at + 15] ?? rows.at(-1)),
      PageUp: () => choose(rows[at - 15] ?? rows[0]),
      ArrowRight: () => (chosen.isOpen ? choose(rows[at + 1]) : toggle(chosen)),
      ArrowLeft: () =>
        chosen.isOpen
          ? toggle(chosen)
          : choose(rows.findLast(({ depth }, i) => i < at && depth < chosen.depth)),
      Home: () => choose(rows[0]),
      End: () => choose(rows.at(-1)),
      Enter: () => toggle(chosen),
    };
    const action = actions[event.key];
    if (action) event.preventDefault();
    action?.();
  }

  return (
    <ul class="tree" role="tree" aria-label={label} ref={tree} onKeyDown={onKeyDown}>
      {rows.map((row) => (
        <li
          key={row.id}
          role="treeitem"
          class={row.holds ? undefined : 'fails'}
          style={{ '--depth': Math.min(row.depth, DEEPEST_DRAWN) }}
          tabIndex={row === chosen ? 0 : -1}
          aria-level={row.depth + 1}
          aria-selected={row === chosen}
          aria-expanded={row.isOpen}
          onClick={() => (row.isOpen && row !== chosen ? choose(row) : toggle(row))}
        >
          {before?.(row)}
          <span class="rule">{row.holds ? row.rule : `✗ ${row.rule}`}</span> {after?.(row)}
          {row.remark !== undefined && (
            <span class="remark">{row.text ? `${row.remark}: ` : row.remark}</span>
          )}
          {row.text}
          {row.failure !== undefined && <div class="failure">{row.failure}</div>}
          {row.why?.length ? <div class="why">{row.why.join('\n')}</div> : undefined}
        </li>
      ))}
    </ul>
  );
}

export function TreePanel(props: Props): VNode {
  const { view, chosen, move } = props.browser;
  if (view === undefined || !('rows' in view))
    return (
      <div class="scroller">
        {view ? <ProblemNote problem={view} /> : <p class="hint">Reading the module…</p>}
      </div>
    );
  return (
    <>
      <div class="controls">
        <span class="hint wide">{view.note}</span>
        {props.children}
        <button onClick={() => move({ kind: 'unfold all', id: chosen?.id ?? '' })}>Unfold all</button>
        <button onClick={() => move({ kind: 'start' })}>Fold</button>
      </div>
      {props.above}
      <div class="scroller">
        <Rows {...props} rows={view.rows} />
      </div>
      {props.dock}
    </>
  );
}
