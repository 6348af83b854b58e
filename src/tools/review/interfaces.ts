/**
 * What an embedder can ask of a module without running it: the types of its imports and exports, and which
 * import each export hands on. No script can ask these, so they are compared apart from a program's run.
 *
 * @module
 */
import type { RuleBook } from '../../execution/book.js';
import type { Import, Module } from '../../syntax/modules.js';
import { showExternTypeInFull, showName } from '../../syntax/show.js';
import type { ExternType } from '../../syntax/types.js';
import { baselineOf } from '../amendments/baseline.js';
import type { Program } from '../generator/program.js';
import { typeIfValid } from '../generator/run.js';
import { shrink } from '../generator/shrink.js';

/** A question about a module to which the two books give different answers. */
export interface Disagreement {
  /** The entry that answers it. */
  readonly entry: 'Module_ok' | 'exportImport';
  readonly subject: string;
  readonly standard: string;
  readonly amended: string;
}

export const showDisagreement = ({ subject, standard, amended }: Disagreement): string =>
  `${subject}: the standard has ${standard}, the amendment ${amended}`;

const showImport = (found: Import | undefined): string =>
  found === undefined
    ? 'no import'
    : `import ${showName(found.module)} ${showName(found.name)} (${found.type.kind})`;

const showType = (xt: ExternType | undefined): string => (xt ? showExternTypeInFull(xt) : 'no type');

function* questions(module: Module, rules: RuleBook): Generator<Disagreement> {
  const standard = typeIfValid(module, baselineOf(rules));
  const amended = standard && typeIfValid(module, rules);
  if (standard === undefined || amended === undefined) return;
  if (rules.exportImport !== baselineOf(rules).exportImport) {
    for (const each of module.exports)
      yield {
        entry: 'exportImport',
        subject: `what export ${showName(each.name)} refers to`,
        standard: showImport(baselineOf(rules).exportImport(module, each)),
        amended: showImport(rules.exportImport(module, each)),
      };
  }
  for (const side of ['imports', 'exports'] as const) {
    for (const [i, { name }] of module[side].entries())
      yield {
        entry: 'Module_ok',
        subject: `the type of ${side.slice(0, -1)} ${showName(name)}`,
        standard: showType(standard[side][i]),
        amended: showType(amended[side][i]),
      };
  }
}

/** The first disagreement over a module of the program that both books accept. */
export function disagreementIn(
  { modules }: Program,
  rules: RuleBook,
): (Disagreement & { readonly module: Module }) | undefined {
  for (const { module } of modules)
    for (const each of questions(module, rules))
      if (each.standard !== each.amended) return { ...each, module };
  return undefined;
}

/** The same, over as small a module as can be found. */
export function leastDisagreement(program: Program, rules: RuleBook): ReturnType<typeof disagreementIn> {
  const first = disagreementIn(program, rules);
  if (first === undefined) return undefined;
  const alone: Program = { hosts: [], modules: [{ name: 'm', module: first.module }], calls: [] };
  const least = shrink(alone, (candidate) => disagreementIn(candidate, rules)?.entry === first.entry);
  return disagreementIn(least, rules);
}
