/**
 * What a caller can ask of the generator: the features that programs may use, and knobs that steer it.
 *
 * @module
 */
import { bookFor } from '../../embedding/enabling.js';
import type { RuleBook } from '../../execution/book.js';
import { instructionTable } from '../../syntax/instruction-table.js';
import type { Op } from '../../syntax/instructions.js';
import { optionsCheck, warnOfUnknown } from '../../syntax/options.js';
import type { Enable } from '../../syntax/proposal-names.js';

/** Each feature beyond a single module of WebAssembly 1.0, after those that it builds on. */
const prerequisites = {
  linking: [],
  'host-functions': [],
  'mutable-globals': [],
  'sign-extension': [],
  'saturating-truncation': [],
  'multi-value': [],
  'bulk-memory': [],
  'reference-types': ['bulk-memory'],
  simd: [],
  'relaxed-simd': ['simd'],
  'tail-calls': [],
  'extended-const': [],
  'multi-memory': [],
  memory64: [],
  'function-references': ['reference-types'],
  gc: ['function-references'],
  exceptions: ['reference-types', 'multi-value'],
} as const;

/** A part of the language that can be switched off. `linking` is having more than one module. */
export type Feature = keyof typeof prerequisites;

/** Every feature, each after those that it builds on. */
export const allFeatures = Object.keys(prerequisites) as readonly Feature[]; // Object.keys forgets the keys' type.

/** The features among `wanted` whose prerequisites are there too. */
export function usableFeatures(wanted: readonly Feature[] = allFeatures): ReadonlySet<Feature> {
  const usable = new Set<Feature>();
  for (const feature of allFeatures) {
    const needs: readonly Feature[] = prerequisites[feature];
    if (wanted.includes(feature) && needs.every((need) => usable.has(need))) usable.add(feature);
  }
  return usable;
}

/** What a near miss changes. docs/generator.md has examples of each. */
// prettier-ignore
export const nearMissKinds = [
  'type', 'limit', 'import', 'definition', 'index', 'mutability', 'immediate', 'operand', 'result', 'instruction',
] as const;
export type NearMissKind = (typeof nearMissKinds)[number];

/** Factors on how often the generator makes each choice. One that is left out is 1. */
export interface Weights {
  /**
   * Kinds of instruction to build programs around. With 0, a kind still occurs where another needs it. Above 1,
   * it is also more often given operands that make it trap.
   */
  readonly instructions?: Readonly<Partial<Record<Op, number>>>;
  readonly nearMisses?: Readonly<Partial<Record<NearMissKind, number>>>;
  /** Single changes, by the words that a near miss gives as its `change`. */
  readonly changes?: Readonly<Record<string, number>>;
}

/** Plain data, so that it can be sent to a worker. */
export interface GeneratorOptions {
  /** The features that programs may use; all by default. `[]` gives one module of WebAssembly 1.0. */
  readonly features?: readonly Feature[];
  /** The proposals that programs may use too; none by default. */
  readonly enable?: Enable;
  /** Keeps calls, host functions and exported state to what JavaScript can pass and see. */
  readonly javascript?: boolean;
  /** A factor on the amount of code; 1 by default. */
  readonly size?: number;
  /** The share of programs that use relaxed instructions and let the bits of NaNs spread; 0.1 by default. */
  readonly nondeterminism?: number;
  readonly weights?: Weights;
}

/** A book is not plain data, so it is kept beside the options. */
const books = new WeakMap<GeneratorOptions, RuleBook>();
const extended = new WeakMap<RuleBook, WeakMap<GeneratorOptions, GeneratorOptions>>();

/** Options under which programs also use the instructions that a book adds. They are the same for the same two. */
export function withAdded(options: GeneratorOptions, rules: RuleBook | undefined): GeneratorOptions {
  if (rules?.rows === undefined && rules?.enabled === undefined) return options;
  const known = extended.get(rules) ?? new WeakMap<GeneratorOptions, GeneratorOptions>();
  const result = known.get(options) ?? { ...options };
  extended.set(rules, known.set(options, result));
  books.set(result, rules);
  return result;
}

export const bookOf = (options: GeneratorOptions): RuleBook | undefined =>
  books.get(options) ?? (options.enable?.length ? bookFor({ enable: options.enable }) : undefined);

// prettier-ignore
const checkOptions = optionsCheck<GeneratorOptions>({ features: true, enable: true, javascript: true, size: true, nondeterminism: true, weights: true });
const checkWeights = optionsCheck<Weights>({ instructions: true, nearMisses: true, changes: true });
const checked = new WeakSet<GeneratorOptions>();

/** Warns of each name in the options of the function `where` that means nothing to the generator. */
export function checkGeneratorOptions(where: string, options: GeneratorOptions | undefined): void {
  if (options === undefined || checked.has(options)) return;
  checked.add(options);
  const { features = [], weights } = checkOptions(where, options);
  const { instructions, nearMisses = {} } = checkWeights(where, weights ?? {});
  warnOfUnknown(where, 'feature', features, allFeatures);
  warnOfUnknown(where, 'kind of near miss', Object.keys(nearMisses), nearMissKinds);
  if (instructions === undefined) return;
  const ops = new Set([...instructionTable, ...(bookOf(options)?.rows ?? [])].map((row) => row.fixed.op));
  warnOfUnknown(where, 'kind of instruction', Object.keys(instructions), [...ops]);
}
