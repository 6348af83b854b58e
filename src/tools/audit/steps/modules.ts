/**
 * Holds instantiation and invocation to `$instantiate` and `$invoke`: both sides refuse, or they come to the same
 * configuration, with every instance that is allocated on the way.
 *
 * @module
 */
import { UnlinkableError } from '../../../execution/errors.js';
import type { Machine } from '../../../execution/machine/machine.js';
import { Run } from '../../../execution/machine/run.js';
import { importTypes } from '../../../execution/modules/imports.js';
import { Interruption } from '../../../execution/outcomes.js';
import type { ExternAddr } from '../../../execution/runtime.js';
import type { Store } from '../../../execution/store.js';
import { storeInit } from '../../../embedding/store.js';
import { defineTypes } from '../../../syntax/defined-types.js';
import type { Module } from '../../../syntax/modules.js';
import { InvalidError } from '../../../validation/errors.js';
import { validate } from '../../../validation/validate.js';
import { kinds, registering, registryOf, spaces } from '../../bridge/execution/addresses.js';
import type { Kind } from '../../bridge/execution/addresses.js';
import { instrsTerm, operandTerms } from '../../bridge/execution/configurations.js';
import { asList, differenceOf, fieldOf, structOf } from '../../bridge/execution/difference.js';
import { partsOf } from '../../bridge/execution/modules.js';
import { frameTerm, instanceTerm, moduleinstTerm, storeTerm } from '../../bridge/execution/store.js';
import { externaddrTerm } from '../../bridge/execution/values.js';
import * as syntax from '../../bridge/modules.js';
import { argsOf, tagOf } from '../../bridge/translation.js';
import { stubFor } from '../../script/stubs.js';
import { equal, showTerm } from '../../spectec/terms.js';
import type { Struct, Term } from '../../spectec/terms.js';
import { differingField, showInstrs } from './comparison.js';
import type { Judge } from './judge.js';

/** A disagreement: the defs to blame, what it is about, and what each side has. */
type Mismatch = readonly [
  names: readonly string[],
  what: string,
  vdash: Term | undefined,
  text: Term | undefined,
];

const allocators = (kind: Kind): string[] =>
  kind === 'struct' || kind === 'array' || kind === 'exn'
    ? ['$evalglobals', '$evalexprs', '$evalexprss']
    : [`$alloc${kind}`, `$alloc${kind}s`, '$allocmodule'];

function compareStores(store: Store, before: Struct, after: Term, moduleinst: Term): Mismatch | undefined {
  const { writes, allocations } = differenceOf(store, before, after);
  if (writes[0] !== undefined)
    return [[], `the ${writes[0].field} of an earlier ${writes[0].inst.kind}`, 'unchanged', writes[0].value];
  for (const kind of kinds) {
    const count =
      (allocations.findLast((each) => each.kind === kind)?.address ?? countIn(before, kind) - 1) + 1;
    if (count !== store.count(kind))
      return [
        ['$instantiate', ...allocators(kind)],
        `the number of ${kind} instances`,
        store.count(kind),
        count,
      ];
  }
  for (const { kind, address, inst } of allocations) {
    const made = instanceTerm(registryOf(store).find(kind, address)!);
    // The module instance is compared once, and not for each of its functions.
    const field = differingField(made, inst, inst.fields['MODULE'] === moduleinst ? 'MODULE' : undefined);
    if (field !== undefined)
      return [
        allocators(kind),
        `the ${field} of ${kind} @${address}`,
        made.fields[field],
        inst.fields[field],
      ];
  }
  return undefined;
}

const countIn = (s: Struct, kind: Kind): number => asList(fieldOf(s, spaces[kind])).length;

/** `config` is the text's, from the store `before`. The machine has yet to take a step. */
function compareConfigurations(m: Machine, before: Struct, config: Term): Mismatch | undefined {
  const { s, f, instrs } = partsOf(config);
  const [own, moduleinst] = [moduleinstTerm(m.frame.module), structOf(fieldOf(f, 'MODULE'))];
  const inStore = compareStores(m.store, before, s, moduleinst);
  if (inStore !== undefined) return inStore;
  const field = differingField(own, moduleinst);
  const blamed =
    field === 'EXPORTS' ? ['$allocexport', '$allocexports'] : field === 'TYPES' ? ['$alloctypes'] : [];
  if (field !== undefined)
    return [
      [...blamed, '$allocmodule'],
      `the ${field} of the module instance`,
      own.fields[field],
      moduleinst.fields[field],
    ];
  const locals = fieldOf(frameTerm(m.frame), 'LOCALS');
  if (!equal(locals, fieldOf(f, 'LOCALS'))) return [[], 'the locals', locals, fieldOf(f, 'LOCALS')];
  const code = instrsTerm(m);
  const at = (code.length < instrs.length ? instrs : code).findIndex((_, i) => !equal(code[i], instrs[i]));
  if (at < 0) return undefined;
  const drop = [...code.slice(at), ...instrs.slice(at)].map(tagOf).find((tag) => tag?.endsWith('.DROP'));
  const segment = drop === undefined ? [] : [drop === 'ELEM.DROP' ? '$runelem_' : '$rundata_'];
  return [segment, `the instructions from number ${at} on`, code.slice(at), instrs.slice(at)];
}

