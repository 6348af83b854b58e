/**
 * A script as a program, so that any target can be put through it, and not only one that reads scripts.
 *
 * @module
 */
import { moduleParse } from '../../embedding/modules.js';
import type { RuleBook } from '../../execution/book.js';
import type { Argument, Call, NamedModule, Program } from '../generator/program.js';
import type { Const, Script } from '../script/syntax.js';
import { actionIn, modulesOf } from './scripts.js';

/** What every script may import. Its functions print nothing. */
const spectest = `
  (func (export "print")) (func (export "print_i32") (param i32)) (func (export "print_i64") (param i64))
  (func (export "print_f32") (param f32)) (func (export "print_f64") (param f64))
  (func (export "print_i32_f32") (param i32 f32)) (func (export "print_f64_f64") (param f64 f64))
  (global (export "global_i32") i32 (i32.const 666)) (global (export "global_i64") i64 (i64.const 666))
  (global (export "global_f32") f32 (f32.const 666.6)) (global (export "global_f64") f64 (f64.const 666.6))
  (table (export "table") 10 20 funcref) (memory (export "memory") 1 2)`;

function argumentOf(c: Const): Argument | undefined {
  if (c.type === 'ref.null') return { type: 'null', heap: c.heap ?? 'extern' };
  if (c.type === 'ref.extern') return { type: 'extern', id: c.value };
  return c.type === 'i32' || c.type === 'i64' || c.type === 'f32' || c.type === 'f64' || c.type === 'v128'
    ? c
    : undefined;
}

/** The modules of a script and then its calls. What it asserts is left out: the standard says what to expect. */
export function programOfScript(script: Script, rules: RuleBook): Program {
  const { modules: read, targets } = modulesOf(script, rules);
  const byPlace = new Map(read.map(({ name, module }) => [name, module]));
  const registered = new Map<string, string>();
  const modules: NamedModule[] = [];
  const calls: Call[] = [];
  for (const [i, command] of script.entries()) {
    const [module, action, target] = [byPlace.get(String(i)), actionIn(command), targets.get(i)];
    if (command.kind === 'register' && target !== undefined) registered.set(command.as, `m${target}`);
    if (module !== undefined) {
      const imports = module.imports.map((each) => ({
        ...each,
        module: registered.get(each.module) ?? each.module,
      }));
      modules.push({ name: `m${i}`, module: { ...module, imports } });
    }
    if (action?.kind !== 'invoke' || target === undefined) continue;
    const args = action.args.map(argumentOf);
    if (args.every((each) => each !== undefined))
      calls.push({ module: `m${target}`, name: action.export, args });
  }
  if (modules.some(({ module }) => module.imports.some((each) => each.module === 'spectest')))
    modules.unshift({ name: 'spectest', module: moduleParse(spectest) });
  return { hosts: [], modules, calls };
}
