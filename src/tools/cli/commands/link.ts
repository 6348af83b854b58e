/**
 * `vdash link`: whether modules link, and why. It goes by their types alone, so it allocates and runs nothing.
 *
 * @module
 */
import type { Command } from 'commander';
import { exportImport, moduleExports, moduleImports } from '../../../embedding/modules.js';
import { standardRules } from '../../../execution/book.js';
import type { RuleBook } from '../../../execution/book.js';
import type { Import } from '../../../syntax/modules.js';
import { nearNames } from '../../../syntax/near-names.js';
import { showExternTypeInFull } from '../../../syntax/show.js';
import type { ExternType } from '../../../syntax/types.js';
import { printName } from '../../../text/strings.js';
import { emptyContext } from '../../../validation/book.js';
import type { Context } from '../../../validation/context.js';
import { DerivationBuilder, whyNot } from '../../../validation/derivation.js';
import type { Derivation } from '../../../validation/derivation.js';
import { printJson, printable, stdout } from '../../io/output.js';
import { setStatus } from '../failure.js';
import { loadForValidation, namedPath, validated } from '../modules.js';
import type { ModuleFile } from '../modules.js';
import { examples, jsonOption } from '../options.js';
import { addStoreOptions, storeSettings } from '../store-options.js';
import type { StoreOptions } from '../store-options.js';

/** The type of each export, by module name and then by export name. */
type Offers = Map<string, ReadonlyMap<string, ExternType>>;

interface Match {
  readonly status: 'ok' | 'missing' | 'mismatched';
  /** The rules by which it matches, the premise that fails, or what is missing. */
  readonly reason: string;
}

/** The rules of a derivation, each once, from the root down. */
function rulesOf(roots: readonly Derivation[]): string[] {
  const steps = [...roots];
  for (const { holds, premises } of steps) if (holds) steps.push(...premises);
  return [
    ...new Set(steps.flatMap(({ goal, holds }) => (holds && goal.rule !== undefined ? goal.rule : []))),
  ];
}

function matchTypes(rules: RuleBook, found: ExternType, expected: ExternType): Match {
  const builder = new DerivationBuilder();
  const ask = (C: Context): boolean => C.rules.Externtype_sub(C, found, expected);
  if (ask(emptyContext(rules, builder)))
    return { status: 'ok', reason: `by ${rulesOf(builder.roots).join(', ') || 'the amendment'}` };
  const mismatch = whyNot(emptyContext(rules), ask);
  return { status: 'mismatched', reason: mismatch?.text ?? 'Externtype_sub: the types do not match' };
}

/** Suggestions cost a pass over all names, so only the first few imports get them. */
const importsWithSuggestions = 100;

function whatIsMissing(offers: Offers, { module, name }: Import, index: number): Match {
  const exports = offers.get(module);
  const [wanted, names] = exports === undefined ? [module, offers.keys()] : [name, exports.keys()];
  const [near] = index < importsWithSuggestions ? nearNames(wanted, names) : [];
  const lack =
    exports === undefined ? 'no module before this one has that name' : 'that module has no such export';
  return {
    status: 'missing',
    reason: near === undefined ? lack : `${lack}; did you mean ${printName(near)}?`,
  };
}

/** Matches a module's imports. A re-export has the type of what was given for it, which may be more precise. */
function linkOne(rules: RuleBook, offers: Offers, { name: file, module }: ModuleFile) {
  const given = new Map<Import | undefined, ExternType>();
  const imports = moduleImports(module, { rules }).map((wanted, i) => {
    const found = offers.get(wanted.module)?.get(wanted.name);
    const match = found ? matchTypes(rules, found, wanted.type) : whatIsMissing(offers, wanted, i);
    if (found && match.status === 'ok') given.set(module.imports[i], found);
    const types = {
      expected: showExternTypeInFull(wanted.type),
      found: found ? showExternTypeInFull(found) : null,
    };
    return { file, module: wanted.module, name: wanted.name, ...types, ...match };
  });
  const exports = moduleExports(module, { rules }).map(
    ({ name, type }, i) =>
      [name, given.get(exportImport(module, module.exports[i]!, { rules })) ?? type] as const,
  );
  return { imports, exports: new Map(exports) };
}

type Report = ReturnType<typeof linkOne>['imports'][number];

function printReport({ file, module, name, expected, found, status, reason }: Report): void {
  const { green, red } = stdout.colours;
  const verdict = {
    ok: green('ok'),
    missing: red('unknown import'),
    mismatched: red('incompatible import type'),
  }[status];
  stdout.line(`${printable(file)}: ${printName(module)} ${printName(name)}: ${verdict}`);
  stdout.line(`  import ${expected}`);
  if (found !== null) stdout.line(`  export ${found}`);
  stdout.line(`  ${printable(reason)}`);
}

async function run(
  operands: readonly string[],
  options: StoreOptions & { readonly json?: boolean },
): Promise<void> {
  const paths = operands.map((text, i) =>
    i < operands.length - 1 ? namedPath(text) : { name: undefined, path: text },
  );
  const { rules = standardRules } = await storeSettings(options);
  const offers: Offers = new Map();
  const imports = paths.flatMap(({ name, path }) => {
    const linked = linkOne(rules, offers, validated(loadForValidation(path, rules), { rules }));
    if (name !== undefined) offers.set(name, linked.exports);
    return linked.imports;
  });
  const failed = imports.filter(({ status }) => status !== 'ok').length;
  if (failed > 0) setStatus('no');
  if (options.json) return printJson({ links: failed === 0, imports });
  imports.forEach(printReport);
  const all = `${imports.length} import${imports.length === 1 ? '' : 's'}`;
  stdout.line(
    failed === 0
      ? `the modules link: ${all} satisfied`
      : `the modules do not link: ${failed} of ${all} not satisfied`,
  );
}

export function define(command: Command): void {
  command
    .description('Check that each import matches an export, and say why or why not. No code runs.')
    .usage('[options] [name=file...] <file>')
    .argument(
      '<modules...>',
      'each exporting module as NAME=FILE, then the importing FILE; each may import from those before it',
    );
  addStoreOptions(command, 'rules').addOption(jsonOption()).action(run);
  examples(
    command,
    'vdash link library=library.wat client.wat',
    'vdash link env=env.wasm util=util.wasm app.wasm',
  );
}
