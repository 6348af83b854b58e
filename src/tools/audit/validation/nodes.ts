/**
 * Holds each node of vdash's derivations against the text. Every entry of the book is wrapped: the same question is
 * put to the text.
 *
 * @module
 */
import type { Instr } from '../../../syntax/instructions.js';
import type { Context } from '../../../validation/context.js';
import { InvalidError } from '../../../validation/errors.js';
import type { Operands, Typing } from '../../../validation/instructions/typing.js';
import type { ValidationRules } from '../../../validation/signatures.js';
import { Rejected } from '../../bridge/derivations.js';
import { judgmentForms } from '../../bridge/validation/judgments.js';
import type { Form } from '../../bridge/validation/judgments.js';
import { Typings } from '../../bridge/validation/typings.js';
import { Undecided } from '../../spectec/errors.js';
import type { Interpreter, Question } from '../../spectec/interpreter.js';
import { Table } from '../../spectec/run/table.js';
import type { Finding, Sides, Tally } from '../check.js';
import { compareTyping, isWorthComparing } from './instructions.js';
import { compareJudgment, showQuestion } from './judgments.js';
import type { Verdict } from './judgments.js';

/** The text may still have a derivation of another shape. */
export const stepNotTaken = "the text does not take a step of vdash's derivation";

type Entry = (C: Context, ...subject: never[]) => unknown;

/** Only the innermost node that disagrees is reported: those above it disagree because of it. */
export class Nodes {
  readonly book: ValidationRules;
  /** How many nodes have disagreed. */
  disagreements = 0;
  readonly #text: Interpreter;
  readonly #tally: Tally;
  readonly #seen = new Table<{ agrees?: boolean }>();
  #depth = 0;

  constructor({ rules, text, proposals = [], onlyProposals }: Sides, tally: Tally) {
    [this.#text, this.#tally] = [text, tally];
    const wrapped = Object.entries(rules).flatMap(([name, entry]: [string, Entry]) => {
      if (onlyProposals && !proposals.some(({ definitions }) => name in definitions)) return [];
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
  #compare(key: Question, comparison: () => Finding | undefined): void {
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
            summary: stepNotTaken,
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
          this.#compare([name, ...question], () =>
            compareJudgment(this.#text, name, form, question, verdict),
          );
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
        (verdict) => {
          if (!isWorthComparing(instr)) return;
          const typings = new Typings(
            this.#text,
            C,
            instr,
            operands,
            'answer' in verdict ? verdict.answer.params.length : 0,
          );
          this.#compare(['Instr_ok', typings.context, typings.code, typings.stack], () =>
            compareTyping(this.#text, name, C, typings, verdict),
          );
        },
      );
  }
}
