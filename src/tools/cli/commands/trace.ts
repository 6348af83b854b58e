/**
 * `vdash trace`: runs a module as `vdash run` does, and prints a line for each step.
 *
 * @module
 */
import { Option } from 'commander';
import type { Command } from 'commander';
import { combineObservers, hostCall } from '../../../execution/observer.js';
import { Tracer } from '../../companion/tracer.js';
import type { TracedStep } from '../../companion/tracer.js';
import { UsageError } from '../../io/errors.js';
import { printJsonLine, printable, stderr, stdout } from '../../io/output.js';
import { UnknownNameError, explain } from '../../spec/explain.js';
import { loadRuleIndex } from '../../spec/node/load-index.js';
import { locate } from '../diagnostics.js';
import { concluded, reportEnding } from '../endings.js';
import { findFuncs, funcOption } from '../func-option.js';
import { Invocation, addInvocationOptions } from '../invocation.js';
import type { InvocationOptions } from '../invocation.js';
import { examples, integer, repeated } from '../options.js';
import { storeSettings } from '../store-options.js';

interface Options extends InvocationOptions {
  readonly limit?: number;
  readonly rule?: readonly string[];
  readonly func?: readonly string[];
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

function printStep({ step, frame, rule, instruction, stack, changes, configuration }: TracedStep): void {
  const columns = [
    dim(`${String(step).padStart(4)}  ${printable(frame ?? '').padEnd(8)}`),
    cyan(printable(rule).padEnd(26)),
    printable(instruction).padEnd(20),
    printable(`[${stack.join(' ')}]`),
    ...changes.map((change) => green(printable(change))),
  ];
  stdout.line(columns.join('  '));
  if (configuration !== undefined) stdout.line(dim(`      ↪ ${printable(configuration)}`));
}

async function run(path: string, args: readonly string[], options: Options): Promise<void> {
  const { limit = Infinity, configuration = false, json } = options;
  const rules = options.rule && new Set(options.rule.flatMap(reductionsNamed));
  const tracer = new Tracer({
    instantiation: options.instantiation ?? options.invoke === undefined,
    configuration,
    limit,
    wanted: (rule, func) => (rules?.has(rule) ?? true) && (!funcs || (!!func && funcs.has(func.code))),
    emit(step, code) {
      if (!json) return printStep(step);
      const { func, place, module } = code;
      printJsonLine({ ...step, ...locate({ func: func?.index, place }, invocation.fileOf(module)) });
    },
  });
  const settings = await storeSettings(options);
  const observer = combineObservers(tracer, settings.observer);
  const invocation: Invocation = new Invocation(path, args, options, { ...settings, observer });
  const { module } = invocation.main;
  const funcs = options.func && new Set([...findFuncs(module, options.func)].map((i) => module.funcs[i]));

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
    'Run a module and print a line for each step: the function, the rule, the instruction, the stack after it ' +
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
    .option('--configuration', "show the whole machine state after each step, in the standard's notation")
    .option('--instantiation', 'trace instantiation too (the default without --invoke)')
    .addOption(new Option('--json', 'print a line of JSON for each step, and one for the outcome'))
    .action(run);
  examples(
    command,
    'vdash trace factorial.wat --invoke fac 3',
    'vdash trace list.wat --invoke sum 3 --rule struct.new --limit 2',
    'vdash trace invalid-add.wat --unchecked --configuration --invoke add 1 2',
  );
}
