/**
 * Calls and host functions in plain JavaScript values. A signature is checked once, and gives the types.
 *
 * @module
 */
import { UsageError } from '../execution/errors.js';
import type { Outcome } from '../execution/outcomes.js';
import { isRef } from '../execution/runtime.js';
import type { FuncInst, Ref, Val } from '../execution/runtime.js';
import { expandAs } from '../execution/state.js';
import type { Store } from '../execution/store.js';
import { showResultType } from '../syntax/show.js';
import { isRefType } from '../syntax/types.js';
import type { NumType, RefType, ResultType, VecType } from '../syntax/types.js';
import type { V128 } from '../syntax/values.js';
import { argument } from './arguments.js';
import { funcAlloc, funcInvoke, funcType } from './functions.js';
import { RunError, isOutcome, lateAnswerReaders } from './host.js';
import type { Caller, HostAnswer } from './host.js';
import { checkRunOptions } from './resumable.js';
import type { RunOptions } from './resumable.js';
import { describe } from './shapes/combinators.js';
import { closed } from './shapes/types.js';

/** A type in a typed signature. */
export type PlainType = NumType | VecType | RefType;

/** The JavaScript value for a type. A float is a number, so a NaN loses its sign and payload. */
export type Plain<T extends PlainType> = T extends 'i64'
  ? bigint
  : T extends NumType
    ? number
    : T extends VecType
      ? V128
      : Ref;

/** The JavaScript values for a list of types. */
export type PlainList<Ts extends readonly PlainType[]> = { -readonly [K in keyof Ts]: Plain<Ts[K]> };

/** Nothing for no result, the value for one, and an array for several. */
export type PlainResults<Ts extends readonly PlainType[]> = Ts extends readonly []
  ? void
  : Ts extends readonly [infer T extends PlainType]
    ? Plain<T>
    : PlainList<Ts>;

/** A host function in plain values. The caller comes last, so one that has no use for it leaves it out. */
export type TypedHostFunction<
  Params extends readonly PlainType[],
  Results extends readonly PlainType[],
  Data = unknown,
> = (...args: [...PlainList<Params>, caller: Caller<Data>]) => PlainResults<Results> | Outcome;

const toPlain = (val: Val): unknown =>
  isRef(val) ? val : val.type === 'f32' || val.type === 'f64' ? +val.value : val.value;

/** Whoever takes these checks them, so they need only look like values. */
const toVals = (ts: ResultType, plains: readonly unknown[]): Val[] =>
  plains.map((value, i) => (isRefType(ts[i] ?? 'bot') ? value : { type: ts[i], value }) as Val);

/** What a typed host function has answered, as an untyped one would. */
function untyped(results: ResultType, answer: unknown): HostAnswer {
  if (isOutcome(answer)) return answer;
  if (answer instanceof Promise)
    throw new UsageError('a host function returned a promise: return hostSuspend(promise) instead');
  if (results.length === 0) return [];
  return toVals(results, results.length > 1 && Array.isArray(answer) ? answer : [answer]);
}

/** Whoever resumes a run need not know how its host function was made, and may give values such as `[i32(1)]`. */
const areVals = (answer: unknown): boolean =>
  Array.isArray(answer) && answer.every((each) => typeof each?.type === 'string');

const showSignature = (params: ResultType, results: ResultType): string =>
  `${showResultType(params)} -> ${showResultType(results)}`;

/**
 * A function as a JavaScript function. The options hold for each call.
 *
 * @throws {@link UsageError} at once if the function does not have the signature. A call that does not
 * return throws a {@link RunError} with its outcome.
 */
export function typedFunc<
  const Params extends readonly PlainType[],
  const Results extends readonly PlainType[],
>(
  store: Store,
  func: FuncInst,
  params: Params,
  results: Results,
  options?: RunOptions,
): (...args: PlainList<Params>) => PlainResults<Results> {
  const actual = expandAs('func', funcType(store, func));
  const wanted = argument('signature', closed.func, { params, results });
  if (!store.context.rules.Comptype_sub(store.context, actual, { kind: 'func', ...wanted })) {
    const [has, asked] = [showSignature(actual.params, actual.results), showSignature(params, results)];
    throw new UsageError(`type mismatch: the function has type ${has}, not ${asked}`);
  }
  const checked = checkRunOptions('typedFunc', options);
  return (...args) => {
    const outcome = funcInvoke(store, func, toVals(wanted.params, args), checked);
    if (outcome.kind !== 'returned') throw new RunError(outcome);
    const plains = outcome.values.map(toPlain);
    // The function's type has been found to match the signature.
    return (plains.length > 1 ? plains : plains[0]) as PlainResults<Results>;
  };
}

/** A host function that takes and gives plain values. It may also return an outcome, such as {@link hostTrap}. */
export function typedFuncAlloc<
  const Params extends readonly PlainType[],
  const Results extends readonly PlainType[],
  Data,
>(
  store: Store<Data>,
  params: Params,
  results: Results,
  host: TypedHostFunction<Params, Results, Data>,
): FuncInst {
  if (typeof host !== 'function')
    throw new UsageError(`expected a host function, but found ${describe(host)}`);
  const func: FuncInst = funcAlloc(store, { params, results }, (args, caller) =>
    untyped(types, Reflect.apply(host, undefined, [...args.map(toPlain), caller])),
  );
  const types = expandAs('func', func.type).results;
  lateAnswerReaders.set(func, (answer) => (areVals(answer) ? answer : untyped(types, answer)));
  return func;
}
