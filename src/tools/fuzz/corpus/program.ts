/**
 * Makes a program of anyone's module: stubs for its imports, the module, and calls of its exports.
 *
 * @module
 */
import { moduleExports, moduleImports } from '../../../embedding/modules.js';
import { standardRules } from '../../../execution/book.js';
import type { RuleBook } from '../../../execution/book.js';
import { expandFunc } from '../../../syntax/defined-types.js';
import type { Import, Module } from '../../../syntax/modules.js';
import type { Call, Program } from '../../generator/program.js';
import { Random } from '../../generator/random.js';
import { typeIfValid } from '../../generator/run.js';
import { argumentsFor } from './arguments.js';
import { stubsFor } from './stubs.js';

export interface CorpusOptions {
  readonly rules?: RuleBook;
  /** Chooses among the arguments, where they cannot all be tried. */
  readonly seed?: number;
  /** False for an engine that cannot export a mutable global: the calls of stubs are then not compared. */
  readonly logs?: boolean;
}

/** The calls of one module are shared among its functions, within these bounds for each. */
const calls = { ofModule: 600, least: 4, most: 450 };

/** Enough for a loop to get hot in an engine. */
const fuel = 2_000_000;

/** One export cannot serve two imports of different types, so a repeated name is changed. */
function withDistinctImports(module: Module): Module {
  const taken = new Map<string, string>();
  const spelled = (part: unknown): string =>
    JSON.stringify(part, (_, each) => (typeof each === 'bigint' ? String(each) : each));
  const imports = module.imports.map((given): Import => {
    for (let each = given; ; each = { ...each, name: `${each.name}'` }) {
      const [names, type] = [spelled([each.module, each.name]), spelled(each.type)];
      if ((taken.get(names) ?? type) === type) return (taken.set(names, type), each);
    }
  });
  return imports.every((each, i) => each === module.imports[i]) ? module : { ...module, imports };
}

/** The module is the program's last. One that is invalid stands alone, for a target to reject. */
export function programOfModule(
  given: Module,
  { rules = standardRules, seed = 1, logs = true }: CorpusOptions = {},
): Program {
  if (typeIfValid(given, rules) === undefined)
    return { hosts: [], modules: [{ name: 'm', module: given }], calls: [] };
  const module = withDistinctImports(given);
  const stubs = stubsFor(moduleImports(module, { rules }), logs);
  let name = 'm';
  while (stubs.some((each) => each.name === name)) name += '_';
  const funcs = moduleExports(module, { rules }).flatMap((each) => {
    const type = each.type.kind === 'func' ? expandFunc(each.type.type) : undefined;
    return type === undefined ? [] : { export: each.name, params: type.params };
  });
  const share = Math.min(calls.most, Math.max(calls.least, Math.floor(calls.ofModule / funcs.length)));
  const random = new Random(seed);
  // A function with no parameters is called again, since the others may have changed what it reads.
  const rounds: Call[][] = [];
  const last: Call[] = [];
  for (const { export: func, params } of funcs) {
    const lists = params.length > 0 ? argumentsFor(params, share, random) : [[], []];
    for (const [round, args] of lists.entries())
      (rounds[round] ??= []).push({ module: name, name: func, args, fuel });
    if (params.length === 0) last.push({ module: name, name: func, args: [], fuel });
  }
  return { hosts: [], modules: [...stubs, { name, module }], calls: [...rounds.flat(), ...last] };
}
