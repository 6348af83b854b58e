/**
 * The generators as fast-check arbitraries. They shrink by structure, not by seed.
 *
 * @module
 */
import fc from 'fast-check';
import { generateProgram } from './generate.js';
import { generateNearMiss } from './near-miss.js';
import type { NearMiss } from './near-miss.js';
import { checkGeneratorOptions } from './options.js';
import type { GeneratorOptions } from './options.js';
import type { Program } from './program.js';
import { runProgram } from './run.js';
import { shrinking } from './shrink/passes.js';
import type { Search } from './shrink/search.js';
import { printProgram } from './witness.js';

/** A search that is under way. Its latest candidate is still waiting for an answer. */
class Cursor {
  readonly #search: Search<Program>;
  latest: Program | undefined;

  constructor(program: Program) {
    this.#search = shrinking(program);
  }

  advance(stillFails: boolean): Program | undefined {
    const step = this.#search.next(stillFails);
    return (this.latest = step.done ? undefined : step.value);
  }
}

/** How a kind of value holds its program. */
interface Holder<T> {
  generate(seed: number): T;
  programOf(value: T): Program;
  with(value: T, program: Program): T;
  /** The endings that no shrunk value may come to, under the standard's rules. */
  readonly barred: readonly string[];
}

class Programs<T extends object> extends fc.Arbitrary<T> {
  readonly #holder: Holder<T>;

  constructor(holder: Holder<T>) {
    super();
    this.#holder = holder;
  }

  /** A counterexample prints as a script. */
  #value(value: T, cursor?: Cursor): fc.Value<T> {
    const show = (): string => `\n${printProgram(this.#holder.programOf(value))}`;
    return new fc.Value(Object.defineProperty({ ...value }, fc.toStringMethod, { value: show }), cursor);
  }

  generate(random: fc.Random): fc.Value<T> {
    const seed = random.nextInt(0, 2 ** 21 - 1) * 2 ** 31 + random.nextInt(0, 2 ** 31 - 1);
    return this.#value(this.#holder.generate(seed));
  }

  canShrinkWithoutContext(_value: unknown): _value is T {
    return false;
  }

  /** fast-check asks to shrink a candidate only if it failed, and for the next one only if it did not. */
  *#candidates(value: T, context: unknown): Generator<fc.Value<T>> {
    const holder = this.#holder;
    const program = holder.programOf(value);
    const goesOn =
      context instanceof Cursor &&
      context.latest?.modules === program.modules &&
      context.latest.calls === program.calls;
    const cursor = goesOn ? context : new Cursor(program);
    for (let next = cursor.advance(true); next; next = cursor.advance(false)) {
      const barred = runProgram(next).some(
        (each) => 'ending' in each && holder.barred.includes(each.ending.kind),
      );
      if (!barred) yield this.#value(holder.with(value, next), cursor);
    }
  }

  shrink(value: T, context: unknown): fc.Stream<fc.Value<T>> {
    return new fc.Stream(this.#candidates(value, context));
  }
}

/** Programs that validate, link and end. What they shrink to does so too. */
export function validPrograms(options?: GeneratorOptions): fc.Arbitrary<Program> {
  checkGeneratorOptions('validPrograms', options);
  return new Programs<Program>({
    generate: (seed) => generateProgram(seed, options),
    programOf: (program) => program,
    with: (_, program) => program,
    barred: ['invalid', 'unlinkable', 'out-of-fuel', 'exhausted', 'skipped'],
  });
}

/** Programs that are one small change away from a valid one. */
export function nearMisses(options?: GeneratorOptions): fc.Arbitrary<NearMiss> {
  checkGeneratorOptions('nearMisses', options);
  return new Programs<NearMiss>({
    generate: (seed) => generateNearMiss(seed, options),
    programOf: ({ program }) => program,
    with: (miss, program) => ({ ...miss, program }),
    barred: ['out-of-fuel'],
  });
}
