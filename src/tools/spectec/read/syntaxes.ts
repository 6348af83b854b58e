/**
 * Elaborates the definitions of syntax.
 *
 * @module
 */
import type { Arg, Clause, Constructor, Exp, Instance, Param, SyntaxBody, Type } from '../core.js';
import { SpecTecError } from '../errors.js';
import { check } from './check.js';
import { declareVariables, notationOf, patternOfType, patternsFor, premisesAnd } from './clauses.js';
import { withDimensions } from './dimensions.js';
import { typeOf } from './infer.js';
import { each } from './scope.js';
import type { Scope } from './scope.js';
import { holesOf } from './shapes.js';
import { itemsOf } from './surface.js';
import type { Alternative, DefinitionOf, Phrase } from './surface.js';

type Fragment = DefinitionOf<'syntax'>;

/** The premises of a type may speak of any type, so they are elaborated when all types are known. */
export type Later = (work: () => void) => void;

const isNumber = ({ kind }: Phrase): boolean =>
  ['literal', 'unary', 'binary', 'convert', 'call'].includes(kind);
const isSigned = (phrase: Phrase): boolean =>
  phrase.kind === 'unary' || (phrase.kind === 'binary' && isSigned(phrase.left));
const isNotation = ({ kind }: Phrase): boolean => kind === 'row' || kind === 'atom';

/** One instance, from all the fragments that make it. */
export function instanceOf(
  fragments: readonly [Fragment, ...Fragment[]],
  params: readonly Param[],
  scopeFor: (fragment: Fragment) => Scope,
  later: Later,
): Instance {
  const listed = fragments.flatMap((fragment) =>
    (fragment.alternatives ?? []).map((alternative) => ({ fragment, alternative })),
  );
  const phrases = listed.map(({ alternative }) => alternative.phrase);

  function open(fragment: Fragment): [Scope, readonly Arg[]] {
    const s = scopeFor(fragment);
    return [s, patternsFor(s, fragment, params).args];
  }

  function withCondition<T extends object>(
    made: T,
    fragment: Fragment,
    alternative: Alternative,
    types: readonly Type[],
  ): T & { condition?: Clause } {
    if (alternative.premises.length > 0)
      later(() => {
        const [s, patterns] = open(fragment);
        declareVariables(s, alternative.premises);
        const holes = itemsOf(alternative.phrase).filter(({ kind }) => kind !== 'atom');
        const head = [
          ...patterns,
          ...holes.flatMap((hole, i) => (types[i] ? [patternOfType(s, hole, types[i], i)] : [])),
        ];
        const [premises] = premisesAnd(s, alternative.premises, () => true);
        const condition: Clause = withDimensions(
          { name: fragment.fullName, at: alternative.at, text: alternative.text, head, premises },
          s.variables,
        );
        Object.assign(made, { condition });
      });
    return made;
  }

  function casesOf(fragment: Fragment, alternative: Alternative): readonly Constructor[] {
    const [s] = open(fragment);
    const { phrase } = alternative;
    if (!isNotation(phrase)) {
      const [shape] = s.shapes.of(s.require(() => typeOf(s, phrase)));
      if (shape?.kind !== 'variant')
        throw new SpecTecError(phrase.at, 'only a variant can be included in a variant');
      return shape.cases;
    }
    const notation = s.require(() => notationOf(s, phrase));
    const made = {
      tag: notation.find((piece) => piece.kind === 'atom')?.atom ?? '',
      notation,
      listedIn: fragment.fullName,
    };
    return [withCondition(made, fragment, alternative, holesOf(made))];
  }

  function variant(): SyntaxBody {
    const cases = new Map<string, Constructor>();
    for (const { fragment, alternative } of listed)
      for (const next of casesOf(fragment, alternative)) {
        const before = cases.get(next.tag) ?? next;
        if (before.notation.length !== next.notation.length)
          throw new SpecTecError(alternative.at, `two cases begin with ${next.tag}`);
        cases.set(next.tag, before);
      }
    return { kind: 'variant', cases: [...cases.values()] };
  }

  const [first] = fragments;
  const [s, head] = open(first);

  function body(): SyntaxBody {
    const [only] = listed;
    if (only === undefined) return variant();
    if (phrases.every((phrase) => phrase.kind === 'record')) {
      const field = ([name, phrase]: readonly [string, Phrase]): [string, Type] => [
        name,
        s.require(() => typeOf(s, phrase)),
      ];
      return { kind: 'record', fields: phrases.flatMap(({ fields }) => fields.map(field)) };
    }
    if (phrases.every(isNumber)) {
      const ranges: (readonly [Exp, Exp])[] = [];
      later(() => {
        for (const { phrase, upTo = phrase } of listed.map(({ alternative }) => alternative)) {
          const [low, high] = s.require(() => each([phrase, upTo], (end) => check(s, end, { kind: 'int' })));
          if (low && high) ranges.push([low, high]);
        }
      });
      return { kind: 'range', type: phrases.some(isSigned) ? 'int' : 'nat', ranges };
    }
    if (first.listed || isNotation(only.alternative.phrase)) return variant();
    const type = s.require(() => typeOf(s, only.alternative.phrase));
    return withCondition({ kind: 'alias' as const, type }, first, only.alternative, [type]);
  }

  return withDimensions(
    { name: first.name, at: first.at, text: first.text, head, premises: [], body: body() },
    s.variables,
  );
}
