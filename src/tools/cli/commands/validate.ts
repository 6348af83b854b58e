/**
 * `vdash validate`: whether modules are valid, and by which rule they are not.
 *
 * @module
 */
import { Option } from 'commander';
import type { Command } from 'commander';
import type { RuleBook } from '../../../execution/book.js';
import { InvalidError } from '../../../validation/errors.js';
import { UsageError } from '../../io/errors.js';
import { printJson, printable, stdout } from '../../io/output.js';
import { diagnose, report } from '../diagnostics.js';
import type { Diagnostic } from '../diagnostics.js';
import { failOneFile } from '../failure.js';
import { funcOption } from '../func-option.js';
import { nameOf } from '../input.js';
import { loadForValidation, validated } from '../modules.js';
import type { ModuleFile } from '../modules.js';
import { examples, jsonOption } from '../options.js';
import { addStoreOptions, storeSettings } from '../store-options.js';
import type { StoreOptions } from '../store-options.js';
import type { TypingView } from '../typing-views.js';
import { customWarnings } from '../warnings.js';

interface Options extends StoreOptions {
  readonly derivation?: boolean;
  readonly types?: boolean;
  readonly func?: readonly string[];
  readonly json?: boolean;
}

interface Answer {
  readonly file: string;
  readonly valid: boolean;
  readonly error: Diagnostic | null;
  readonly warnings?: readonly Diagnostic[];
}

type Viewer = (file: ModuleFile) => TypingView | undefined;

async function viewerOf({ derivation, types, func }: Options): Promise<Viewer> {
  if (derivation || types) {
    const { derivationView, typesView } = await import('../typing-views.js');
    return (file) => (derivation ? derivationView : typesView)(file, func);
  }
  if (func !== undefined) throw new UsageError('--func goes with --derivation or --types');
  return () => undefined;
}

function validateFile(
  path: string,
  rules: RuleBook | undefined,
  viewer: Viewer,
  { json, types }: Options,
): Answer {
  const file = nameOf(path);
  let view: TypingView | undefined;
  const show = (error?: InvalidError) =>
    json ? view?.describe(error?.place) : void view?.print(error?.place);
  let loaded: ModuleFile;
  try {
    loaded = loadForValidation(path, rules);
    view = viewer(loaded);
    validated(loaded, { rules, observer: view?.observer });
  } catch (error) {
    const shown = error instanceof InvalidError ? show(error) : undefined;
    return { file, valid: false, error: failOneFile(error, json), ...shown };
  }
  const shown = show();
  const warnings = customWarnings(loaded);
  if (!json) for (const each of warnings) report(each, loaded);
  // The verdict of `--types` is a comment, so that what it prints is still a module.
  if (!json) stdout.line(`${types ? ';; ' : ''}${printable(file)}: valid`);
  return {
    file,
    valid: true,
    error: null,
    ...(warnings.length > 0 && { warnings: warnings.map((each) => diagnose(each, loaded)) }),
    ...shown,
  };
}

async function run(paths: readonly string[], options: Options): Promise<void> {
  const { rules } = await storeSettings(options);
  const viewer = await viewerOf(options);
  const files = paths.map((path) => validateFile(path, rules, viewer, options));
  if (options.json) printJson({ valid: files.every(({ valid }) => valid), files });
}

export function define(command: Command): void {
  command
    .description('Check that modules are valid. An error names its place and the rule whose premise fails.')
    .argument('<file...>', 'modules in either format, or - for standard input')
    .option('--derivation', 'show the typing derivation as a tree of rules, up to the premise that fails')
    .addOption(
      new Option('--types', 'show the source with the stack type after each instruction').conflicts(
        'derivation',
      ),
    )
    .addOption(funcOption('with --derivation or --types, show only'));
  addStoreOptions(command, 'rules').addOption(jsonOption()).action(run);
  examples(
    command,
    'vdash validate add.wat',
    'vdash validate --derivation --func add add.wat',
    'vdash validate --json build/*.wasm',
  );
}
