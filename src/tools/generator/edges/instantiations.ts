/**
 * Modules whose segments and start function write to another module's table and memory. They overlap, and any of them
 * may fail, so the order of instantiation shows, and so does what one that fails partway leaves behind.
 *
 * @module
 */
import { running } from './edge.js';
import type { Edge } from './edge.js';

const [slots, bytes] = [3, 65536];

const ask = (slot: number, question: number): string =>
  `(call_indirect (param i32) (result i32) (i32.const ${question}) (i32.const ${slot}))`;

/** It asks the function in each slot which it is, and the first one about the segments. */
const owner = `(table (export "table") ${slots} funcref) (memory (export "memory") 1)
  ${running('i32', ask(0, 0), ask(1, 0), ask(2, 0), ask(0, 1), ask(0, 2), ask(0, 3))}`;

const init = (space: string, x: number, at: number): string =>
  `(${space}.init ${x} (i32.const ${at}) (i32.const 0) (i32.const 1))`;

/** A function in a table outlives a failed instantiation. It tells which it is, and which segments are not yet dropped. */
const func = (id: number): string => `
  (func $f${id} (param i32) (result i32)
    (if (i32.eq (local.get 0) (i32.const 1)) (then ${init('memory', 0, 8)}))
    (if (i32.eq (local.get 0) (i32.const 2)) (then ${init('memory', 1, 9)}))
    (if (i32.eq (local.get 0) (i32.const 3)) (then ${init('table', 0, 2)}))
    (i32.add (global.get $g) (i32.const ${id})))`;

/** An offset or a mode, and a length. */
type Segment = readonly [at: number | '' | 'declare', length: number];

/** Pairs of segments for a table or a memory of this size. */
// prettier-ignore
const pairs = (size: number): (readonly Segment[])[] => [
  [[0, 2], [1, 1]], // They overlap.
  [[0, 1], [size - 1, 2]], // The second fits only in part,
  [[size - 1, 2], [0, 1]], // or the first does.
  [[0, 1], [size, 0]], // An empty one at the end,
  [[0, 1], [size + 1, 0]], // or beyond it.
  [['', 1], [0, 1]], // A passive one.
];

const mode = (at: Segment[0]): string => (typeof at === 'number' ? `(i32.const ${at})` : at);
const elem = ([at, length]: Segment, x: number): string =>
  `(elem ${mode(at)} func ${`$f${x} `.repeat(length)})`;
const data = ([at, length]: Segment, x: number): string => `(data ${mode(at)} "${'ab'[x]!.repeat(length)}")`;

/** What a start function does first: it notes what the segments have written by then. */
const look = `
  (i32.store (i32.const 16) (i32.add (i32.load (i32.const 0)) (ref.is_null (table.get (i32.const 0)))))
  (i32.store8 (i32.const 0) (i32.const 7)) (global.set $g (i32.const 20))`;

const starts = ['', 'unreachable', '(throw 0)', init('memory', 0, 8), init('table', 0, 2)].map(
  (then) => `(tag) (start $start) (func $start ${look} ${then})`,
);

export function instantiationEdges(): Edge[] {
  const imports = `(import "m0" "table" (table ${slots} funcref)) (import "m0" "memory" (memory 1))`;
  const own = `(global $g (mut i32) (i32.const 10)) ${func(0)} ${func(1)}`;
  const declared: Segment[] = [['declare', 1], [0, 1]]; // prettier-ignore
  return [...pairs(slots), declared].flatMap((elems) =>
    pairs(bytes).flatMap((datas) => {
      const rest = [own, ...elems.map(elem), ...datas.map(data)].join(' ');
      const unlinkable = `${imports} (import "m0" "memory" (memory 2)) ${rest}`;
      return [...['', ...starts].map((start) => `${imports} ${rest} ${start}`), unlinkable].map((m1) => [
        owner,
        m1,
      ]);
    }),
  );
}
