/**
 * Instructions on references of any kind: tests, casts and conversions.
 *
 * @module
 */
import type { ReferenceInstr } from '../../../../syntax/instructions.js';
import { ref, refNull } from '../../../../syntax/types.js';
import type { RefType, ResultType } from '../../../../syntax/types.js';
import type { Body } from '../body.js';
import { Rank } from '../entities.js';
import { referTo, target } from '../values.js';
import { fromRow } from './maker.js';
import type { Maker, Makers } from './maker.js';

/** The type that a test or a cast asks for: nullable if the row is the second of its two. */
function asked(b: Body, nullable: boolean): RefType {
  const { heap } = b.types.someRef();
  return { nullable, heap: nullable || b.types.inhabited(heap) ? heap : 'i31' };
}

const conversion =
  (from: 'any' | 'extern', to: 'any' | 'extern'): Maker =>
  (b, row) => {
    const nullable = b.random.chance(0.6);
    b.value({ nullable, heap: from });
    b.emit(fromRow(row));
    return [{ nullable, heap: to }];
  };

/** A reference to the start function, or to another that nothing declares. */
function undeclared(b: Body): ResultType {
  const { m, types } = b;
  const func = m.addFunc(types.signature([], []), Rank.outer, () => {});
  if (b.random.chance(0.5)) m.start ??= func;
  b.emit({ op: 'ref.func', func });
  return [refNull('func')];
}

export const makers: Makers<ReferenceInstr> = {
  'ref.null'(b) {
    const { heap } = b.types.someRef();
    b.emit({ op: 'ref.null', heap });
    return [refNull(heap)];
  },
  'ref.func'(b) {
    if (b.config.mutates('undeclared function reference')) return undeclared(b);
    const func = b.m.leafOf('func');
    referTo(b, func);
    return [b.config.has('function-references') ? ref(b.m.funcs[func]!.type) : refNull('func')];
  },
  'ref.is_null'(b) {
    b.value(b.types.someRef());
    b.emit({ op: 'ref.is_null' });
    return ['i32'];
  },
  'ref.as_non_null'(b) {
    const { heap } = asked(b, false);
    const known = b.config.has('gc') || heap !== 'i31' ? heap : 'func';
    target(b, known, b.wantsTrap());
    b.emit({ op: 'ref.as_non_null' });
    return [ref(known)];
  },
  'ref.eq'(b) {
    const t = b.types.narrower(refNull('eq'));
    b.value(t);
    if (b.random.chance(0.3)) {
      const local = b.addLocal(t);
      b.emit({ op: 'local.tee', local });
      b.get(local);
    } else b.value(b.random.chance(0.7) ? t : refNull('eq'));
    b.emit({ op: 'ref.eq' });
    return ['i32'];
  },
  'ref.test'(b, { variant }) {
    const rt = asked(b, variant);
    b.value(b.types.wider(rt));
    b.emit({ op: 'ref.test', target: rt });
    return ['i32'];
  },
  'ref.cast'(b, { variant }) {
    const rt = asked(b, variant);
    const seen = b.types.wider(rt);
    const trap = b.wantsTrap();
    b.block([seen], () => b.value(trap ? seen : rt));
    b.emit({ op: 'ref.cast', target: rt });
    return [rt];
  },
  'ref.i31'(b) {
    b.value('i32');
    b.emit({ op: 'ref.i31' });
    return [ref('i31')];
  },
  'i31.get'(b, row) {
    target(b, 'i31', b.wantsTrap());
    b.emit(fromRow(row));
    return ['i32'];
  },
  'extern.convert_any': conversion('any', 'extern'),
  'any.convert_extern': conversion('extern', 'any'),
};
