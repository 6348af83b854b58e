/**
 * Shrinks active segments so that what stays of them stays where it was, since code finds it by its address.
 *
 * @module
 */
import type { Expr } from '../../../syntax/instructions.js';
import type { Data, Elem, Module } from '../../../syntax/modules.js';
import { zero } from './code.js';
import { folded } from './folding.js';
import { fewer, firstOf, inField, range, within } from './search.js';
import type { Place, Search } from './search.js';

/** The segment's mode with its offset `by` higher; nothing unless that is a number. */
function movedUp<Mode extends (Data | Elem)['mode']>(mode: Mode, by: number): Mode | undefined {
  const [first, more] = mode.kind === 'active' ? mode.offset : [];
  if (first?.op !== 'const' || more !== undefined) return undefined;
  const at = (offset: Expr): Mode => ({ ...mode, offset });
  if (first.type === 'i64') return at([{ ...first, value: BigInt.asIntN(64, first.value + BigInt(by)) }]);
  return first.type === 'i32' ? at([{ ...first, value: (first.value + by) | 0 }]) : undefined;
}

/** Works out an offset that is a sum or a product, and tries 0 for one that is a global's value. */
function* plainOffset<Segment extends Data | Elem>(segment: Segment, place: Place<Segment>): Search<Segment> {
  const { mode } = segment;
  if (mode.kind !== 'active' || movedUp(mode, 0) !== undefined) return segment;
  let worked = mode.offset;
  for (let start = worked.length - 1; start >= 0; start--) worked = folded(worked, start) ?? worked;
  const offsets = [...(worked.length < mode.offset.length ? [worked] : []), [zero('i32')], [zero('i64')]];
  return yield* firstOf(
    segment,
    offsets.map((offset) => ({ ...segment, mode: { ...mode, offset } })),
    place,
  );
}

/** An entry that is given up between two that stay repeats the first, so that it needs no function of its own. */
function* thinElem(elem: Elem, place: Place<Elem>): Search<Elem> {
  if (elem.inits.length < 2 || movedUp(elem.mode, 0) === undefined) return elem;
  const keeping = (kept: readonly number[]): Elem => {
    const [first = 0, last = -1, stays] = [kept[0], kept.at(-1), new Set(kept)];
    const inits = range(last + 1 - first).map((i) => elem.inits[stays.has(first + i) ? first + i : first]!);
    return { ...elem, inits, mode: movedUp(elem.mode, first)! };
  };
  const all = range(elem.inits.length).filter((i) => i === 0 || elem.inits[i] !== elem.inits[0]);
  const kept = yield* fewer(all, (some) => place(keeping(some)));
  return kept === all ? elem : keeping(kept);
}

const piecesAtOnce = 8;
/** About what the head of a segment takes. A shorter gap is not worth a second one. */
const shortestGap = 8;

/** Segments for what is needed of one. Each is cut into a few pieces at a time, until no piece can go. */
function* thinData(data: Data, place: Place<readonly Data[]>): Search<readonly Data[]> {
  type Piece = readonly [from: number, to: number];
  const segments = (pieces: readonly Piece[]): Data[] => {
    const joined: [number, number][] = [];
    for (const [from, to] of pieces) {
      const last = joined.at(-1);
      if (last !== undefined && from - last[1] < shortestGap) last[1] = to;
      else joined.push([from, to]);
    }
    return joined.map(([from, to]) => ({
      bytes: data.bytes.subarray(from, to),
      mode: movedUp(data.mode, from)!,
    }));
  };
  let pieces: readonly Piece[] = [[0, data.bytes.length]];
  let least: readonly Data[] = [data];
  for (let width = data.bytes.length; width > 1;) {
    const step = (width = Math.ceil(width / piecesAtOnce));
    const finer = pieces.flatMap(([from, to]) =>
      range(Math.ceil((to - from) / step)).map((i): Piece => [
        from + i * step,
        Math.min(to, from + (i + 1) * step),
      ]),
    );
    pieces = yield* fewer(finer, (some) => place(segments(some)));
    if (pieces === finer) break;
    least = segments(pieces);
  }
  return least;
}

export function* thinSegments(given: Module, place: Place<Module>): Search<Module> {
  let module = yield* inField(given, 'datas', place, (datas, at) => within(datas, at, plainOffset));
  module = yield* inField(module, 'elems', place, (elems, at) => within(elems, at, plainOffset));
  module = yield* inField(module, 'elems', place, (elems, at) => within(elems, at, thinElem));
  for (const [i, data] of module.datas.entries()) {
    if (movedUp(data.mode, 0) === undefined) continue;
    const whole = module;
    // Further segments go last, so that no index changes.
    const put = ([first = { ...data, bytes: new Uint8Array() }, ...more]: readonly Data[]): Module =>
      first === data ? whole : { ...whole, datas: [...whole.datas.with(i, first), ...more] };
    module = put(yield* thinData(data, (some) => place(put(some))));
  }
  return module;
}
