/**
 * The names of a script: for its modules, its instances and its subscripts.
 *
 * @module
 */
import { UsageError } from '../../execution/errors.js';
import { printId } from '../../text/strings.js';

/** Things of one kind by name. The latest is also found without one. */
export class Bindings<T> {
  readonly #what: string;
  readonly #bound = new Map<string | undefined, T | undefined>();

  constructor(what: string) {
    this.#what = what;
  }

  /** Binding nothing marks a failure, so that later commands do not fall back on an earlier definition. */
  bind(name: string | undefined, value?: T): void {
    this.#bound.set(name, value).set(undefined, value);
  }

  get latest(): T | undefined {
    return this.#bound.get(undefined);
  }

  has(name: string): boolean {
    return this.#bound.has(name);
  }

  find(name: string | undefined): T {
    const value = this.#bound.get(name);
    if (value !== undefined) return value;
    const which = name === undefined ? `the latest ${this.#what}` : `${this.#what} ${printId(name)}`;
    if (this.#bound.has(name)) throw new UsageError(`${which} is missing, because its command failed`);
    throw new UsageError(name === undefined ? `no ${this.#what} has been defined` : `unknown ${which}`);
  }
}
