/**
 * Every entry of the rule book that belongs to validation, taken from the text. Each stands alone: all its premises
 * are the text's too.
 *
 * @module
 */
import { standardValidationRules } from '../../../validation/book.js';
import type { Context } from '../../../validation/context.js';
import { InvalidError } from '../../../validation/errors.js';
import type { InstrRule } from '../../../validation/instructions/typing.js';
import type { ValidationRules } from '../../../validation/signatures.js';
import type { Op } from '../../../syntax/instructions.js';
import type { Interpreter, Question } from '../../spectec/interpreter.js';
import { term } from '../../spectec/terms.js';
import { module as moduleTerm } from '../modules.js';
import { argsOf, listOf } from '../translation.js';
import { u32 } from '../values.js';
import { instrtype } from './contexts.js';
import { judgmentForms, yieldOf } from './judgments.js';
import type { Form } from './judgments.js';
import { explainRefusal } from './reasons.js';
import type { Refusal } from './reasons.js';
import { Typings } from './typings.js';

/** To explain a refusal costs more than to reach it, and a search meets thousands that nobody reads. So that waits. */
function refuse(C: Context, explain: () => Refusal): never {
  let refusal: Refusal | undefined;
  const { place } = C.proof;
  const explained = (): Refusal => (refusal ??= explain());
  C.no(() => explained().message);
  throw Object.defineProperties(new InvalidError('', ''), {
    message: { get: () => explained().message },
    rule: { get: () => explained().rule },
    place: { get: () => explained().place ?? place },
  });
}

const judgmentEntry =
  (text: Interpreter, name: string, form: Form) =>
  (C: Context, ...subject: unknown[]): unknown => {
    const question: Question = form.question(C, ...subject);
    const explain = (): Refusal => explainRefusal(text, name, question);
    const [derivation] = text.solve(name, question);
    if (derivation === undefined) return form.answers ? C.no(() => explain().message) : refuse(C, explain);
    return C.by(derivation.rule.name, () =>
      form.yields ? form.yields.from(yieldOf(name, derivation.args)) : form.answers,
    );
  };

/** The typing of any instruction. The text has typed the bodies of a block, so none is left for vdash. */
export const typingEntry =
  (text: Interpreter): InstrRule<Op> =>
  (C, instr, operands) => {
    const typings = new Typings(text, C, instr, operands);
    const option =
      typings.least ??
      refuse(C, () => typings.withOperands(() => explainRefusal(text, 'Instr_ok', typings.question)));
    return C.by(option.rule, () => ({ ...instrtype.from(option.type), diverges: typings.diverges(option) }));
  };

export function validationEntries(text: Interpreter): Partial<ValidationRules> {
  const instructions = Object.keys(standardValidationRules).filter((name) => name.startsWith('Instr_ok/'));
  return {
    ...Object.fromEntries([...judgmentForms].map(([name, form]) => [name, judgmentEntry(text, name, form)])),
    ...Object.fromEntries(instructions.map((name) => [name, typingEntry(text)])),
    $funcidx_nonfuncs(module) {
      const [, , , globals, mems, tables, , , elems, , exports] = argsOf(moduleTerm.to(module), 'MODULE', 11);
      const nonfuncs = term('', ...[globals, mems, tables, elems, exports].map((list) => list ?? []));
      return new Set(listOf(u32).from(text.call('$funcidx_nonfuncs', [nonfuncs]) ?? []));
    },
  };
}
