/**
 * Holds the type that vdash gives an instruction against those that the text gives it. It must be one of them, by
 * the rule that vdash names, and it must be principal: any other that takes the operands at hand follows from it.
 *
 * @module
 */
import type { Instr } from '../../../syntax/instructions.js';
import type { Context } from '../../../validation/context.js';
import type { Typing } from '../../../validation/instructions/typing.js';
import { bot, partsOf } from '../../bridge/derivations.js';
import { expr } from '../../bridge/instructions.js';
import { contextTerm, instrtype } from '../../bridge/validation/contexts.js';
import { yieldOf } from '../../bridge/validation/judgments.js';
import { reasonsFor, showReason } from '../../bridge/validation/reasons.js';
import type { Option, Typings } from '../../bridge/validation/typings.js';
import type { Interpreter } from '../../spectec/interpreter.js';
import { equal, showTerm, term } from '../../spectec/terms.js';
import type { Term } from '../../spectec/terms.js';
import type { Finding } from '../check.js';
import { ruleNamesOf, showQuestion } from './judgments.js';
import type { Verdict } from './judgments.js';

/** A block is typed again for each block around it. One with more instructions than this is left to its function. */
const longestBlock = 30;

const lengthOf = (instr: Instr): number =>
  [...('body' in instr ? instr.body : []), ...('elseBody' in instr ? instr.elseBody : [])].reduce(
    (n, each) => (n > longestBlock ? n : n + lengthOf(each)),
    1,
  );

export const isWorthComparing = (instr: Instr): boolean => lengthOf(instr) <= longestBlock;

/** No context has a type with this index. */
const unknownType = term('REF', [], term('_IDX', 2 ** 31));

/** What lies beneath the operands of an instruction that never returns, what it leaves, and whether it may. */
const surroundings = [
  [term('F32'), term('F64'), true],
  [unknownType, bot, false],
  [bot, unknownType, false],
] as const;

const gives = ({ rule, type }: Pick<Option, 'rule' | 'type'>): string => `${rule} gives ${showTerm(type)}`;

export function compareTyping(
  text: Interpreter,
  entry: string,
  C: Context,
  typings: Typings,
  verdict: Verdict<Typing>,
): Finding | undefined {
  const { context, code, stack, options, question } = typings;
  const all = ruleNamesOf(text, 'Instr_ok');
  const finding = (names: readonly string[], summary: string, vdash: string, answer: string): Finding => ({
    names: [...new Set([...names, ...all.filter((name) => name.replace(/-.*/, '') === entry), entry])],
    summary,
    witness: {
      input: `${showQuestion('Instr_ok', question)}\nand the operands are ${showTerm(stack.filter((t) => !equal(t, bot)))}`,
      vdash,
      text: answer,
    },
  });
  const further = (vdash: string, isNew: (option: Option) => boolean): Finding | undefined => {
    const option = options.find((each) => isNew(each) && typings.takes(each));
    return (
      option &&
      finding([option.rule], 'the text gives an instruction a type that vdash does not', vdash, gives(option))
    );
  };

  if ('refusal' in verdict) return further(verdict.refusal, () => true);
  const typing = verdict.answer;
  const bodiesHold = (typing.bodies ?? []).every(({ instrs, label, params, results }) =>
    text.holds('Instrs_ok', [
      contextTerm(C.with({ labels: [...C.labels, label] })),
      expr.to(instrs),
      instrtype.to({ params, results }),
    ]),
  );
  if (!bodiesHold) return further('a body does not have the type that the rule asks of it', () => true);

  const cited = all.find((name) => name === verdict.rule);
  const type = yieldOf('Instr_ok', [context, instrtype.to(typing)]);
  const said =
    gives({ rule: cited ?? entry, type }) + (typing.diverges ? ', and control does not pass on' : '');
  const same = options.filter((option) => equal(option.type, type));
  const ours = same.find(({ rule }) => rule === cited) ?? same[0];
  if (ours === undefined) {
    const reasons = typings.withOperands(() => reasonsFor(text, 'Instr_ok', question));
    const answers = options.length > 0 ? options.map(gives) : reasons.map(showReason);
    const names = [
      ...(cited ? [cited] : []),
      ...options.map(({ rule }) => rule),
      ...reasons.map(({ rule }) => rule.name),
    ];
    return finding(
      names,
      'vdash gives an instruction a type that the text does not',
      said,
      answers.slice(0, 3).join('\n') || 'no conclusion fits',
    );
  }
  if (cited !== undefined && cited !== ours.rule)
    return finding([cited, ours.rule], 'vdash names a rule that does not apply', said, gives(ours));
  const follows = ({ params, sets, results }: Option): boolean =>
    typings.takes(ours) &&
    (typing.diverges === true ||
      (params.length === ours.params.length &&
        equal(sets, ours.sets) &&
        typings.matches(ours.results, results)));
  for (const [beneath, left, allowed] of typing.diverges ? surroundings : []) {
    const whole: Term = term('->', [beneath, ...partsOf(ours.written).params], ours.sets, [left]);
    if ((text.holds('Instr_ok', [context, code, whole]) !== undefined) === allowed) continue;
    const summary =
      'the text and vdash disagree on what an instruction that never returns may take and leave';
    return finding(
      [ours.rule],
      summary,
      said,
      `it ${allowed ? 'does not have' : 'has'} the type ${showTerm(whole)}`,
    );
  }
  return further(said, (option) => !equal(option.type, type) && !follows(option));
}
