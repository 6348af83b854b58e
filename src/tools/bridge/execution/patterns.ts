/**
 * What each reduction rule of the text takes from the configuration, read off its left-hand side. The rules for
 * contexts would find a redex by trying every split of every sequence. The machine has the instruction in hand,
 * so it is enough to know how much around it the rules for that instruction look at.
 *
 * @module
 */
import type { Exp, Part, Rule, Spec } from '../../spectec/core.js';
import { enclosures } from './configurations.js';
import { valueTags } from './values.js';

const stepRelations = ['Step', 'Step_pure', 'Step_read'];

/** Stands for the instruction in a rule whose label, handler or frame holds only values. */
export const noInstruction = 'end';

/** How much the rules for one instruction look at. */
export interface Reach {
  readonly rules: Rule[];
  /** Each number of operands that some rule takes. */
  readonly operands: number[];
  /** Whether some rule takes as many operands as its premises say. */
  anyOperands: boolean;
  /** Whether some rule takes the instructions that follow. */
  sequence: boolean;
  /** The tags of the label, handler or frame that some rule takes whole. */
  readonly enclosures: Set<string | undefined>;
}

export interface Patterns {
  /** By the tag of the instruction. */
  readonly reaches: ReadonlyMap<string, Reach>;
  /** The rules that take a step inside something, for which the machine's stack stands. */
  readonly contexts: ReadonlySet<string>;
  /** Those, and the rules that only make a step of another relation's. */
  readonly structural: ReadonlySet<Rule>;
}

const enclosureTags: ReadonlySet<string | undefined> = new Set(Object.values(enclosures));

const bare = (exp: Exp): Exp => (exp.kind === 'inject' ? bare(exp.operand) : exp);

/** The `instr*` of `instr*` or of `z; instr*`. */
function partsOf(given: Exp | undefined): readonly Part[] {
  const exp = given && bare(given);
  if (exp?.kind === 'case' && exp.tag === ';') return partsOf(exp.args.at(-1));
  return exp === undefined ? [] : exp.kind === 'list' ? exp.parts : [{ exp, spliced: true }];
}

/** The first instruction of a sequence that is no value, with its place. */
function instructionIn(
  parts: readonly Part[],
): { at: number; tag: string; args: readonly Exp[] } | undefined {
  for (const [at, part] of parts.entries()) {
    const exp = bare(part.exp);
    if (!part.spliced && exp.kind === 'case' && !valueTags.has(exp.tag)) return { at, ...exp };
  }
  return undefined;
}

const premiseRelations = ({ premises }: Rule): string[] =>
  premises.flatMap((premise) => (premise.kind === 'judgment' ? premise.relation : []));

function read(spec: Spec): Patterns {
  const reaches = new Map<string, Reach>();
  function reachOf(tag: string, rule: Rule): Reach {
    const none = {
      rules: [],
      operands: [],
      anyOperands: false,
      sequence: false,
      enclosures: new Set<string>(),
    };
    const reach = reaches.get(tag) ?? none;
    reach.rules.push(rule);
    reaches.set(tag, reach);
    return reach;
  }
  const rules = stepRelations.flatMap((name) => spec.relations.get(name)?.rules ?? []);
  const structural = new Set(
    rules.filter((rule) => premiseRelations(rule).some((name) => stepRelations.includes(name))),
  );
  for (const rule of rules) {
    const parts = partsOf(rule.head[0]);
    const found = structural.has(rule) ? undefined : instructionIn(parts);
    if (found === undefined) continue;
    if (enclosureTags.has(found.tag)) {
      const inner = instructionIn(partsOf(found.args.at(-1)));
      reachOf(inner?.tag ?? noInstruction, rule).enclosures.add(found.tag);
      continue;
    }
    const reach = reachOf(found.tag, rule);
    if (found.at < parts.length - 1) reach.sequence = true;
    else if (parts.some(({ spliced }) => spliced)) reach.anyOperands = true;
    else if (!reach.operands.includes(found.at)) reach.operands.push(found.at);
  }
  const contexts = [...structural].filter((rule) => premiseRelations(rule).includes('Step'));
  return { reaches, structural, contexts: new Set(contexts.map(({ name }) => name)) };
}

const known = new WeakMap<Spec, Patterns>();

export function patternsOf(spec: Spec): Patterns {
  let patterns = known.get(spec);
  if (patterns === undefined) known.set(spec, (patterns = read(spec)));
  return patterns;
}
