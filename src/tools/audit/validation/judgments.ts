/**
 * Holds the answer of one judgment against the text's: the same answer, by the rule that vdash names.
 *
 * @module
 */
import { yieldOf } from '../../bridge/validation/judgments.js';
import type { Form } from '../../bridge/validation/judgments.js';
import { reasonsFor, showReason } from '../../bridge/validation/reasons.js';
import type { Derivation, Interpreter, Question } from '../../spectec/interpreter.js';
import { Struct, equal, showTerm } from '../../spectec/terms.js';
import type { Finding } from '../check.js';

/** What an entry did: its answer and the rule that it named, or its refusal. */
export type Verdict<Answer> =
  | { readonly answer: Answer; readonly rule: string | undefined }
  | { readonly refusal: string; readonly rule: string | undefined };

/** A context is shown after the judgment, since it is the longest part. */
export function showQuestion(relation: string, question: Question): string {
  const context = question.find((arg) => arg instanceof Struct && 'TYPES' in arg.fields);
  const args = question.map((arg) => (arg === undefined ? '?' : arg === context ? 'C' : showTerm(arg, 600)));
  return `${relation}(${args.join(', ')})${context === undefined ? '' : `\nwhere C = ${showTerm(context, 900)}`}`;
}

export const ruleNamesOf = (text: Interpreter, relation: string): string[] =>
  text.spec.relations.get(relation)?.rules.map(({ name }) => name) ?? [];

export function compareJudgment(
  text: Interpreter,
  name: string,
  { yields }: Form,
  question: Question,
  verdict: Verdict<unknown>,
): Finding | undefined {
  const cited =
    verdict.rule !== undefined && ruleNamesOf(text, name).includes(verdict.rule) ? verdict.rule : undefined;
  const finding = (names: readonly string[], summary: string, vdash: string, answer: string): Finding => ({
    names: [...new Set([...names, name])],
    summary,
    witness: { input: showQuestion(name, question), vdash, text: answer },
  });
  const by = (derivations: readonly Derivation[]): string[] => derivations.map(({ rule }) => rule.name);
  if ('refusal' in verdict) {
    const derivations = text.solve(name, question);
    return (
      derivations[0] &&
      finding(
        by(derivations),
        'the text derives what vdash refuses',
        verdict.refusal,
        `holds by ${by(derivations).join(', ')}`,
      )
    );
  }
  const ours =
    yields && yieldOf(name, [...question.filter((arg) => arg !== undefined), yields.to(verdict.answer)]);
  const agrees = ({ args }: Derivation): boolean => ours === undefined || equal(yieldOf(name, args), ours);
  const said = `holds${cited ? ` by ${cited}` : ''}${ours === undefined ? '' : `, and yields ${showTerm(ours)}`}`;
  if (
    cited !== undefined &&
    question.every((arg) => arg !== undefined) &&
    text.apply(cited, question).length > 0
  )
    return undefined;
  const derivations = text.solve(name, question);
  const other = derivations.find((each) => !agrees(each));
  if (other !== undefined)
    return finding(
      [other.rule.name],
      'the text yields another type than vdash',
      said,
      `${other.rule.name} yields ${showTerm(yieldOf(name, other.args))}`,
    );
  if (derivations.length > 0)
    return cited === undefined || by(derivations).includes(cited)
      ? undefined
      : finding(
          [cited, ...by(derivations)],
          'vdash names a rule that does not apply',
          said,
          `holds by ${by(derivations).join(', ')}`,
        );
  const reasons = reasonsFor(text, name, question);
  const fitting = reasons
    .map(({ rule }) => rule.name)
    .sort((a, b) => Number(a.endsWith('/trans')) - Number(b.endsWith('/trans')));
  // If no conclusion fits, one of them has been stretched.
  const names = [
    ...(cited ? [cited] : []),
    ...(fitting.every((rule) => rule.endsWith('/trans')) ? [name, ...ruleNamesOf(text, name)] : fitting),
  ];
  return finding(
    names,
    'vdash accepts what the text does not derive',
    said,
    reasons.map(showReason).join('\n') || 'no conclusion fits',
  );
}
