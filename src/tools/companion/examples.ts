/**
 * The examples that the page offers. Their texts are the files in examples/.
 *
 * @module
 */
import { stateWith } from './link.js';
import type { PageState } from './link.js';

export interface Example {
  readonly title: string;
  /** The modules in the order of linking. */
  readonly files: readonly string[];
  /** The export to call, and its arguments. */
  readonly call?: readonly [string, ...string[]];
  /** Where it opens, if that matters. */
  readonly panel?: PageState['panel'];
  readonly unchecked?: true;
}

export const examples: readonly [Example, ...Example[]] = [
  { title: 'Calls and blocks', files: ['factorial'], call: ['fac', '3'] },
  { title: 'Numbers and traps', files: ['numbers'], call: ['scale', '100', '7', '2.5'] },
  { title: 'Loops, locals and globals', files: ['loop'], call: ['gcd', '48', '18'] },
  { title: 'Memory', files: ['memory'], call: ['echo', '16'] },
  { title: 'Tables and indirect calls', files: ['tables'], call: ['apply', '1', '9'] },
  { title: 'Tail calls', files: ['tail-calls'], call: ['even', '5'] },
  { title: 'Structs, arrays and casts', files: ['structs'], call: ['radius', '1'] },
  { title: 'Exceptions', files: ['exceptions'], call: ['abs', '-5'] },
  { title: 'Vectors', files: ['vectors'], call: ['weigh', '3'] },
  { title: 'Unreachable code', files: ['unreachable'], call: ['early'] },
  { title: 'Two modules that link', files: ['library', 'client'], call: ['main', '3'] },
  { title: 'Two modules that fail to link', files: ['library', 'mismatch'], call: ['pages'] },
  { title: 'An invalid module gets stuck', files: ['stuck'], call: ['add', '1', '2'], unchecked: true },
  { title: 'An endless loop', files: ['endless'], call: ['spin'] },
  { title: 'A local that is unset', files: ['unset'], panel: 'derivation' },
  { title: 'Two types that look alike', files: ['alike'], panel: 'derivation' },
  { title: 'Globals imported at a supertype', files: ['globals', 'supertype'], panel: 'derivation' },
  { title: "The bytes of a memory's limits", files: ['limits'], panel: 'bytes' },
  { title: 'A test script', files: ['script'], panel: 'run' },
];

/** The page as it opens an example. `texts` has each file's text by its name. */
export function stateOf(example: Example, texts: Readonly<Record<string, string>>): PageState {
  const [name = null, ...args] = example.call ?? [];
  return {
    ...stateWith(example.files.map((file) => ({ name: file, text: texts[file] ?? '', breakpoints: [] }))),
    unchecked: example.unchecked ?? false,
    call: { name, args },
  };
}
