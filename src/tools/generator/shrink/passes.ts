/**
 * The order of the shrinker's passes: the coarse ones first, since every later try is then cheaper.
 *
 * @module
 */
import type { Expr } from '../../../syntax/instructions.js';
import type { Module } from '../../../syntax/modules.js';
import type { ValType } from '../../../syntax/types.js';
import { hostName } from '../program.js';
import type { Program } from '../program.js';
import { sizeOfSpace, withModule } from '../rewrite.js';
import { Signatures } from './arity.js';
import { pruneCode, shrinkCode } from './code.js';
import { dropUnused, plainerTypes, simplifyDefinitions } from './definitions.js';
import { fewer, firstOf, inField, within } from './search.js';
import type { Place, Search } from './search.js';

const itself: Place<Program> = (program) => program;

/** Drops the calls and hosts that no longer have anything to do with the modules, and arguments too many. */
function tidy(program: Program): Program {
  const { modules } = program;
  const imported = (name: string): boolean =>
    modules.some(({ module }) =>
      module.imports.some((each) => each.module === hostName && each.name === name),
    );
  const calls = program.calls.flatMap((call) => {
    const module = modules.find(({ name }) => name === call.module)?.module;
    const exported = module?.exports.find(({ name }) => name === call.name);
    if (!module || !exported) return [];
    return {
      ...call,
      args: call.args.slice(0, new Signatures(module).of('func', exported.index).params.length),
    };
  });
  return { hosts: program.hosts.filter(({ name }) => imported(name)), modules, calls };
}

function* inModules(
  given: Program,
  search: (module: Module, place: Place<Module>, name: string, program: Program) => Search<Module>,
): Search<Program> {
  let program = given;
  for (let i = program.modules.length - 1; i >= 0; i--) {
    const [before, { name, module }] = [program, program.modules[i]!];
    const place = (other: Module): Program => tidy(withModule(before, i, other));
    const smaller = yield* search(module, place, name, program);
    if (smaller !== module) program = place(smaller);
  }
  return program;
}

/** Takes out the start function, the exports that nothing imports or calls, and what is then unused. */
function* unhook(given: Module, place: Place<Module>, name: string, program: Program): Search<Module> {
  const { start, ...unstarted } = given;
  const module: Module = yield* firstOf(given, start === undefined ? [] : [unstarted], place);
  const wanted = [...program.calls, ...program.modules.flatMap((each) => each.module.imports)];
  const spare = module.exports.filter(
    (each) => !wanted.some((use) => use.module === name && use.name === each.name),
  );
  const keeping = (kept: typeof module.exports): Module =>
    kept === spare
      ? module
      : { ...module, exports: module.exports.filter((each) => !spare.includes(each) || kept.includes(each)) };
  const kept = yield* fewer(spare, (some) => place(keeping(some)));
  return yield* dropUnused(keeping(kept), ['elem', 'data', 'func', 'table', 'global', 'mem', 'tag'], place);
}

/** Runs a pass on each function body and each initialiser. */
function* inCode(given: Module, place: Place<Module>, pass: typeof shrinkCode): Search<Module> {
  const types = new Signatures(given);
  const constant = (t: ValType) => (init: Expr, at: Place<Expr>) => pass(init, [t], at, types);
  let module = yield* inField(given, 'funcs', place, (funcs, at) =>
    within(funcs, at, (func, here) =>
      inField(func, 'body', here, (body, there) => pass(body, types.func(func.type).results, there, types)),
    ),
  );
  module = yield* inField(module, 'globals', place, (globals, at) =>
    within(globals, at, (global, here) => inField(global, 'init', here, constant(global.type.type))),
  );
  module = yield* inField(module, 'tables', place, (tables, at) =>
    within(tables, at, function* (table, here) {
      const bare: Expr = [{ op: 'ref.null', heap: table.type.element.heap }];
      const plain = yield* firstOf(
        table,
        table.init[0]?.op === 'ref.null' ? [] : [{ ...table, init: bare }],
        here,
      );
      return yield* inField(plain, 'init', here, constant(table.type.element));
    }),
  );
  return yield* inField(module, 'elems', place, (elems, at) =>
    within(elems, at, (elem, here) =>
      inField(elem, 'inits', here, (inits, there) => within(inits, there, constant(elem.type))),
    ),
  );
}

/** Modules must agree on the types that they share, so a type is first changed in all of them at once. */
function* simplifyTypes(given: Program): Search<Program> {
  let program = given;
  const most = Math.max(0, ...program.modules.map(({ module }) => sizeOfSpace(module, 'type')));
  for (let x = most - 1; x >= 0; x--) {
    const before = program;
    const forms = before.modules.map(({ module }) => [...plainerTypes(module, x)]);
    const inAll = (k: number): Program =>
      forms.reduce((p, some, i) => (some[k] ? withModule(p, i, some[k]) : p), before);
    const together = [0, 1, 2].filter((k) => forms.filter((some) => some[k]).length > 1).map(inAll);
    const alone = forms.flatMap((some, i) => some.map((module) => withModule(before, i, module)));
    program = yield* firstOf(before, [...together, ...alone], itself);
  }
  return program;
}

function* round(given: Program, pass: typeof shrinkCode): Search<Program> {
  let program = yield* inField(given, 'calls', itself, fewer);
  const withModules = (modules: Program['modules']): Program => tidy({ ...program, modules });
  const modules = yield* fewer(program.modules, withModules);
  if (modules !== program.modules) program = withModules(modules);
  program = yield* inModules(program, unhook);
  program = yield* inModules(program, (module, place) => inCode(module, place, pass));
  return yield* inModules(program, simplifyDefinitions);
}

/** Every pass, again and again until none finds anything. */
export function* shrinking(given: Program): Search<Program> {
  let program = yield* round(given, pruneCode);
  for (let before; before !== program;) {
    before = program;
    program = yield* round(program, shrinkCode);
    program = yield* inModules(program, (module, place) => dropUnused(module, ['type'], place));
    program = yield* simplifyTypes(program);
  }
  return program;
}