function report(judge: Judge, def: string, input: string, mismatch: Mismatch | undefined): void {
  if (mismatch === undefined) return;
  const [names, what, vdash, text] = mismatch;
  judge.found([...names, def], `${def} differs in ${what}`, {
    input,
    vdash: showTerm(vdash),
    text: showTerm(text),
  });
}

/** `m` is about to take the first step of an invocation. */
export function checkInvocation(judge: Judge, m: Machine): void {
  const args = operandTerms(m, 0, m.height);
  const func = args.pop();
  if (tagOf(func) !== 'REF.FUNC_ADDR') return;
  judge.attempt(
    () => ['$invoke'],
    () => {
      const s = storeTerm(m.store);
      const config = judge.text.call('$invoke', [s, argsOf(func!, 'REF.FUNC_ADDR', 1)[0]!, args]);
      const mismatch: Mismatch | undefined =
        config === undefined
          ? [[], 'whether it has a result', instrsTerm(m), 'none']
          : compareConfigurations(m, s, config);
      report(judge, '$invoke', `${showTerm(func)} with ${showInstrs(args)}`, mismatch);
    },
  );
}

/** A larger memory or table says nothing more, and would take long to compare. */
const caps = { memoryPages: 64, tableSize: 100_000, arrayLength: 1000 };

/** Instantiations in a store of their own. Each is checked up to its first segment, and then left. */
export class Instantiations {
  readonly store: Store;
  readonly #judge: Judge;
  #started: ((m: Machine) => void) | undefined;

  constructor(judge: Judge) {
    this.#judge = judge;
    const observer = { ...registering, started: (m: Machine) => this.#started?.(m) };
    this.store = storeInit({ rules: judge.rules, observer, caps });
  }

  isValid(module: Module): boolean {
    try {
      validate(module, this.#judge.rules);
      return true;
    } catch (error) {
      if (error instanceof InvalidError) return false;
      throw error;
    }
  }

  /** The least that fits each import, if something can be made up for all of them. */
  stubs(module: Module): ExternAddr[] | undefined {
    try {
      const stubs = importTypes(module, defineTypes(module.types)).map((xt) =>
        stubFor(this.store, xt, () => undefined),
      );
      return stubs.every((stub) => stub !== undefined) ? stubs : undefined;
    } catch (thrown) {
      if (thrown instanceof Interruption) return undefined;
      throw thrown;
    }
  }

  /** How far vdash comes: to the machine that would run the segments, or to a reason why not. */
  #prepare(module: Module, imports: readonly ExternAddr[]): Machine | string {
    let prepared: Machine | undefined;
    const run = new Run(this.store, this.store.rules.$instantiate(this.store, module, imports), 100_000);
    this.#started = (m) => {
      if (m.purpose === 'instantiation') [prepared, run.fuel] = [m, 0];
    };
    try {
      const { kind } = run.resume();
      return prepared ?? kind;
    } catch (error) {
      if (error instanceof UnlinkableError) return error.message;
      throw error;
    }
  }

  check(module: Module, imports: readonly ExternAddr[], valid: boolean): void {
    const { text } = this.#judge;
    const before = storeTerm(this.store);
    const m = valid ? this.#prepare(module, imports) : 'the module is invalid';
    if (m === 'exhausted' || m === 'out-of-fuel') return;
    this.#judge.attempt(
      () => ['$instantiate'],
      () => {
        const [term, externaddrs] = [syntax.module.to(module), imports.map(externaddrTerm)];
        const config = text.call('$instantiate', [before, term, externaddrs]);
        const input = imports.length === 0 ? '' : `with the imports ${showInstrs(externaddrs)}`;
        if (config !== undefined && typeof m !== 'string')
          return report(this.#judge, '$instantiate', input, compareConfigurations(m, before, config));
        if (config === undefined && typeof m === 'string') return;
        // Whether the module is valid is for the check of validation to say.
        if (config === undefined && text.solve('Module_ok', [term, undefined]).length === 0) return;
        const blamed = typeof m === 'string' && valid ? ['Externaddr_ok'] : [];
        report(this.#judge, '$instantiate', input, [
          ['$instantiate', ...blamed],
          'whether it has a result',
          typeof m === 'string' ? m : 'one',
          config ? 'one' : 'none',
        ]);
      },
    );
  }
}
