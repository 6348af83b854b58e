/**
 * Branches. Most go to a block that is made for them, whose type is above what they carry.
 *
 * @module
 */
import type { BranchInstr } from '../../../../syntax/instructions.js';
import { diffrt, ref } from '../../../../syntax/types.js';
import type { RefType, ResultType } from '../../../../syntax/types.js';
import type { Body } from '../body.js';
import { underLabels, deadCode } from './maker.js';
import type { Maker, Makers } from './maker.js';

/** The type of a label that can take values of these types. */
export function labelFor(b: Body, carried: ResultType, p = 1): ResultType {
  const { random, types } = b;
  const label = carried.map((t) => (random.chance(0.5) ? types.wider(t) : t));
  if (!b.config.mutates('label of another type', p)) return label;
  const i = random.chance(0.6) ? carried.length - 1 : random.below(carried.length);
  if (carried.length > 0 && random.chance(0.85)) return label.with(i, types.notAbove(carried[i]!));
  return carried.length > 0 && random.chance(0.5) ? label.slice(1) : [types.someValue(), ...label];
}

/** What a branch carries below its own operand. */
const extras = (b: Body): ResultType =>
  b.config.has('multi-value') && b.random.chance(0.3) ? [b.types.someValue()] : [];

/** A block that `branch` may leave early with `carried`, and that otherwise ends with values of its own. */
function branchTarget(
  b: Body,
  carried: ResultType,
  branch: (label: number, type: ResultType) => void,
): ResultType {
  const results = labelFor(b, carried);
  b.block(results, (place) => {
    underLabels(b, () => branch(b.label(place), results));
    b.values(results);
  });
  return results;
}

/** A conditional branch passes on what is below its operand at the label's types, whatever it was given. */
const passedOn = (label: ResultType, below: ResultType): ResultType => below.map((t, i) => label[i] ?? t);

function table(b: Body): ResultType {
  const { random } = b;
  const carried = b.types.someResults();
  const places: number[] = [];
  const branch = (): void => {
    const labels = random
      .shuffled([...places, ...random.list(0, 2, () => random.pick(places))])
      .map((p) => b.label(p));
    const label = labels.pop()!;
    b.values(carried);
    if (random.chance(0.2)) b.value('i32');
    else b.integer('i32', random.between(-1, labels.length));
    b.emit({ op: 'br_table', labels, label });
    deadCode(b);
  };
  const open = (more: number): void => {
    // Before reference types, all the labels of a table had one type.
    const results = b.config.has('reference-types') ? labelFor(b, carried, 1 / (more + 1)) : carried;
    b.block(results, (place) => {
      places.push(place);
      if (more === 0) return branch();
      open(more - 1);
      b.values(results);
    });
    b.consume(results);
  };
  open(random.below(3));
  return [];
}

const onCast: Maker = (b, { fixed }) => {
  const { random, types } = b;
  const fails = fixed.op === 'br_on_cast_fail';
  const source = types.wider(types.someRef());
  const target: RefType = b.config.mutates('cast to what is no subtype')
    ? types.refNotBelow(source)
    : types.narrower(source);
  const [taken, left] = fails ? [diffrt(source, target), target] : [target, diffrt(source, target)];
  const below = extras(b);
  return branchTarget(b, [...below, taken], (label, type) => {
    b.values([...below, types.matches(target, source) && random.chance(0.4) ? target : source]);
    b.emit({ op: fails ? 'br_on_cast_fail' : 'br_on_cast', label, source, target });
    b.consume([...passedOn(type, below), left]);
  });
};

export const makers: Makers<BranchInstr> = {
  br(b) {
    const carried = b.types.someResults();
    return branchTarget(b, carried, (label) => {
      b.filler();
      b.values(carried);
      b.emit({ op: 'br', label });
      deadCode(b);
    });
  },
  br_if(b) {
    const branch = (label: number, type: ResultType, carried = type): void => {
      b.values(carried);
      b.condition(0.5);
      b.emit({ op: 'br_if', label });
      b.consume(type);
    };
    const outer = b.random.indexWhere(b.labels, (label) => label !== undefined);
    if (outer !== undefined && b.random.chance(0.5)) return (branch(b.label(outer), b.labels[outer]!), []);
    const carried = b.types.someResults();
    return branchTarget(b, carried, (label, type) => branch(label, type, carried));
  },
  br_table: table,
  br_on_null(b) {
    const [carried, { heap }] = [b.types.someResults(), b.types.someRef()];
    return branchTarget(b, carried, (label, type) => {
      b.values([...carried, { nullable: true, heap }]);
      b.emit({ op: 'br_on_null', label });
      b.consume([...type, ref(heap)]);
    });
  },
  br_on_non_null(b) {
    const [below, { heap }] = [extras(b), b.types.someRef()];
    return branchTarget(b, [...below, b.types.nonNull(heap)], (label, type) => {
      b.values([...below, { nullable: true, heap }]);
      b.emit({ op: 'br_on_non_null', label });
      b.consume(passedOn(type, below));
    });
  },
  br_on_cast: onCast,
  br_on_cast_fail: onCast,
};
