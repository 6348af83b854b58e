/**
 * Memories with pages of one byte, most of them of a size that no access width divides.
 *
 * @module
 */
import { mostPages, pageSizeOf, withMemField } from '../../syntax/mem-fields.js';
import { pageSize } from '../../syntax/types.js';
import type { AddedMakers } from '../../tools/generator/build/instructions/maker.js';
import { pagesize } from './syntax.js';

export const makers: AddedMakers = {
  memType({ random, config }, mt) {
    if (!random.chance(0.35)) return mt;
    const min =
      mt.limits.min === 0n ? 0n : BigInt(random.pick([64, 67, 129, 1001, pageSize - 1, pageSize + 1]));
    const small = withMemField(mt, pagesize, 1);
    if (mt.limits.max === undefined) return { ...small, limits: { min } };
    const room = mt.limits.max - mt.limits.min;
    const greatest = config.javascript ? 2n ** 32n - 1n : mostPages(small);
    return { ...small, limits: { min, max: room < 4n ? min + room : greatest } };
  },
  otherMemType: (mt) =>
    pageSizeOf(mt) === 1 ? { ...mt, [pagesize.name]: undefined } : withMemField(mt, pagesize, 1),
};
