/**
 * Trees that are worked out as they are opened: derivations, and the ranges of a binary. Nothing here recurses on their
 * depth, since blocks nest thousands deep.
 *
 * @module
 */
import type { Place, Span } from '../../../syntax/positions.js';
import { patternCovers } from '../../spec/prose.js';
import type { TreeMove, TreeRow, TreeView } from '../protocol.js';

export interface TreeNode {
  /** The same at each time that the tree is made. */
  readonly id: string;
  readonly rule: string;
  readonly holds: boolean;
  readonly folds: boolean;
  readonly place?: Place | undefined;
  readonly range?: Span | undefined;
  /** Whether it only stands for a stretch of a long list. */
  readonly isStretch?: boolean;
  describe(): Pick<TreeRow, 'text' | 'remark' | 'failure' | 'why' | 'hex'>;
  children(): readonly TreeNode[];
}

export interface Tree {
  readonly roots: readonly TreeNode[];
  readonly note: string;
  placeAt(offset: number, func: number | undefined): Place | undefined;
}

/** Of more than `LONG` neighbours of one kind, the first few are listed, and the others folded into stretches. */
const LONG = { instructions: 400, others: 40 };
const STRETCH = 100;
const MOST_UNFOLDED = 2000;
const MOST_SEARCHED = 300_000;

const kindOf = ({ rule }: TreeNode): string => rule.replace(/\/.*/, '');

function stretches(run: readonly TreeNode[], from: number, to: number): TreeNode[] {
  const size = to - from > STRETCH ** 2 ? STRETCH ** 2 : STRETCH;
  return Array.from({ length: Math.ceil((to - from) / size) }, (_, k) => {
    const [start, end] = [from + k * size, Math.min(to, from + (k + 1) * size)];
    const [first, last] = [run[start]!, run[end - 1]!];
    const describe = () => {
      const [a, b] = [first.describe().remark, last.describe().remark];
      return {
        text: `${end - start} more: ${a && b ? `${a} to ${b}` : `${start + 1} to ${end} of ${run.length}`}`,
      };
    };
    return {
      id: `${first.id}+${size}`,
      rule: kindOf(first),
      holds: run.slice(start, end).every(({ holds }) => holds),
      folds: true,
      isStretch: true,
      range: first.range && last.range && { start: first.range.start, end: last.range.end },
      describe,
      children: () => (size > STRETCH ? stretches(run, start, end) : run.slice(start, end)),
    };
  });
}

function shortened(nodes: readonly TreeNode[]): TreeNode[] {
  const runs: TreeNode[][] = [];
  for (const node of nodes) {
    const run = runs.at(-1);
    if (run && kindOf(run[0]!) === kindOf(node)) run.push(node);
    else runs.push([node]);
  }
  return runs.flatMap((run) => {
    const long = /^B?instr/i.test(run[0]!.rule) ? LONG.instructions : LONG.others;
    return run.length <= long ? run : [...run.slice(0, long / 4), ...stretches(run, long / 4, run.length)];
  });
}

const known = new WeakMap<object, readonly TreeNode[]>();

function under(node: TreeNode | Tree): readonly TreeNode[] {
  if (!known.has(node))
    known.set(
      node,
      'roots' in node ? shortened(node.roots) : node.isStretch ? node.children() : shortened(node.children()),
    );
  return known.get(node)!;
}

/** Each node that is reached by going only into those that `enters` allows, with its ancestors before it. The list is reused. */
export function* paths(tree: Tree, enters: (node: TreeNode) => boolean): Generator<readonly TreeNode[]> {
  const path: TreeNode[] = [];
  const pending = under(tree)
    .map((node) => ({ node, depth: 0 }))
    .reverse();
  for (
    let next = pending.pop(), seen = 0;
    next !== undefined && seen < MOST_SEARCHED;
    next = pending.pop(), seen++
  ) {
    const { node, depth } = next;
    path.length = depth;
    path.push(node);
    yield path;
    if (node.folds && enters(node))
      for (const child of under(node).toReversed()) pending.push({ node: child, depth: depth + 1 });
  }
}

/** The way down that always takes the last node for which `leads` holds. */
function descent(tree: Tree, leads: (node: TreeNode) => boolean): TreeNode[] {
  const path: TreeNode[] = [];
  for (let node = under(tree).find(leads); node; node = node.folds ? under(node).findLast(leads) : undefined)
    path.push(node);
  return path;
}

/** Rules whose failure says no more than that two types do not match. */
const isPlain = ({ rule }: TreeNode): boolean =>
  /^(Instr|Result|Storage|Val|Num|Vec|Pack|Ref|Heap)type_sub/.test(rule);

/** Which node on the way to a failure says most about it. */
function mostTelling(failing: readonly TreeNode[]): number {
  const explained = failing.findLastIndex((node) => !isPlain(node) && node.describe().why?.length);
  return explained >= 0 ? explained : failing.findLastIndex((node) => !isPlain(node));
}

