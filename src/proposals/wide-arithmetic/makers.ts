/**
 * Wide arithmetic on operands around which a carry, a borrow or a sign changes.
 *
 * @module
 */
import { fromRow } from '../../tools/generator/build/instructions/maker.js';
import type { AddedMakers, Maker } from '../../tools/generator/build/instructions/maker.js';

const edges = [0n, 1n, 2n, -1n, -2n, 2n ** 32n - 1n, 2n ** 32n, 2n ** 63n - 1n, -(2n ** 63n), -(2n ** 32n)];

const wide: Maker = (b, row) => {
  for (let n = row.arity[0]; n > 0; n--) {
    if (b.random.chance(0.55)) b.integer('i64', b.random.pick(edges));
    else b.value('i64');
  }
  b.emit(fromRow(row));
  return ['i64', 'i64'];
};

export const makers: AddedMakers = { instructions: { wideop: wide, extwideop: wide } };
