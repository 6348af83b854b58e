/**
 * `--stub-imports`: a default for each import that nothing supplies.
 *
 * @module
 */
import { withinCaps } from '../../embedding/arguments.js';
import type { Linker } from '../../embedding/linker.js';
import { UnlinkableError } from '../../execution/errors.js';
import type { ExternAddr, Val } from '../../execution/runtime.js';
import type { Module } from '../../syntax/modules.js';
import type { ExternType, ResultType } from '../../syntax/types.js';
import { printable, stderr } from '../io/output.js';
import { showValue } from '../script/show-values.js';
import { stubFor } from '../script/stubs.js';

const logger = (name: string) => (args: readonly Val[], params: ResultType) =>
  stderr.line(`stub: ${printable(name)}(${args.map((val, i) => showValue(val, params[i])).join(', ')})`);

/** Imports of one name share a stub where its type allows, so that linked modules see the same memory. */
export class Stubs {
  readonly #linker: Linker;
  readonly #made = new Map<string, ExternAddr>();

  constructor(linker: Linker) {
    this.#linker = linker;
  }

  /** As the linker resolves imports. What it has under the right name but at a wrong type is still an error. */
  resolve(module: Module): ExternAddr[] {
    const reports = this.#linker.check(module).map((report) => {
      const { extern, problem } = report;
      if (extern !== undefined || problem === undefined) return report;
      const made = this.#stub(report.module, report.name, report.expected);
      return {
        extern: made,
        problem: made ? undefined : { ...problem, reason: 'its type has no default to make a stub of' },
      };
    });
    const problems = reports.flatMap(({ problem }) => problem ?? []);
    if (problems.length > 0) throw new UnlinkableError(problems);
    return reports.flatMap(({ extern }) => extern ?? []);
  }

  #stub(module: string, name: string, type: ExternType): ExternAddr | undefined {
    const { store } = this.#linker;
    const key = JSON.stringify([module, name]);
    const earlier = this.#made.get(key);
    if (earlier !== undefined && store.rules.Externaddr_ok(store, earlier, type)) return earlier;
    const made = withinCaps(() => stubFor(store, type, logger(`${module}.${name}`)));
    if (made !== undefined) this.#made.set(key, made);
    return made;
  }
}
