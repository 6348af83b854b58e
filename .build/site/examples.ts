/** The generated data behind the rules of the book. `npm run book:data` writes it. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../entries.js';

export interface Example {
  /** The rules whose example it is. */
  readonly rules: readonly string[];
  /** For one of them that vdash applies without naming it: the rule at which it is at work. */
  readonly through?: Readonly<Record<string, string>>;
  /** It passes. */
  readonly script: string;
}

export interface Examples {
  readonly format: 1;
  readonly examples: readonly Example[];
  /** Why no script can reach a rule. One that can never apply says why in its doc comment. */
  readonly unreachable: Readonly<Record<string, string>>;
}

export const readExamples = (): Examples =>
  JSON.parse(readFileSync(join(root, 'spec/examples.json'), 'utf8'));
