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
import { weigh } from '../sequences.js';
import { Signatures } from './arity.js';
import { pruneCode, shrinkCode } from './code.js';
import type { CodePass } from './code.js';
import { dropUnused, plainerTypes, simplifyDefinitions } from './definitions.js';
import { hollowFunctions, inlineCalls, narrowFunctions } from './functions.js';
import { defineImports, mergeDefinitions, plainerLimits, shorterNames, stripNames } from './linkage.js';
import { flattenCode } from './nesting.js';
import { reshapeCode } from './operands.js';
import { changeMost, fewer, firstOf, inField, within } from './search.js';
import type { Place, Search } from './search.js';
import { thinSegments } from './segments.js';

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

/** A search in the module that `program` has under `name`. */
type ModulePass = (module: Module, place: Place<Module>, name: string, program: Program) => Search<Module>;

function* inModules(given: Program, search: ModulePass): Search<Program> {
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
  const fewerExports = yield* changeMost(
    module,
    spare,
    (gone) => ({ ...module, exports: module.exports.filter((each) => !gone.has(each)) }),
    place,
  );
  return yield* dropUnused(fewerExports, ['elem', 'data', 'func', 'table', 'global', 'mem', 'tag'], place);
}

/** Runs a pass on each function body and each initialiser. */
function* inCode(given: Module, place: Place<Module>, pass: CodePass): Search<Module> {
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

function* fewerParts(given: Program): Search<Program> {
  const program = yield* inField(given, 'calls', itself, fewer);
  const withModules = (modules: Program['modules']): Program => tidy({ ...program, modules });
  const modules = yield* fewer(program.modules, withModules);
  return modules === program.modules ? program : withModules(modules);
}

const inAllCode =
  (pass: CodePass): ModulePass =>
  (module, place) =>
    inCode(module, place, pass);

const dropUnusedTypes: ModulePass = (module, place) => dropUnused(module, ['type'], place);

function* inTurn(given: Program, passes: readonly ModulePass[]): Search<Program> {
  let program = given;
  for (const pass of passes) program = yield* inModules(program, pass);
  return program;
}

/** About how many things a program has. */
function sizeOf({ modules, calls }: Program): number {
  const parts = modules.flatMap(({ module }) => [
    ...Object.values(module).map((field) => (Array.isArray(field) ? field.length : 0)),
    ...module.funcs.map(({ locals, body }) => locals.length + weigh(body)),
    ...module.datas.map(({ bytes }) => bytes.length),
    ...module.elems.map(({ inits }) => inits.length),
  ]);
  return parts.reduce((sum, n) => sum + n, calls.length);
}

/** One pass may undo what another did, so the search also ends when so many rounds have changed things and removed none. */
const mostIdleRounds = 3;

/** Runs the `first` passes, and then the `later` ones again and again until none finds anything. */
function* rounds(
  given: Program,
  first: readonly ModulePass[],
  later: readonly ModulePass[],
): Search<Program> {
  let program = yield* inTurn(yield* fewerParts(given), first);
  for (let [least, idle] = [Infinity, 0], before; before !== program && idle < mostIdleRounds;) {
    before = program;
    program = yield* simplifyTypes(yield* inTurn(yield* fewerParts(program), later));
    const size = sizeOf(program);
    [least, idle] = size < least ? [size, 0] : [least, idle + 1];
  }
  return program;
}

/** The passes that only take away, which are enough for a generated program and a test that is quick to ask. */
export const shrinking = (given: Program): Search<Program> =>
  rounds(
    given,
    [unhook, inAllCode(pruneCode), simplifyDefinitions],
    [unhook, inAllCode(shrinkCode), simplifyDefinitions, dropUnusedTypes],
  );

/** The same, with passes before them that take a large module down in few tries, and passes after them that move code about. */
export function reducing(given: Program): Search<Program> {
  const coarse = [hollowFunctions, unhook, thinSegments, unhook, dropUnusedTypes];
  const moving = [inlineCalls, inAllCode(reshapeCode), narrowFunctions, defineImports, mergeDefinitions];
  return rounds(
    given,
    [stripNames, ...coarse, inAllCode(flattenCode), inAllCode(pruneCode)],
    [...coarse, inAllCode(shrinkCode), unhook, ...moving, simplifyDefinitions, dropUnusedTypes],
  );
}

/** Those, and then passes that save bytes and no reading. They change what a module is to its host. */
export function* minifying(given: Program): Search<Program> {
  const program = yield* reducing(given);
  return yield* inTurn(program, [plainerLimits, shorterNames]);
}
