/**
 * The arguments and the expected results of a script's actions.
 *
 * @module
 */
import { dim, laneType } from '../../syntax/operators.js';
import type { LaneType } from '../../syntax/types.js';
import { v128 } from '../../syntax/values.js';
import type { Num } from '../../syntax/values.js';
import { expectLiterals, lane, num, shape, vector } from '../../text/constants.js';
import type { Cursor } from '../../text/cursor.js';
import { absHeapTypes } from '../../text/keywords.js';
import { isNumber } from '../../text/literals.js';
import { refPatternHeaps } from './syntax.js';
import type { Const, NanPattern, Pattern, SimplePattern } from './syntax.js';

const numTypes = ['i32', 'i64', 'f32', 'f64'] as const;

const enterNum = (p: Cursor): Num['type'] | undefined => {
  const type = numTypes.find((each) => p.head?.startsWith(each));
  return type !== undefined && p.enter(`${type}.const`) ? type : undefined;
};

function nullConst(p: Cursor): Const {
  const heap = p.acceptAny(absHeapTypes);
  return p.closing({ type: 'ref.null', ...(heap && { heap }) });
}

export function constant(p: Cursor): Const {
  const type = enterNum(p);
  if (type !== undefined) return p.closing(num(p, type));
  if (p.enter('v128.const')) return p.closing(v128(vector(p)));
  if (p.enter('ref.null')) return nullConst(p);
  const kind =
    p.enterAny(['ref.host', 'ref.extern'] as const) ?? p.unexpected('a value such as (i32.const 1)');
  return p.closing({ type: kind, value: p.u32('the number of a host reference') });
}

function numPattern(p: Cursor, type: LaneType): Num | NanPattern {
  if (type === 'f32' || type === 'f64') {
    if (p.accept('nan:canonical')) return { type: 'nan', float: type, nan: 'canonical' };
    if (p.accept('nan:arithmetic')) return { type: 'nan', float: type, nan: 'arithmetic' };
  }
  return lane(p, type);
}

function lanesPattern(p: Cursor): SimplePattern {
  const sh = shape(p);
  expectLiterals(
    p,
    dim(sh),
    'wrong number of lane literals',
    (text) => text.startsWith('nan:') || isNumber(text),
  );
  return {
    type: 'lanes',
    shape: sh,
    lanes: Array.from({ length: dim(sh) }, () => numPattern(p, laneType(sh))),
  };
}

function simplePattern(p: Cursor): SimplePattern {
  const type = enterNum(p);
  if (type !== undefined) return p.closing(numPattern(p, type));
  if (p.enter('v128.const')) return p.closing(lanesPattern(p));
  if (p.enter('ref')) return p.closing({ type: 'ref' });
  const heap = refPatternHeaps.find((each) => p.enter(`ref.${each}`));
  if (heap === undefined) return constant(p);
  if (heap !== 'extern' || p.at('close')) return p.closing({ type: 'ref', heap });
  return p.closing({ type: 'ref.extern', value: p.u32('the number of a host reference') });
}

export function pattern(p: Cursor): Pattern {
  if (p.head !== 'either') return simplePattern(p);
  const alternatives: SimplePattern[] = [];
  let depth = 0;
  do {
    while (p.enter('either')) depth++;
    alternatives.push(simplePattern(p));
    for (; depth > 0 && p.at('close'); depth--) p.take();
  } while (depth > 0);
  return { type: 'either', alternatives };
}
