/**
 * Translates one function into JavaScript.
 *
 * The text is made of this folder's templates and of numbers. No name, byte string or custom section of the
 * module is ever looked at here, so none can become code.
 *
 * @module
 */
import type { Instr, Op } from '../../../syntax/instructions.js';
import { split, usualLengths } from '../split/parts.js';
import type { Lengths, Split } from '../split/parts.js';
import { translators as aggregates } from './aggregates.js';
import { translators as blocks } from './blocks.js';
import { translators as branches } from './branches.js';
import { translators as calls } from './calls.js';
import { Control } from './control.js';
import { Emitter } from './emitter.js';
import { translators as exceptions } from './exceptions.js';
import type { Layout } from './layout.js';
import { translators as memories } from './memories.js';
import { deepestNesting } from './nesting.js';
import { translators as numeric } from './numeric.js';
import { translators as parametric } from './parametric.js';
import { translators as references } from './references.js';
import { translators as tables } from './tables.js';
import type { Routine, Translation, Translator, Translators } from './translators.js';
import { defaultOf } from './values.js';
import { translators as variables } from './variables.js';
import { translators as vector } from './vector.js';
import { flat } from './words.js';

// prettier-ignore
const translators: Translators<Instr> = {
  ...parametric, ...blocks, ...branches, ...calls, ...exceptions, ...variables,
  ...tables, ...memories, ...references, ...aggregates, ...numeric, ...vector,
};

/** The names under which the text of a routine expects the arguments of a `Factory`. */
export const factoryParameters = 'rt,inst,entryOf';

/** Gives the locals that the code mentions their defaults: each assignment without its semicolon. */
function defaults(e: Emitter): string[] {
  const assignments: string[] = [];
  for (const { words, type } of e.locals) {
    const zero = defaultOf(e, type)[0];
    for (const word of words) assignments.push(`${word}=${zero}`);
  }
  return assignments;
}

/** The body of a function that stays in one piece. */
function whole(e: Emitter, control: Control): string {
  const assignments = defaults(e);
  const declared = e.scratchVariables().concat(assignments.filter((each) => !each.includes('[')));
  const spilled = assignments.filter((each) => each.includes('['));
  const prologue = declared.length === 0 ? '' : `var ${[declared.join(','), ...spilled].join(';\n')};\n`;
  const once = prologue + control.around(e.statements.join('\n'));
  return control.restarts ? `restart:for(;;){\n${once}\n}` : once;
}

function inParts(e: Emitter, name: string, params: readonly string[], lengths: Lengths): Split {
  const assignments = e
    .scratchVariables()
    .filter((each) => each.includes('='))
    .concat(defaults(e));
  return split(assignments.map((each) => `${each};`).concat(e.statements), name, params, lengths);
}

const byKind = new Map<string, unknown>(Object.entries(translators));

function translateAll(e: Emitter, control: Control, added: readonly Translation[]): void {
  const addedFor = (op: string): unknown => added.find((each) => each.translators?.[op])?.translators?.[op];
  for (let instr = control.next(); instr !== undefined; instr = control.next()) {
    // The table pairs each kind of instruction with its own translator, which an index by a union forgets.
    ((byKind.get(instr.op) ?? addedFor(instr.op)) as Translator<Op>)(e, instr, control);
  }
}

/**
 * The body of the `Factory` that links this routine to an instance. Blocks nest at most `deepest` levels
 * in it.
 */
export function translate(
  layout: Layout,
  routine: Routine,
  deepest = deepestNesting,
  lengths = usualLengths,
  added: readonly Translation[] = [],
): string {
  const { index, type, locals, body } = added.reduce(
    (lowered, { lower }) => lower?.(lowered, layout) ?? lowered,
    routine,
  );
  const e = new Emitter(layout, type.params, locals);
  const control = new Control(e, index, type, body, deepest);
  translateAll(e, control, added);

  const name = `f${index ?? ''}`;
  const params = flat(type.params.map((_, x) => e.local(x)));
  const isLong = e.statements.reduce((sum, text) => sum + text.length, 0) > lengths.whole;
  const { parts, statements } = isLong
    ? inParts(e, name, params, lengths)
    : { parts: '', statements: whole(e, control) };
  // In parentheses a function is compiled at once, and not parsed a second time at its call.
  const definition = control.bounces
    ? `var step=(function ${name}_step(${params}){\n${statements}\n});\n` +
      `function ${name}(${params}){return ${e.call('bounce', `step(${params})`)}}\n` +
      `${name}.step=step;\nreturn ${name};`
    : `var ${name}=(function(${params}){\n${statements}\n});\nreturn ${name};`;
  // The host's optimiser folds a variable that is set only once into the code, and a `const` would be checked at
  // each use. A callee is filled in at its first call.
  const bindings = [...e.bindings].map(([variable, initialiser]) =>
    initialiser === 'undefined' ? `var ${variable};\n` : `var ${variable}=${initialiser};\n`,
  );
  return `"use strict";\n${bindings.join('')}${parts}${definition}`;
}
