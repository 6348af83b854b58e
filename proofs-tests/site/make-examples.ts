/**
 * Chooses the book's example for each rule. A rule takes the script of seeds.wast that names it. Any other takes the best
 * of the cases of execution that reach it, each cut down to the definitions that it needs.
 */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../.build/entries.js';
import type { Example } from '../../.build/site/examples.js';
import { replay } from '../../.build/site/replay.js';
import { instructionTable } from '../../src/syntax/instruction-table.js';
import { around, cases } from '../execution/cases.js';
import type { Case } from '../execution/cases.js';

/** `rules` has each rule that it is for, with the rule that stands for it where it has no name of its own in a run. */
function seeds(): { script: string; rules: string[][] }[] {
  const text = readFileSync(join(root, 'proofs-tests/site/seeds.wast'), 'utf8');
  return [...text.matchAll(/((?:^;;; .*\n)+)((?:(?!;;; ).*\n)+)/gm)].map(([, heading = '', script = '']) => ({
    script: `${script.trimEnd()}\n`,
    rules: (heading.match(/[^;\s]+/g) ?? []).map((each) => each.split('@')),
  }));
}

function assertionOf(fields: string, expected: Case[1]): string {
  if (typeof expected === 'number') {
    const isBytes = expected > 0x100 || expected < -0x100;
    return `(assert_return (invoke "f") (i32.const ${isBytes ? `0x${(expected >>> 0).toString(16)}` : expected}))`;
  }
  if (expected.startsWith('(')) return `(assert_return (invoke "f") ${expected})`;
  if (expected === 'threw') return '(assert_exception (invoke "f"))';
  const { result } = replay(`(module ${fields}) (invoke "f")`).verdicts.at(-1)!;
  if (result.kind !== 'trapped' || result.code !== expected)
    throw new Error(`no trap ${expected} in ${fields}`);
  return `(assert_trap (invoke "f") "${result.message.replace(/:.*/, '')}")`;
}

const mnemonics = new Set([...instructionTable.map(({ mnemonic }) => mnemonic), 'else', 'end']);

/** An instruction to a line, with its immediates as the case spells them. */
function layOut(body: string): string {
  let depth = 2;
  const words = body.match(/\([^()]*(?:\([^()]*\))?[^()]*\)|\S+/g) ?? [];
  const parts = words.map((word) => {
    if (!mnemonics.has(word)) return ` ${word}`;
    if (/^(else|end)$/.test(word)) depth--;
    const indent = '  '.repeat(depth);
    if (/^(block|loop|if|else|try_table)$/.test(word)) depth++;
    return `\n${indent}${word}`;
  });
  return parts.join('');
}

/** Leaves out each field and local without which the script passes and the call takes the same steps. */
function cutDown([body, expected]: Case): string {
  // A case that traps may end with a constant only to have the type that all of them have.
  const unreached =
    typeof expected === 'string' && /(set|store\w*|fill|copy|init\w*) (\S+ ){0,2}i32.const 0$/.test(body);
  const code = unreached ? body.replace(/ i32.const 0$/, '') : body;
  const result = /^\((\w+)\.const/.exec(String(expected))?.[1] ?? 'i32';
  let fields = around(result, code).replace(unreached ? '"f") (result i32)' : '"f")', '"f")');
  const assertion = assertionOf(fields, expected);
  const stepsOf = (some: string): string | undefined => {
    const steps: string[] = [];
    const step = (rule: string, m: { purpose: string }) =>
      void (m.purpose === 'invocation' && steps.push(rule));
    return replay(`(module ${some}) ${assertion}`, { observer: { step } }).passed ? steps.join() : undefined;
  };
  const steps = stepsOf(fields);
  const parts = [
    ...fields.split('\n').slice(1, -1),
    ...(fields.match(/ \(local \$\w (i32|\(.*?\))\)/g) ?? []),
  ];
  // What is left out may have been the last use of something else.
  for (const part of [...parts.toReversed(), ...parts.toReversed()]) {
    const fewer = fields.replace(part, '');
    if (fewer !== fields && stepsOf(fewer) === steps) fields = fewer;
  }
  return `(module${fields.slice(0, -code.length - 2).replace(/\n+/g, '\n')}${layOut(code)}))\n${assertion}\n`;
}

/** A short script is best, but a typing rule is better shown by code that does its work than by code that traps. */
function cost(rule: string, script: string, applied: ReadonlyMap<string, unknown>): number {
  const idle = [...applied.keys()].some((each) => /^Step.*-(fail|null)$/.test(each));
  const ending = script.includes('(assert_return') ? (idle && rule.startsWith('Instr') ? 100 : 0) : 1000;
  return script.length + ending;
}

/** In the order of `rules`. One that nothing reaches is left out. */
export function makeExamples(rules: readonly string[]): Example[] {
  const written = seeds();
  const candidates = Object.values(cases)
    .flat()
    .map(cutDown)
    .map((script) => ({ script, ...replay(script) }));
  const chosen = new Map<string, { rules: string[]; through?: Record<string, string> }>();
  for (const rule of rules) {
    const seed = written.find((each) => each.rules.some(([name]) => name === rule));
    const script =
      seed?.script ??
      candidates
        .filter(({ applied }) => applied.has(rule))
        .sort((a, b) => cost(rule, a.script, a.applied) - cost(rule, b.script, b.applied))[0]?.script;
    if (script === undefined) continue;
    const example = chosen.get(script) ?? { rules: [] };
    const through = seed?.rules.find(([name]) => name === rule)?.[1];
    example.rules.push(rule);
    if (through !== undefined) example.through = { ...example.through, [rule]: through };
    chosen.set(script, example);
  }
  return [...chosen].map(([script, example]) => ({ ...example, script }));
}
