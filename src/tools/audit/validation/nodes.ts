/**
 * Holds each node of vdash's derivations against the text. Every entry of the book is wrapped: the same question is
 * put to the text, which must give the same answer, by the rule that vdash names.
 *
 * @module
 */
import type { Instr } from '../../../syntax/instructions.js';
import type { Context } from '../../../validation/context.js';
import { InvalidError } from '../../../validation/errors.js';
import type { Operands, Typing } from '../../../validation/instructions/typing.js';
import type { ValidationRules } from '../../../validation/signatures.js';
import { Rejected } from '../../bridge/derivations.js';
import { judgmentForms, yieldOf } from '../../bridge/validation/judgments.js';
import type { Form } from '../../bridge/validation/judgments.js';
import { reasonsFor, showReason } from '../../bridge/validation/reasons.js';
import { Undecided } from '../../spectec/errors.js';
import type { Derivation, Interpreter, Question } from '../../spectec/interpreter.js';
import { Table } from '../../spectec/run/table.js';
import { Struct, equal, showTerm } from '../../spectec/terms.js';
import type { Finding, Sides, Tally } from '../check.js';
import { compareTyping } from './instructions.js';

type Entry = (C: Context, ...subject: never[]) => unknown;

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

export const rulesOf = (text: Interpreter, relation: string): string[] =>
  text.spec.relations.get(relation)?.rules.map(({ name }) => name) ?? [];

function compareJudgment(
  text: Interpreter,
  name: string,
  { yields }: Form,
  question: Question,
  verdict: Verdict<unknown>,
): Finding | undefined {
  const cited =
    verdict.rule !== undefined && rulesOf(text, name).includes(verdict.rule) ? verdict.rule : undefined;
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
    ...(fitting.every((rule) => rule.endsWith('/trans')) ? [name, ...rulesOf(text, name)] : fitting),
  ];
  return finding(
    names,
    'vdash accepts what the text does not derive',
    said,
    reasons.map(showReason).join('\n') || 'no conclusion fits',
  );
}

/** Only the innermost node that disagrees is reported: those above it disagree because of it. */
export class Nodes {
  readonly book: ValidationRules;
  /** How many nodes have disagreed. */
  disagreements = 0;
  readonly #text: Interpreter;
  readonly #tally: Tally;
  readonly #seen = new Table<{ agrees?: boolean }>();
  #depth = 0;

  constructor({ rules, text }: Sides, tally: Tally) {
    [this.#text, this.#tally] = [text, tally];
    const wrapped = Object.entries(rules).flatMap(([name, entry]: [string, Entry]) => {
      const form = judgmentForms.get(name);
      return form
        ? [[name, this.#judgment(name, form, entry)]]
        : name.startsWith('Instr_ok/')
          ? [[name, this.#instruction(name, entry)]]
          : [];
    });
    this.book = { ...rules, ...Object.fromEntries(wrapped) };
  }

  /** Runs a comparison, unless the same question has been compared before. */
  compare(key: Question, comparison: () => Finding | undefined): void {
    if (this.#seen.size > 50_000) this.#seen.clear();
    const seen = this.#seen.at(
      key.map((arg) => arg ?? '?'),
      () => ({}),
    );
    if (seen.agrees === undefined) {
      let finding: Finding | undefined;
      try {
        finding = comparison();
      } catch (error) {
        if (!(error instanceof Undecided)) throw error;
        const witness = {
          input: showQuestion(String(key[0]), key.slice(1)),
          vdash: 'types it with an operand stack',
          text: error.message,
        };
        if (error instanceof Rejected)
          finding = {
            names: [error.definition ?? ''],
            summary: "the text does not take a step of vdash's derivation",
            witness,
          };
        else this.#tally.undecided(error);
      }
      if (finding !== undefined) this.#tally.found(finding);
      seen.agrees = finding === undefined;
    }
    if (!seen.agrees) this.disagreements++;
  }

  /** Asks the entry, hands its verdict to `judge` if all the nodes within it agree, and then answers as it did. */
  #heard<Answer>(
    C: Context,
    ask: () => Answer,
    rule: () => string | undefined,
    judge: (verdict: Verdict<Answer>) => void,
  ): Answer {
    const before = this.disagreements;
    const tell = (verdict: Verdict<Answer>): void =>
      void (before === this.disagreements && this.#depth < 200 && judge(verdict));
    let answer: Answer;
    this.#depth++;
    try {
      answer = ask();
    } catch (error) {
      if (error instanceof InvalidError) tell({ refusal: error.message, rule: error.rule });
      throw error;
    } finally {
      this.#depth--;
    }
    tell(
      answer === false
        ? { refusal: C.proof.goals.at(-1)?.failure?.() ?? 'does not hold', rule: undefined }
        : { answer, rule: rule() },
    );
    return answer;
  }

  #judgment(name: string, form: Form, entry: Entry): Entry {
    return (C, ...subject) => {
      const goal = C.proof.goals.at(-1);
      return this.#heard(
        C,
        () => entry(C, ...subject),
        () => (C.proof.heard && goal?.judgment === name ? goal.rule : undefined),
        (verdict) => {
          const question = form.question(C, ...subject);
          this.compare([name, ...question], () => compareJudgment(this.#text, name, form, question, verdict));
        },
      );
    };
  }

  #instruction(name: string, entry: Entry): Entry {
    // An entry of this name is the typing rule of an instruction.
    const rule = entry as (C: Context, instr: Instr, operands: Operands) => Typing;
    return (C, instr: Instr, operands: Operands) =>
      this.#heard(
        C,
        () => rule(C, instr, operands),
        () => C.proof.concluded,
        (verdict) => compareTyping(this, this.#text, name, { C, instr, operands }, verdict),
      );
  }
}