/** The way to a node of a rule: the last on the way to a failure, or the first that holds, or any. */
export function pathToRule(tree: Tree, name: string): readonly TreeNode[] | undefined {
  const isNamed = ({ rule, isStretch }: TreeNode) => !isStretch && patternCovers(name, rule);
  const failing = descent(tree, ({ holds }) => !holds);
  if (failing.some(isNamed)) return failing.slice(0, failing.findLastIndex(isNamed) + 1);
  let tried: TreeNode[] | undefined;
  for (const path of paths(tree, () => true)) {
    if (!isNamed(path.at(-1)!)) continue;
    if (path.at(-1)!.holds) return path;
    tried ??= [...path];
  }
  return tried;
}

/** The last of the outermost nodes at a place, or else of those at its definition. */
function pathToPlace(tree: Tree, wanted: Place): readonly TreeNode[] | undefined {
  const isWithin = ({ place }: TreeNode) => place?.field === wanted.field && place.index === wanted.index;
  const isAt = (node: TreeNode) =>
    isWithin(node) && node.place?.position === wanted.position && node.place?.item === wanted.item;
  // A group of types or of imports stands at its first member.
  const mayHold = ({ place }: TreeNode) =>
    !place ||
    (/^(types|imports)$/.test(place.field) && place.field === wanted.field && place.index < wanted.index);
  const enters = (node: TreeNode) => !isAt(node) && (mayHold(node) || isWithin(node));
  let found: TreeNode[] | undefined;
  for (const path of paths(tree, enters)) if (isAt(path.at(-1)!)) found = [...path];
  return (
    found ??
    (wanted.position === undefined
      ? undefined
      : pathToPlace(tree, { field: wanted.field, index: wanted.index }))
  );
}

/** Opening a node also opens the only one under it that folds, and the code of a function. */
function unfold(first: TreeNode, open: Set<string>): void {
  for (let node: TreeNode | undefined = first, left = 8; node?.folds && left > 0; left--) {
    open.add(node.id);
    const folding: TreeNode[] = under(node).filter(({ folds }) => folds);
    const leadsOn: boolean = folding.length === 1 || (!node.isStretch && /^(Func_ok|Bfunc)$/.test(node.rule));
    node = leadsOn ? folding.at(-1) : undefined;
  }
}

/** Level by level, so that what stays folded is the deepest. Answers whether all is open. */
function unfoldAll(tree: Tree, open: Set<string>): boolean {
  const nodes = [...under(tree)];
  for (const node of nodes) {
    if (!node.folds) continue;
    if (nodes.length > MOST_UNFOLDED) return false;
    open.add(node.id);
    nodes.push(...under(node));
  }
  return true;
}

/** Makes a move in a tree of which the nodes `opened` are open. */
export function browse(tree: Tree, opened: readonly string[], move: TreeMove): TreeView {
  const open = new Set(opened);
  let { note } = tree;
  let path: readonly TreeNode[] | undefined;
  if (move.kind === 'start') {
    path = move.seek === undefined ? undefined : pathToRule(tree, move.seek);
    if (move.seek !== undefined && path === undefined) note = `${move.seek} was not found here. ${note}`;
    const failing = descent(tree, ({ holds }) => !holds);
    for (const { id } of failing.slice(0, -1)) open.add(id);
    path ??= failing.slice(0, mostTelling(failing) + 1);
    if (path.length === 0) path = under(tree).slice(0, 1);
    if (path.length === 1 && path[0]?.folds) open.add(path[0].id);
    else if (path.at(-1)?.holds) unfold(path.at(-1)!, open);
  } else if (move.kind === 'text') {
    const place = tree.placeAt(move.offset, move.func);
    path = place && pathToPlace(tree, place);
    if (path && place?.position === undefined) unfold(path.at(-1)!, open);
  } else if (move.kind === 'byte') {
    path = descent(
      tree,
      ({ range }) => range !== undefined && range.start <= move.offset && move.offset < range.end,
    );
    if (path.length === 0) note = `The module has no byte at 0x${move.offset.toString(16)}.`;
  } else if (move.kind === 'fold') open.delete(move.id);
  else if (move.kind === 'unfold') {
    for (const each of paths(tree, ({ id }) => open.has(id)))
      if (each.at(-1)!.id === move.id) unfold(each.at(-1)!, open);
  } else if (!unfoldAll(tree, open))
    note = 'This is too large to unfold at once. What is left unfolds as you open it.';
  for (const { id } of path?.slice(0, -1) ?? []) open.add(id);

  const chosen = 'id' in move ? move.id : path?.at(-1)?.id;
  const rows = Array.from(
    paths(tree, ({ id }) => open.has(id)),
    (each): TreeRow => {
      const { id, rule, holds, folds, range, place } = each.at(-1)!;
      return {
        id,
        depth: each.length - 1,
        rule,
        holds,
        range,
        place,
        isOpen: folds ? open.has(id) : undefined,
        ...each.at(-1)!.describe(),
      };
    },
  );
  return { rows, chosen, note };
}
