/**
 * What the JavaScript API lets through, and how a value looks from there.
 *
 * @module
 */
import type { Val } from '../../execution/runtime.js';
import { pageSizeOf } from '../../syntax/mem-fields.js';
import type { Module } from '../../syntax/modules.js';
import { isRefType } from '../../syntax/types.js';
import type { ExternType, ValType } from '../../syntax/types.js';
import { allowedPattern } from '../oracle/choices/patterns.js';
import type { Answer } from '../oracle/choices/patterns.js';
import { hierarchyOf } from '../script/patterns.js';
import type { Pattern } from '../script/syntax.js';

/** Whether a value of this closed type can be passed to or from JavaScript. */
export const crossesJavaScript = (t: ValType): boolean =>
  t !== 'v128' && !(isRefType(t) && hierarchyOf(t) === 'exn');

function isWithinLimits(xt: ExternType): boolean {
  if (xt.kind === 'table') return xt.type.limits.min <= 10_000_000n;
  if (xt.kind !== 'mem') return true;
  const { min, max = min } = xt.type.limits;
  return max * BigInt(pageSizeOf(xt.type)) <= 2n ** 34n;
}

/** Whether the module's sizes are among those that the JavaScript API has every engine accept. */
export const withinJavaScriptLimits = ({ imports, mems, tables }: Module): boolean =>
  imports.every(({ type }) => isWithinLimits(type)) &&
  mems.every(({ type }) => isWithinLimits({ kind: 'mem', type })) &&
  tables.every(({ type }) => isWithinLimits({ kind: 'table', type }));

/** A value as the driver writes what JavaScript sees of it. */
export function seen(val: Val): string {
  switch (val.type) {
    case 'i32':
    case 'f32':
    case 'f64':
      return Object.is(val.value, -0) ? '-0' : String(+val.value);
    case 'i64':
      return `${val.value}n`;
    case 'ref.null':
      return 'null';
    case 'ref.i31':
      return String((val.value << 1) >> 1);
    case 'ref.host':
      return `extern ${String(val.value)}`;
    case 'ref.extern':
      return seen(val.ref);
    default:
      return val.type === 'ref.func' ? 'function' : 'object';
  }
}

function appearances(pattern: Pattern): string[] {
  if (pattern.type === 'either') return pattern.alternatives.flatMap(appearances);
  return pattern.type === 'i32' || pattern.type === 'i64' || pattern.type === 'f32' || pattern.type === 'f64'
    ? [seen(pattern)]
    : ['NaN'];
}

/** Whether JavaScript may see `actual` for this answer. It cannot tell NaNs apart. */
export function maySee(answer: Answer, actual: string | undefined): boolean {
  if (answer.taint === undefined) return seen(answer.val) === actual;
  const pattern = allowedPattern(answer);
  return pattern === undefined || appearances(pattern).some((appearance) => appearance === actual);
}
