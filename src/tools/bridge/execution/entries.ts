/**
 * Every entry of the rule book that belongs to execution, taken from the text. Each stands alone, so a book may have any
 * of them beside vdash's own.
 *
 * @module
 */
import { lacks } from '../../../execution/machine/machine.js';
import type { MemInst, TableInst } from '../../../execution/runtime.js';
import type { RuleBook } from '../../../execution/signatures.js';
import { byIndex, substValType } from '../../../syntax/substitution.js';
import type { Interpreter } from '../../spectec/interpreter.js';
import { integer } from '../../spectec/numbers.js';
import type { Term } from '../../spectec/terms.js';
import { blocktype } from '../instructions.js';
import { numericSignatures } from '../numerics.js';
import { argsOf, elementsOf } from '../translation.js';
import { externtype, reftype, resulttype, storagetype, valtype } from '../types.js';
import { vectype } from '../values.js';
import { makeDifference } from './changes.js';
import { state } from './configurations.js';
import { asList, structOf, writesTo } from './difference.js';
import { moduleEntries, resultOf } from './modules.js';
import { reductionEntries, reductionEntry, textReducer } from './reductions.js';
import { frameTerm, instanceTerm, storeTerm } from './store.js';
import { externaddrTerm, plainValFrom, valueTerm } from './values.js';

function grow(text: Interpreter, inst: MemInst | TableInst, n: number, ...rest: Term[]): boolean {
  const grown = text.call(`$grow${inst.kind}`, [instanceTerm(inst), integer(BigInt(n)), ...rest]);
  return (
    grown !== undefined &&
    makeDifference(inst.store, { writes: writesTo(inst, structOf(grown)), allocations: [] })
  );
}

function valueEntries(text: Interpreter) {
  const holds = (relation: string, ...args: Term[]): boolean => text.holds(relation, args) !== undefined;
  return {
    $blocktype_({ module }, bt) {
      const z = state(storeTerm(module.store), frameTerm({ locals: [], module }));
      const [params, , results] = argsOf(
        text.call('$blocktype_', [z, blocktype.to(bt)]) ?? lacks('a block type'),
        '->',
        3,
      );
      // The book's entry gives closed types, where the text only counts them.
      const closed = (ts: Term) => resulttype.from(ts).map((t) => substValType(t, byIndex(module.types)));
      return { kind: 'func', params: closed(params!), results: closed(results!) };
    },
    $default_(t) {
      const [val] = elementsOf(text.call('$default_', [valtype.to(t)]) ?? []);
      return val === undefined ? val : plainValFrom(val);
    },
    Ref_ok: (s, ref, rt) => holds('Ref_ok', storeTerm(s), valueTerm(s, ref), reftype.to(rt)),
    Val_ok: (s, val, t) => holds('Val_ok', storeTerm(s), valueTerm(s, val), valtype.to(t)),
    Fieldval_ok: (s, fv, zt) => holds('Fieldval_ok', storeTerm(s), valueTerm(s, fv), storagetype.to(zt)),
    Externaddr_ok: (s, xa, xt) =>
      xa.store === s && holds('Externaddr_ok', storeTerm(s), externaddrTerm(xa), externtype.to(xt)),
    $growmem: (inst, n) => grow(text, inst, n),
    $growtable: (inst, n, ref) => grow(text, inst, n, valueTerm(inst.store, ref)),
  } satisfies Partial<RuleBook>;
}

/** A builtin has no text to take. Of a set of results, the first is chosen. */
function numericEntries(text: Interpreter): [string, unknown][] {
  return [...numericSignatures].flatMap(([name, { statics, operands, result }]): [string, unknown][] => {
    const def = text.spec.defs.get(name);
    if (def === undefined || def.clauses.length === 0) return [];
    const isSet = def.type.kind === 'list' && !name.startsWith('$iv');
    function entry(_: RuleBook, ...given: unknown[]) {
      // vdash has one vector type, and does not pass it.
      const all = statics[0] === vectype ? ['v128', ...given] : given;
      const [head, from] = [statics.map(({ to }, i) => to(all[i])), result(all).from];
      const tos = operands.map((operand) => operand(all).to);
      return (...cs: unknown[]) => {
        const c = resultOf(text, name, [...head, ...tos.map((to, i) => to(cs[i]))]);
        return from(isSet && asList(c).length > 1 ? [asList(c).at(0)!] : c);
      };
    }
    return [[name, entry]];
  });
}

/** With `Step` among them, every step is the text's, whatever its instruction. */
export const executionEntries = (text: Interpreter, preferred?: ReadonlySet<string>): Partial<RuleBook> => ({
  ...Object.fromEntries(numericEntries(text)),
  ...Object.fromEntries(reductionEntries.map((name) => [name, reductionEntry(text, name, preferred)])),
  Step: textReducer(text, undefined, preferred),
  ...valueEntries(text),
  ...moduleEntries(text),
});
