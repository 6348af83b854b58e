/**
 * `vdash trace`: runs a module as `vdash run` does, or a script, and prints a line for each step.
 *
 * @module
 */
import { Option } from 'commander';
import type { Command } from 'commander';
import type { Code } from '../../../execution/machine/code.js';
import { combineObservers, hostCall } from '../../../execution/observer.js';
import type { WasmFunc } from '../../../execution/runtime.js';
import { scriptIn } from '../../companion/scripts.js';
import { Tracer } from '../../companion/tracer.js';
import type { TracedStep } from '../../companion/tracer.js';
import { UsageError } from '../../io/errors.js';
import { printJsonLine, printable, stderr, stdout } from '../../io/output.js';
import type { Script } from '../../script/syntax.js';
import { UnknownNameError, explain } from '../../spec/explain.js';
import { loadRuleIndex } from '../../spec/node/load-index.js';
import { locate } from '../diagnostics.js';
import type { Location, TextSource } from '../diagnostics.js';
import { concluded, reportEnding } from '../endings.js';
import { findFuncs, funcOption } from '../func-option.js';
import { peekSource } from '../input.js';
import { Invocation, addInvocationOptions } from '../invocation.js';
import type { InvocationOptions } from '../invocation.js';
import { examples, integer, repeated } from '../options.js';
import { storeSettings } from '../store-options.js';
import { ScriptTrace } from '../trace-script.js';

interface Options extends InvocationOptions {
  readonly limit?: number;
  readonly rule?: readonly string[];
  readonly func?: readonly string[];
  readonly line?: readonly number[];
  readonly values?: boolean;
  readonly configuration?: boolean;
  readonly instantiation?: boolean;
  readonly json?: boolean;
}

/** The reduction rules that `vdash explain` gives for a name. */
function reductionsNamed(name: string): string[] {
  if (name === hostCall) return [name];
  try {
    const rules = explain(loadRuleIndex(), name).items.map((item) => item.name);
    if (rules.some((rule) => rule.startsWith('Step'))) return rules;
    throw new UsageError(`${name} names no reduction rule, so no step could be shown`);
  } catch (error) {
    throw error instanceof UnknownNameError ? new UsageError(error.message, error.notes) : error;
  }
}

const { cyan, dim, green } = stdout.colours;

function printStep(traced: TracedStep): void {
  const { step, frame, rule, instruction, stack, changes, reduction, premises = [], configuration } = traced;
  const columns = [
    dim(`${String(step).padStart(4)}  ${printable(frame ?? '').padEnd(8)}`),
    cyan(printable(rule).padEnd(26)),
    printable(instruction).padEnd(20),
    printable(`[${stack.join(' ')}]`),
    ...changes.map((change) => green(printable(change))),
  ];
  stdout.line(columns.join('  '));
  if (reduction !== undefined) stdout.line(`      ${printable(reduction)}`);
  for (const { formula, values } of premises) {
    const [first = '', ...more] = values.split('\n').map(printable);
    stdout.line([`      ${dim(`if ${formula}:`)} ${first}`, ...more].join('\n        '));
  }
  if (configuration !== undefined) stdout.line(dim(`      ↪ ${printable(configuration)}`));
}

function tracerFor(
  options: Options,
  isWanted: (func: WasmFunc) => boolean,
  where: (code: Code) => Location,
): Tracer {
  const { limit = Infinity, configuration = false, values = false, json = false } = options;
  const rules = options.rule && new Set(options.rule.flatMap(reductionsNamed));
  return new Tracer({
    instantiation: options.instantiation ?? options.invoke === undefined,
    configuration,
    values: values || json,
    shapes: !json,
    limit,
    wanted: (rule, func) => (rules?.has(rule) ?? true) && (!options.func || (!!func && isWanted(func))),
    emit: (step, code) => (json ? printJsonLine({ ...step, ...where(code) }) : printStep(step)),
  });
}

async function traceScript(
  file: TextSource,
  script: Script,
  args: readonly string[],
  options: Options,
): Promise<void> {
  const misfit = Object.entries({
    '--link': options.link,
    '--stub-imports': options.stubImports,
    '--unchecked': options.unchecked,
    arguments: args[0],
  }).find(([, given]) => given !== undefined);
  if (misfit)
    throw new UsageError(`a script takes no ${misfit[0]}: its commands say what is linked and called`);
  const names = new Set(options.func?.map((name) => name.replace(/^\$/, '')));
  const isWanted = ({ index, module }: WasmFunc): boolean =>
    names.has(String(index)) ||
    names.has(module.names?.funcs.get(index) ?? '') ||
    module.exports.some(({ name, addr }) => addr === module.funcs[index] && names.has(name));
  const trace: ScriptTrace = new ScriptTrace(file, script, await storeSettings(options), options);
  trace.run(tracerFor(options, isWanted, (code) => trace.locate(code)));
}

async function run(path: string, args: readonly string[], options: Options): Promise<void> {
  const { limit, json } = options;
  const tracer = tracerFor(
    options,
    ({ code }) => funcs.has(code),
    ({ func, place, module }) => locate({ func: func?.index, place }, invocation.fileOf(module)),
  );
  const source = peekSource(path);
  const script = source.text === undefined ? undefined : scriptIn(source.text);
  if (source.text !== undefined && script) return traceScript(source, script, args, options);
  if (options.line)
    throw new UsageError(`--line chooses commands of a script, and ${source.name} is one module`);
  const settings = await storeSettings(options);
  const observer = combineObservers(tracer, settings.observer);
  const invocation: Invocation = new Invocation(path, args, options, { ...settings, observer });
  const { module } = invocation.main;
  const funcs: Set<unknown> = new Set([...findFuncs(module, options.func ?? [])].map((i) => module.funcs[i]));

  const ending = await invocation.run();
  if (tracer.isFull && ending.outcome.kind === 'out-of-fuel') {
    if (json) printJsonLine({ outcome: 'limit' });
    else stderr.line(`note: the run goes on, but the trace stops at --limit ${limit}`);
  } else if (json) {
    printJsonLine(concluded(invocation, ending));
  } else reportEnding(invocation, ending);
}

export function define(command: Command): void {
  command.description(
    'Run a module or a .wast script, and print a line for each step: the function, the rule, the instruction, the stack after it ' +
      'and what changed. Constants have no line, since the standard treats them as values.',
  );
  addInvocationOptions(command)
    .option('--limit <steps>', 'stop once this many steps have been shown', integer(1))
    .option(
      '--rule <name>',
      'show only this rule, or those of a judgment or mnemonic; repeatable',
      repeated(String),
    )
    .addOption(funcOption('show only the steps in'))
    .option(
      '--line <n>',
      'in a script, trace only the command on this line; repeatable',
      repeated(integer(1)),
    )
    .option(
      '--values',
      "show each rule and its premises with the step's values put in, as is done for a trap",
    )
    .option('--configuration', "show the whole machine state after each step, in the standard's notation")
    .option('--instantiation', 'trace instantiation too (the default without --invoke)')
    .addOption(new Option('--json', 'print a line of JSON for each step, and one for the outcome'))
    .action(run);
  examples(
    command,
    'vdash trace factorial.wat --invoke fac 3',
    'vdash trace list.wat --invoke sum 3 --rule struct.new --limit 2',
    'vdash trace ../testsuite/i32.wast --line 64 --values',
    'vdash trace invalid-add.wat --unchecked --configuration --invoke add 1 2',
  );
}
