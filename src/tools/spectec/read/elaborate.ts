/**
 * Reads a whole specification into the core language.
 *
 * @module
 */
import type { DefClause, Instance, Param, Production, Rule, Spec } from '../core.js';
import { SpecTecError } from '../errors.js';
import { substitute } from '../traverse.js';
import { check } from './check.js';
import {
  declareVariables,
  judgmentOf,
  notationOf,
  parametersOf,
  patternsFor,
  premisesAnd,
} from './clauses.js';
import { withDimensions } from './dimensions.js';
import { typeOf } from './infer.js';
import { parseFile } from './parse.js';
import { productionOf, unit } from './productions.js';
import { Scope } from './scope.js';
import type { Declarations, Signature } from './scope.js';
import { Shapes, numberTypes } from './shapes.js';
import type { Definition, DefinitionOf } from './surface.js';
import { instanceOf } from './syntaxes.js';

type Group<Kind extends Definition['kind']> = [DefinitionOf<Kind>, ...DefinitionOf<Kind>[]];

function byName<Kind extends Definition['kind']>(
  definitions: readonly Definition[],
  kind: Kind,
): Map<string, Group<Kind>> {
  const groups = new Map<string, Group<Kind>>();
  for (const definition of definitions.filter((each): each is DefinitionOf<Kind> => each.kind === kind))
    if (!groups.get(definition.name)?.push(definition)) groups.set(definition.name, [definition]);
  return groups;
}

/** Looks a name up, and elaborates its definitions the first time. */
function onDemand<Kind extends Definition['kind'], T>(
  groups: ReadonlyMap<string, Group<Kind>>,
  make: (group: Group<Kind>) => T,
): (name: string) => T | undefined {
  const made = new Map<string, T | undefined>();
  return (name) => {
    const group = groups.get(name);
    if (group === undefined) return undefined;
    if (!made.has(name)) made.set(name, undefined).set(name, make(group));
    const result = made.get(name);
    if (result === undefined) throw new SpecTecError(group[0].at, `${name} is defined in terms of itself`);
    return result;
  };
}

function only<Kind extends Definition['kind']>([first, second]: Group<Kind>): DefinitionOf<Kind> {
  if (second !== undefined) throw new SpecTecError(second.at, `${second.name} is declared twice`);
  return first;
}

