/**
 * Holds the type that vdash gives an instruction against those that the text gives it. It must be one of them, by
 * the rule that vdash names, and it must be principal: any other that takes the operands at hand follows from it.
 *
 * @module
 */
import type { Instr } from '../../../syntax/instructions.js';
import type { Context } from '../../../validation/context.js';
import type { Operands, Typing } from '../../../validation/instructions/typing.js';
import { at, bot, partsOf } from '../../bridge/derivations.js';
import { expr, instr as instruction } from '../../bridge/instructions.js';
import { valtype } from '../../bridge/types.js';
import { contextTerm, instrtype } from '../../bridge/validation/contexts.js';
import { yieldOf } from '../../bridge/validation/judgments.js';
import { reasonsFor, showReason } from '../../bridge/validation/reasons.js';
import type { Interpreter } from '../../spectec/interpreter.js';
import { equal, showTerm, term } from '../../spectec/terms.js';
import type { Term } from '../../spectec/terms.js';
import type { Finding } from '../check.js';
import { rulesOf, showQuestion } from './nodes.js';
import type { Nodes, Verdict } from './nodes.js';

interface Asked {
  readonly C: Context;
  readonly instr: Instr;
  readonly operands: Operands;
}

/** A block is typed again for each block around it. One with more instructions than this is left to its function. */
const longestBlock = 30;

const lengthOf = (instr: Instr): number =>
  [...('body' in instr ? instr.body : []), ...('elseBody' in instr ? instr.elseBody : [])].reduce(
    (n, each) => (n > longestBlock ? n : n + lengthOf(each)),
    1,
  );

/** No context has a type with this index. */
const unknownType = term('REF', [], term('_IDX', 2 ** 31));

function disagreement(
  text: Interpreter,
  entry: string,
  { C }: Asked,
  [context, code]: readonly [Term, Term],
  stack: readonly Term[],
  verdict: Verdict<Typing>,
): Finding | undefined {
  const question = [context, code, undefined];
  const withOperands = <T>(ask: () => T): T => at(text, { instrs: [code], index: 0, operands: stack }, ask);
  const options = withOperands(() => text.solve('Instr_ok', question)).map(({ rule, args }) => {
    const type = yieldOf('Instr_ok', args);
    return { rule: rule.name, type, ...partsOf(type) };
  });
  const sub = (ts1: readonly Term[], ts2: readonly Term[]): boolean =>
    equal(ts1, ts2) || text.holds('Resulttype_sub', [context, ts1, ts2]) !== undefined;
  const takes = ({ params }: { params: readonly Term[] }): boolean =>
    sub(
      params.map((_, i) => stack.at(i - params.length) ?? bot),
      params,
    );
  const all = rulesOf(text, 'Instr_ok');
  const finding = (names: readonly string[], summary: string, vdash: string, answer: string): Finding => ({
    names: [...new Set([...names, ...all.filter((name) => name.replace(/-.*/, '') === entry), entry])],
    summary,
    witness: {
      input: `${showQuestion('Instr_ok', question)}\nand the operands are ${showTerm(stack.filter((t) => !equal(t, bot)))}`,
      vdash,
      text: answer,
    },
  });
  const admitted = (vdash: string, option: (typeof options)[number] | undefined): Finding | undefined =>
    option &&
    finding(
      [option.rule],
      'the text gives an instruction a type that vdash does not',
      vdash,
      `${option.rule} gives ${showTerm(option.type)}`,
    );

  if ('refusal' in verdict) return admitted(verdict.refusal, options.find(takes));
  const typing = verdict.answer;
  const bodiesHold = (typing.bodies ?? []).every(({ instrs, label, params, results }) =>
    text.holds('Instrs_ok', [
      contextTerm(C.with({ labels: [...C.labels, label] })),
      expr.to(instrs),
      instrtype.to({ params, results }),
    ]),
  );
  if (!bodiesHold) return admitted('a body does not have the type that the rule asks of it', options[0]);
  const cited = all.find((name) => name === verdict.rule);
  const type = yieldOf('Instr_ok', [context, instrtype.to(typing)]);
  const ours = partsOf(type);
  const said = `${cited ?? entry} gives ${showTerm(type)}${typing.diverges ? ', and control does not pass on' : ''}`;
  const same = options.filter((option) => equal(option.type, type));
  if (same.length === 0) {
    const reasons = withOperands(() => reasonsFor(text, 'Instr_ok', question));
    const answers =
      options.length > 0
        ? options.slice(0, 3).map((option) => `${option.rule} gives ${showTerm(option.type)}`)
        : reasons.slice(0, 3).map(showReason);
    const names = [
      ...(cited ? [cited] : []),
      ...options.map(({ rule }) => rule),
      ...reasons.map(({ rule }) => rule.name),
    ];
    return finding(
      names,
      'vdash gives an instruction a type that the text does not',
      said,
      answers.join('\n') || 'no conclusion fits',
    );
  }
  const rule = same[0]!.rule;
  if (cited !== undefined && !same.some((option) => option.rule === cited))
    return finding([cited, rule], 'vdash names a rule that does not apply', said, `that is by ${rule}`);
  const has = (params: readonly Term[], results: readonly Term[]): boolean =>
    text.holds('Instr_ok', [context, code, term('->', params, ours.sets, results)]) !== undefined;
  if (!typing.diverges) {
    const follows = (option: (typeof options)[number]): boolean =>
      takes(ours) &&
      option.params.length === ours.params.length &&
      sub(ours.results, option.results) &&
      equal(option.sets, ours.sets);
    return admitted(
      said,
      options.find((option) => !equal(option.type, type) && takes(option) && !follows(option)),
    );
  }
  // What lies beneath the operands, and what is left, may be any types that are valid.
  const written = partsOf(
    withOperands(() => text.solve('Instr_ok', question))
      .find(({ args }) => equal(yieldOf('Instr_ok', args), type))
      ?.args.at(-1) ?? type,
  ).params;
  for (const [beneath, left] of [
    [term('F32'), term('F64')],
    [unknownType, bot],
    [bot, unknownType],
  ] as const)
    if (has([beneath, ...written], [left]) !== (beneath !== unknownType && left !== unknownType))
      return finding(
        [rule],
        'the text and vdash disagree on what an instruction that never returns may take and leave',
        said,
        `${beneath === unknownType || left === unknownType ? 'has' : 'does not have'} the type ${showTerm(term('->', [beneath, ...written], [], [left]))}`,
      );
  return admitted(said, takes(ours) ? undefined : options.find(takes));
}

export function compareTyping(
  nodes: Nodes,
  text: Interpreter,
  entry: string,
  asked: Asked,
  verdict: Verdict<Typing>,
): void {
  const { C, instr, operands } = asked;
  if (lengthOf(instr) > longestBlock) return;
  const depth = Math.max(
    3,
    ...(instr.op === 'br_table' ? C.labels.map(({ length }) => length + 1) : []),
    'answer' in verdict ? verdict.answer.params.length : 0,
  );
  const stack = Array.from({ length: depth }, (_, i) => valtype.to(operands.peek(depth - 1 - i)));
  const subject = [contextTerm(C), instruction.to(instr)] as const;
  nodes.compare(['Instr_ok', ...subject, stack], () =>
    disagreement(text, entry, asked, subject, stack, verdict),
  );
}
