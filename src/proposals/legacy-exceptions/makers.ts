/**
 * Legacy exceptions: thrown under clauses that match or just do not, thrown again, and delegated past handlers of
 * both kinds. Each clause leaves a mark in the checksum, so that it shows which one ran.
 *
 * @module
 */
import { assembled } from '../../syntax/blocks.js';
import type { Instr } from '../../syntax/instructions.js';
import type { ResultType } from '../../syntax/types.js';
import type { Body } from '../../tools/generator/build/body.js';
import { clauseFor, handling } from '../../tools/generator/build/instructions/exceptions.js';
import { deadCode, fromRow, underLabels } from '../../tools/generator/build/instructions/maker.js';
import type { AddedMakers } from '../../tools/generator/build/instructions/maker.js';
import { throwTag } from '../../tools/generator/build/values.js';
import { rows } from './syntax.js';

/** Writes code under the label at `place`. */
type Write = (place: number) => void;

/** The tag of a `catch`, or nothing for `catch_all`. */
type Tag = number | undefined;

function mark(b: Body): void {
  b.integer('i32', b.random.below(1000), false);
  b.use('i32');
}

interface Shape {
  readonly params?: ResultType;
  readonly results?: ResultType;
  /** What each clause does once it has used its payload. */
  readonly inClause?: Write;
}

/** A `try` with these clauses, or one that delegates to the label at this place. */
function emitTry(b: Body, ending: readonly Tag[] | number, write: Write, shape: Shape = {}): void {
  const { params = [], results = [], inClause } = shape;
  const sequence = (given: ResultType, code: Write | undefined): Instr[] =>
    b.nested(results, (place) => {
      b.consume(given);
      mark(b);
      code?.(place);
      b.values(results);
      if (b.random.chance(0.2)) b.emit({ op: 'br', label: 0 });
    });
  b.values(params);
  const tags = typeof ending === 'number' ? [] : ending;
  const bodies = [
    sequence(params, write),
    ...tags.map((tag) =>
      sequence(tag === undefined ? [] : b.types.func(b.m.tags[tag]!.type).params, inClause),
    ),
  ];
  const heads = [
    fromRow(rows.try, { blockType: b.blockType(params, results) }),
    ...tags.map((tag) => (tag === undefined ? fromRow(rows.catch_all) : fromRow(rows.catch, { tag }))),
  ];
  const closer = typeof ending === 'number' ? fromRow(rows.delegate, { label: b.label(ending) }) : undefined;
  b.emit(assembled(heads, bodies, closer));
}

/** Clauses of which one takes the tag. */
function clausesFor(b: Body, tag: number): Tag[] {
  const { random, m } = b;
  const others = random.list(0, 1, () => m.someTag());
  return [...others, ...random.pick([[tag], [tag], [undefined], [tag, undefined], [tag, m.someTag()]])];
}

/** Runs `write` where the tag is caught, by a handler of either kind. It is given the label of that handler's block. */
function catching(b: Body, tag: number, write: Write): void {
  if (b.config.has('exceptions') && b.random.chance(0.35))
    handling(b, [clauseFor(b, tag)], () => write(b.labels.length - 1));
  else emitTry(b, clausesFor(b, tag), write);
}

function raise(b: Body, tag: number): void {
  const from = (thrower: Body): void => underLabels(thrower, () => throwTag(thrower, tag));
  b.filler();
  if (b.random.chance(0.25)) b.callHelper([], from);
  else from(b);
}

/** Runs `write` inside a few blocks, of which some would catch the tag, and some are clauses. */
function past(b: Body, tag: number, write: () => void): void {
  const inner = (): void => past(b, tag, write);
  const form = b.random.below(7);
  if (form < 2) catching(b, tag, inner);
  else if (form === 2) b.block([], inner);
  else if (form === 3) emitTry(b, [undefined], () => throwTag(b, b.m.someTag()), { inClause: inner });
  else write();
}

/** Runs `write` under a handler for the tag, unless the exception is to end the call. */
const contained = (b: Body, tag: number, write: Write): void =>
  b.wantsTrap() ? b.block([], write) : catching(b, tag, write);

function someTry(b: Body): ResultType {
  const { random, types } = b;
  const tag = b.m.someTag();
  const shape = {
    params: b.config.has('multi-value') ? types.someResults() : [],
    results: types.someResults(),
  };
  const form = random.below(6);
  const body = (): void => (form === 0 ? b.filler() : raise(b, tag));
  if (form < 3) {
    emitTry(b, form === 0 && random.chance(0.3) ? [] : clausesFor(b, tag), body, {
      ...shape,
      inClause: () => b.filler(),
    });
    return shape.results;
  }
  const delegating = (target: number): void =>
    past(b, tag, () => {
      emitTry(b, target, body, shape);
      b.consume(shape.results);
    });
  if (form < 5) contained(b, tag, delegating);
  else contained(b, tag, () => emitTry(b, [undefined], () => throwTag(b, tag), { inClause: delegating }));
  return [];
}

function rethrow(b: Body): ResultType {
  const tag = b.m.someTag();
  const inClause = (place: number): void =>
    past(b, tag, () => {
      const aim = b.config.mutates('label of another type') ? place - 1 : place;
      b.emit(fromRow(rows.rethrow, { label: b.label(aim) }));
      deadCode(b);
    });
  contained(b, tag, () =>
    emitTry(b, b.random.chance(0.5) ? [tag] : [undefined], () => raise(b, tag), { inClause }),
  );
  return [];
}

export const makers: AddedMakers = {
  instructions: { try: someTry, rethrow },
  mutated: { 'label of another type': ['rethrow'] },
};
