/**
 * The entry points for modules: reading, writing, validating, and asking for imports and exports.
 *
 * @module
 */
import { withEncodedOffsets } from '../binary/code-metadata.js';
import { decode } from '../binary/decode.js';
import { encode } from '../binary/encode.js';
import type { RuleBook } from '../execution/book.js';
import { UsageError } from '../execution/errors.js';
import type { Export, Import, Module } from '../syntax/modules.js';
import { optionsCheck } from '../syntax/options.js';
import type { ExternType } from '../syntax/types.js';
import type { JudgmentObserver } from '../validation/observer.js';
import { bookFor } from './enabling.js';
import type { BookOptions } from './enabling.js';
import { frozenType } from './freezing.js';
import { privateTwin, seal, sealedCopy } from './sealing.js';
import { describe } from './shapes/combinators.js';
import { parseAnnotated, printAnnotated } from './text.js';
import { typeOfModule } from './validity.js';

export type { BookOptions } from './enabling.js';

export interface ValidateOptions extends BookOptions {
  /** Hears the whole derivation, also of a module that has been validated before. */
  readonly observer?: JudgmentObserver;
}

const checkBookOptions = optionsCheck<BookOptions>({ rules: true, enable: true });
const checkValidateOptions = optionsCheck<ValidateOptions>({ rules: true, enable: true, observer: true });

/** The book that the function `where` was given. */
export const bookOf = (where: string, options: BookOptions | undefined): RuleBook =>
  bookFor(checkBookOptions(where, options) ?? {});

/**
 * Reads the binary format. A book matters only if it adds to the syntax. The module is frozen and shares nothing with `bytes`.
 *
 * @throws {@link MalformedError}, or {@link LimitError} past one of vdash's limits.
 */
export function moduleDecode(bytes: ArrayBufferView | ArrayBuffer, options?: BookOptions): Module {
  if (!ArrayBuffer.isView(bytes) && !(bytes instanceof ArrayBuffer))
    throw new UsageError(
      `moduleDecode takes an ArrayBuffer or a view of one, but was given ${describe(bytes)}`,
    );
  return seal(withEncodedOffsets(decode(bytes, bookOf('moduleDecode', options)), bytes).module);
}

/**
 * Reads the text format. The module is frozen.
 *
 * @throws {@link MalformedError}, or {@link LimitError} past one of vdash's limits.
 */
export function moduleParse(source: string, options?: BookOptions): Module {
  if (typeof source !== 'string')
    throw new UsageError(`moduleParse takes a string, but was given ${describe(source)}`);
  return seal(parseAnnotated(source, bookOf('moduleParse', options)));
}

/** Writes a module, valid or not, in the binary format. */
export const moduleEncode = (module: Module): Uint8Array<ArrayBuffer> => encode(sealedCopy(module));

/** Writes a module, valid or not, in the text format. */
export const modulePrint = (module: Module): string => printAnnotated(sealedCopy(module));

/**
 * Checks a module, however it was made, and gives it back frozen: the same object if the library made it,
 * and otherwise a copy. The answer is remembered, so asking again applies no rule.
 *
 * @throws {@link InvalidError}, or {@link MalformedError} for an object that is not abstract syntax.
 */
export function moduleValidate(module: Module, options: ValidateOptions = {}): Module {
  const given = checkValidateOptions('moduleValidate', options);
  const checked = sealedCopy(module);
  typeOfModule(checked, bookFor(given), given.observer);
  return checked;
}

/** An export's name with its closed type. */
export interface ExportType {
  readonly name: string;
  readonly type: ExternType;
}

/** An export that hands on one of the module's imports. */
export interface IndirectExport {
  readonly name: string;
  readonly importModule: string;
  readonly importName: string;
}

/** The imports of a valid module in their order, with closed types. */
export function moduleImports(module: Module, options?: BookOptions): Import[] {
  const rules = bookOf('moduleImports', options);
  const { imports } = typeOfModule(module, rules);
  return privateTwin(module).imports.map((each, i) => ({ ...each, type: frozenType(imports[i]!) }));
}

/** The exports of a valid module in their order, with closed types. */
export function moduleExports(module: Module, options?: BookOptions): ExportType[] {
  const rules = bookOf('moduleExports', options);
  const { exports } = typeOfModule(module, rules);
  return privateTwin(module).exports.map(({ name }, i) => ({ name, type: frozenType(exports[i]!) }));
}

/**
 * The import that an export refers to, or nothing if the module defines what it exports. The export may
 * be given by its name.
 */
export function exportImport(
  module: Module,
  exported: Export | string,
  options?: BookOptions,
): Import | undefined {
  const rules = bookOf('exportImport', options);
  const twin = privateTwin(module);
  const found = typeof exported === 'string' ? twin.exports.find(({ name }) => name === exported) : exported;
  if (typeof found !== 'object' || found === null)
    throw new UsageError(`the module has no export ${describe(exported)}`);
  return rules.exportImport(twin, found);
}

/** The exports of a valid module that it defines itself. */
export function moduleDirectExports(module: Module, options?: BookOptions): ExportType[] {
  const rules = bookOf('moduleDirectExports', options);
  const twin = privateTwin(module);
  return moduleExports(module, { rules }).filter(
    (_, i) => rules.exportImport(twin, twin.exports[i]!) === undefined,
  );
}

/** The exports of a valid module that hand on an import. */
export function moduleIndirectExports(module: Module, options?: BookOptions): IndirectExport[] {
  const rules = bookOf('moduleIndirectExports', options);
  typeOfModule(module, rules);
  const twin = privateTwin(module);
  return twin.exports.flatMap((each) => {
    const imported = rules.exportImport(twin, each);
    return imported ? { name: each.name, importModule: imported.module, importName: imported.name } : [];
  });
}
