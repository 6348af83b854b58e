/**
 * Translation of the instructions that throw and catch. Catch clauses are written where their block ends, in control.ts.
 *
 * @module
 */
import type { ExceptionInstr, InstrOf } from '../../../syntax/instructions.js';
import { signatureOf } from './layout.js';
import type { Translators } from './translators.js';
import { box, member, popNonNull } from './values.js';

export const translators: Translators<ExceptionInstr | InstrOf<'try_table'>> = {
  try_table: (_, block, control) => control.enter(block),
  throw(e, { tag }, control) {
    const { params } = signatureOf(e.layout, e.layout.tags[tag]!.type);
    const fields = e.popMany(params.length).map((words, k) => box(e, params[k]!, words));
    e.emit(`throw ${e.call('newException', member(e, 'tags', tag), `[${fields.join(',')}]`)};`);
    control.stop();
  },
  throw_ref(e, _, control) {
    e.emit(`throw new ${e.call('Thrown', popNonNull(e, 'null-exception-reference'))};`);
    control.stop();
  },
};
