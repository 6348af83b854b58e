/**
 * Imports in groups of either form, so that an engine's decoder meets them.
 *
 * @module
 */
import { inGroup } from '../../syntax/import-groups.js';
import type { AddedMakers } from '../../tools/generator/build/instructions/maker.js';
import { importGroup } from './writing.js';

export const makers: AddedMakers = {
  imports({ random }, imports) {
    let group: object | undefined;
    return imports.map((each, i) => {
      if (i === 0 || random.chance(0.3))
        group = random.pick([undefined, importGroup('ownTypes'), importGroup('sharedType')]);
      return inGroup(each, group);
    });
  },
};
