/**
 * The standard's text from a checkout.
 *
 * @module
 */
import { StandardError } from '../../spec/errors.js';
import { folderCheckout } from '../../spec/node/checkout.js';
import type { Checkout } from '../../spec/node/checkout.js';
import type { Interpreter } from '../../spectec/interpreter.js';
import { loadStandard } from '../standard.js';
import type { StandardOptions } from '../standard.js';

/** The SpecTec files of `specification/SOURCE`, by their paths from the root of the checkout. */
export function sourceFiles(checkout: Checkout, source = 'wasm-3.0'): Map<string, string> {
  const folder = `specification/${source}`;
  const files = [...checkout.read(folder, '.spectec')];
  if (files.length === 0) throw new StandardError(`${checkout.name} has no SpecTec source in ${folder}`);
  return new Map(files.map(([file, text]) => [`${folder}/${file}`, text]));
}

export const openStandard = (
  folder: string,
  options: StandardOptions & { readonly source?: string } = {},
): Interpreter => loadStandard(sourceFiles(folderCheckout(folder), options.source), options);
