/**
 * Exceptions: thrown under handlers whose clauses match or just do not, and caught with their payloads.
 *
 * @module
 */
import type { Catch, ExceptionInstr, InstrOf } from '../../../../syntax/instructions.js';
import type { ResultType } from '../../../../syntax/types.js';
import type { Body } from '../body.js';
import { caught, throwTag } from '../values.js';
import { labelFor } from './branches.js';
import { underLabels, deadCode } from './maker.js';
import type { Makers } from './maker.js';

/** A clause before it has its label. */
type Clause =
  | { readonly kind: 'catch' | 'catch_ref'; readonly tag: number }
  | { readonly kind: 'catch_all' | 'catch_all_ref' };

export function clauseFor(b: Body, tag: number, all = b.random.chance(0.35)): Clause {
  const withRef = b.random.chance(0.4);
  return all
    ? { kind: withRef ? 'catch_all_ref' : 'catch_all' }
    : { kind: withRef ? 'catch_ref' : 'catch', tag };
}

function payload(b: Body, clause: Clause): ResultType {
  const params = 'tag' in clause ? b.types.func(b.m.tags[clause.tag]!.type).params : [];
  const exn = { nullable: !b.config.has('function-references'), heap: 'exn' } as const;
  return clause.kind.endsWith('_ref') ? [...params, exn] : params;
}

/** Runs `write` under a handler. Each clause has a block of its own, after which its payload is used. */
export function handling(b: Body, clauses: readonly Clause[], write: () => void): void {
  b.block([], (done) => {
    const places: number[] = [];
    const open = (i: number): void => {
      const clause = clauses[i];
      if (clause === undefined) {
        const catches = clauses.map((each, k): Catch => ({ ...each, label: b.label(places[k]!) }));
        b.tryTable(catches, write);
      } else {
        const results = labelFor(b, payload(b, clause), 1 / (clauses.length - i));
        b.block(results, (place) => {
          places.push(place);
          open(i + 1);
        });
        b.consume(results);
      }
      if (i > 0) b.emit({ op: 'br', label: b.label(done) });
    };
    open(0);
  });
}

/** Has `raise` throw this tag, perhaps from another frame and past another handler, and catches it. */
function throwing(b: Body, tag: number, raise: (thrower: Body) => void): ResultType {
  const { m, random } = b;
  const escapes = b.wantsTrap();
  const others = (): Clause[] => random.list(0, 1, () => clauseFor(b, m.someTag(), false));
  const from = (thrower: Body): void =>
    underLabels(thrower, () => {
      raise(thrower);
      deadCode(thrower);
    });
  const inner = (): void => (random.chance(0.3) ? b.callHelper([], from) : from(b));
  const clauses = escapes
    ? others()
    : [...others(), clauseFor(b, tag), ...(random.chance(0.2) ? [clauseFor(b, tag)] : [])];
  handling(b, clauses, () => {
    b.filler();
    if (random.chance(0.2)) handling(b, others(), inner);
    else inner();
  });
  return [];
}

function throwSome(b: Body): ResultType {
  const tag = b.m.someTag();
  return throwing(b, tag, (thrower) => throwTag(thrower, tag));
}

export const makers: Makers<ExceptionInstr | InstrOf<'try_table'>> = {
  throw: throwSome,
  throw_ref(b) {
    const tag = b.m.someTag();
    const isNull = b.trapNext && b.random.chance(0.7);
    return throwing(b, tag, (thrower) => {
      if (isNull) thrower.emit({ op: 'ref.null', heap: 'exn' });
      else if (b.config.mutation === 'operand of another type')
        thrower.value({ nullable: true, heap: 'exn' });
      else caught(thrower, tag);
      thrower.emit({ op: 'throw_ref' });
    });
  },
  try_table(b) {
    if (b.config.mutation === 'label of another type' || b.random.chance(0.4)) return throwSome(b);
    const [params, results] = [b.types.someResults(), b.types.someResults()];
    const outer = b.random.indexWhere(b.labels, (label) => label?.length === 0);
    const catches: Catch[] = outer === undefined ? [] : [{ kind: 'catch_all', label: b.label(outer) }];
    b.values(params);
    const body = b.nested(results, () => {
      b.consume(params);
      b.filler();
      b.values(results);
      if (b.random.chance(0.3)) b.emit({ op: 'br', label: 0 });
    });
    b.emit({ op: 'try_table', blockType: b.blockType(params, results), catches, body });
    return results;
  },
};