function elaborate(definitions: readonly Definition[]): Spec {
  const order = new Map(definitions.map((definition, i) => [definition, i]));
  const scopeFor = (definition: Definition): Scope =>
    new Scope(declarations, order.get(definition) ?? 0, definition.at);
  const inScope = <T>(definition: Definition, read: (s: Scope) => T | undefined): T => {
    const s = scopeFor(definition);
    return s.require(() => read(s));
  };
  const [syntaxes, signatures, relations, grammars] = [
    byName(definitions, 'syntax'),
    byName(definitions, 'signature'),
    byName(definitions, 'relation'),
    byName(definitions, 'grammar'),
  ];
  const [variables, clauses, rules, hints] = [
    byName(definitions, 'var'),
    byName(definitions, 'clause'),
    byName(definitions, 'rule'),
    byName(definitions, 'hints'),
  ];
  const postponed: (() => void)[] = [];

  function signatureOf(
    s: Scope,
    { args, type }: DefinitionOf<'signature' | 'grammar'>,
  ): Signature | undefined {
    const params = parametersOf(s, args);
    const result = params && (type ? typeOf(s, type) : unit);
    return params && result && { params, type: result };
  }

  const syntaxParams = onDemand(syntaxes, ([first]): readonly Param[] =>
    inScope(first, (s) => parametersOf(s, first.args)),
  );
  const instances = onDemand(syntaxes, (group): Instance[] => {
    const params = syntaxParams(group[0].name) ?? [];
    const [first, ...others] = group.filter(({ alternatives }) => alternatives !== undefined);
    if (first === undefined) return [];
    const parts: Group<'syntax'>[] =
      params.length === 0 || first.fullName !== first.name
        ? [[first, ...others]]
        : [first, ...others].map((each) => [each]);
    return parts.map((fragments) => instanceOf(fragments, params, scopeFor, (work) => postponed.push(work)));
  });
  const variableType = onDemand(variables, ([first]) => inScope(first, (s) => typeOf(s, first.type)));

  const declarations: Declarations = {
    shapes: new Shapes(instances),
    syntaxParams,
    def: onDemand(signatures, (group) => inScope(group[0], (s) => signatureOf(s, only(group)))),
    grammar: onDemand(grammars, ([first]) => inScope(first, (s) => signatureOf(s, first))),
    relation: onDemand(relations, (group) => inScope(group[0], (s) => notationOf(s, only(group).type))),
    variable(name, at) {
      const visible = (group?: Group<'var' | 'syntax'>): boolean =>
        group?.[0].args.length === 0 && (order.get(group[0]) ?? at) <= at;
      if (visible(variables.get(name))) return variableType(name);
      const kind = [...numberTypes, 'bool' as const, 'text' as const].find((each) => each === name);
      return kind ? { kind } : visible(syntaxes.get(name)) ? { kind: 'named', name, args: [] } : undefined;
    },
  };

  function clauseOf(definition: DefinitionOf<'clause'>, { params, type }: Signature): DefClause {
    const { name, at, text, phrase } = definition;
    const s = scopeFor(definition);
    declareVariables(s, definition.premises);
    const { args: head, given } = patternsFor(s, definition, params);
    const [premises, result] = premisesAnd(s, definition.premises, () =>
      check(s, phrase, substitute(type, given)),
    );
    return withDimensions({ name, at, text, head, premises, result }, s.variables);
  }

  function ruleOf(definition: DefinitionOf<'rule'>, i: number, all: readonly Definition[]): Rule {
    const { name: relation, fullName: name, at, text, phrase } = definition;
    if (all.findIndex(({ fullName }) => fullName === name) < i)
      throw new SpecTecError(at, `there are two rules ${name}`);
    const s = scopeFor(definition);
    declareVariables(s, definition.premises);
    const conclusion = () => judgmentOf(s, relation, phrase, at);
    const early = s.attempt(conclusion);
    const [premises, head] = premisesAnd(s, definition.premises, () => early ?? conclusion());
    return withDimensions({ name, relation, at, text, head, premises }, s.variables);
  }

  const productionsOf = (fragment: DefinitionOf<'grammar'>): Production[] =>
    fragment.productions.map((phrase) => {
      const s = scopeFor(fragment);
      return productionOf(
        s,
        fragment.fullName,
        s.require(() => signatureOf(s, fragment)),
        phrase,
      );
    });

  function hintsOf(name: string): Map<string, string> {
    const texts = [...(signatures.get(name) ?? []), ...(hints.get(name) ?? [])].flatMap((each) => each.hints);
    return new Map(texts.map((text) => [text.split(/\s/, 1).join(''), text.replace(/^\S*/, '').trim()]));
  }

  for (const [name, [first]] of [...clauses, ...rules])
    if (!(first.kind === 'rule' ? relations : signatures).has(name))
      throw new SpecTecError(first.at, `${name} is not declared`);
  for (const name of variables.keys()) variableType(name);

  function mapOf<Kind extends Definition['kind'], T>(
    groups: ReadonlyMap<string, Group<Kind>>,
    make: (name: string, group: Group<Kind>) => T,
  ) {
    return new Map(
      [...groups].map(([name, group]) => [name, { name, at: group[0].at, ...make(name, group) }]),
    );
  }
  const none: Signature = { params: [], type: unit };
  const syntaxMap = mapOf(syntaxes, (name) => ({
    params: syntaxParams(name) ?? [],
    instances: instances(name) ?? [],
  }));
  for (const work of postponed) work();
  return {
    syntaxes: syntaxMap,
    defs: mapOf(signatures, (name) => {
      const signature = declarations.def(name) ?? none;
      return {
        ...signature,
        clauses: (clauses.get(name) ?? []).map((clause) => clauseOf(clause, signature)),
        hints: hintsOf(name),
      };
    }),
    relations: mapOf(relations, (name) => ({
      notation: declarations.relation(name) ?? [],
      rules: (rules.get(name) ?? []).map(ruleOf),
    })),
    grammars: mapOf(grammars, (name, group) => ({
      ...(declarations.grammar(name) ?? none),
      productions: group.flatMap(productionsOf),
    })),
  };
}

/** A change to the text of one rule, of all the clauses of one def, or of one syntax or grammar or its fragment. */
export interface Patch {
  readonly kind: 'rule' | 'clause' | 'syntax' | 'grammar';
  readonly name: string;
  rewrite(text: string): string;
}

function patched(
  definitions: readonly Definition[],
  { kind, name, rewrite }: Patch,
  declared: Set<string>,
): Definition[] {
  const old = definitions.filter((each) => each.kind === kind && each.fullName === name);
  const [first] = old;
  if (first === undefined) return [...definitions];
  const text = '\n'.repeat(first.at.line - 1) + rewrite(old.map((each) => each.text).join('\n'));
  return definitions.flatMap((each) =>
    each === first ? parseFile(first.at.file, text, declared) : old.includes(each) ? [] : each,
  );
}

/**
 * The specification that these files hold, taken in the order of their paths.
 *
 * @throws {@link SpecTecError} at the first fault, with its file, line and column.
 */
export function readSpec(files: ReadonlyMap<string, string>, patches: readonly Patch[] = []): Spec {
  const declared = new Set<string>();
  const written = [...files.keys()]
    .sort()
    .flatMap((file) => parseFile(file, files.get(file) ?? '', declared));
  return elaborate(patches.reduce((definitions, patch) => patched(definitions, patch, declared), written));
}
