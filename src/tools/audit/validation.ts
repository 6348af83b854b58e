/**
 * The check of validation: each node of a derivation is an instance of the rule that it names, and what vdash refuses
 * has no derivation.
 *
 * @module
 */
import { LimitError, MalformedError } from '../../syntax/errors.js';
import type { Instr } from '../../syntax/instructions.js';
import type { Module } from '../../syntax/modules.js';
import type { ResultType } from '../../syntax/types.js';
import { parse } from '../../text/parse.js';
import { emptyContext } from '../../validation/book.js';
import type { Context } from '../../validation/context.js';
import { InvalidError } from '../../validation/errors.js';
import { validate } from '../../validation/validate.js';
import { module as moduleTerm } from '../bridge/modules.js';
import type { Check } from './check.js';
import { formsOf } from './proposals/proposal.js';
import { showQuestion } from './validation/judgments.js';
import { Nodes } from './validation/nodes.js';
import { components, instructionQuestions, otherReturns, typeQuestions } from './validation/questions.js';
import type { Asking } from './validation/questions.js';
import { sampleTexts } from './validation/samples.js';

/** With an observer, vdash names the rule of each goal. */
const listening = { leave: (): void => undefined };

/** The refusal, if there is one. Past one of vdash's own limits there is no verdict. */
function refusalOf(judge: () => unknown): string | undefined {
  try {
    judge();
    return undefined;
  } catch (error) {
    if (error instanceof InvalidError || error instanceof LimitError || error instanceof MalformedError)
      return error.message;
    throw error;
  }
}

export const checkValidation: Check = (sides, tally) => {
  const nodes = new Nodes(sides, tally);

  function checkModule(module: Module): void {
    const before = nodes.disagreements;
    const heard = refusalOf(() => validate(module, nodes.book, listening));
    // Unobserved, vdash takes shortcuts. They must come to the same.
    const quiet = refusalOf(() => validate(module, sides.rules));
    if (nodes.disagreements > before || (heard === undefined) === (quiet === undefined)) return;
    const witness = {
      input: showQuestion('Module_ok', [moduleTerm.to(module), undefined]),
      vdash: quiet ?? 'valid',
      text: heard ?? 'valid',
    };
    tally.found({
      names: ['Module_ok'],
      summary: "vdash's shortcuts give another verdict than its rules and the text",
      witness,
    });
  }

  function ask(C: Context, [entry, ...subject]: Asking): void {
    const own = C.heardBy(listening);
    refusalOf(() => Reflect.get(own.rules, entry)(own, ...subject));
  }

  const askAbout = (C: Context, instr: Instr, stack: ResultType): void =>
    ask(C, [`Instr_ok/${instr.op}`, instr, { peek: (depth: number) => stack.at(-1 - depth) ?? 'bot' }]);

  return {
    module: checkModule,
    *proposed() {
      const C = emptyContext(nodes.book).with(components);
      const rows = formsOf(sides.proposals).map(({ row }) => row);
      for (const [instr, stack] of instructionQuestions(C, rows)) {
        yield () => askAbout(C, instr, stack);
        yield () => ask(C, ['Instr_const', instr]);
      }
    },
    *fixed() {
      const C = emptyContext(nodes.book).with(components);
      for (const question of typeQuestions()) yield () => ask(C, question);
      for (const [instr, stack] of instructionQuestions(C)) {
        yield () => askAbout(C, instr, stack);
        if (stack.length === 0) yield () => ask(C, ['Instr_const', instr]);
        if (!instr.op.startsWith('return')) continue;
        for (const results of otherReturns)
          yield () =>
            askAbout(emptyContext(nodes.book).with({ ...components, return: results }), instr, stack);
      }
      for (const text of sampleTexts()) yield () => void refusalOf(() => checkModule(parse(text)));
    },
  };
};
