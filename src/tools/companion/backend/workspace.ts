/**
 * The page's modules or its script, read once for each change.
 *
 * @module
 */
import { decode } from '../../../binary/decode.js';
import { parseAnnotated } from '../../../embedding/text.js';
import { waiveValidation } from '../../../embedding/validity.js';
import type { RuleBook } from '../../../execution/book.js';
import { UsageError } from '../../../execution/errors.js';
import { VdashError } from '../../../syntax/errors.js';
import { textSourceMap } from '../../../text/parse.js';
import { fromBase64 } from '../../io/base64.js';
import { bytesOf, readModule, spanInScript } from '../../script/modules.js';
import type { Script } from '../../script/syntax.js';
import type { Focus, Problem, Project } from '../protocol.js';
import { outlineOf, scriptIn, scriptSourceMap } from '../scripts.js';
import type { Outlined } from '../scripts.js';
import { listingsOf, oneListing } from './listing.js';
import { Unit, attempt, problemOf } from './unit.js';
import type { Origin, Refusal } from './unit.js';

/** A module that could not be read. */
export interface Unread {
  readonly origin: Origin;
  readonly error: Refusal;
  readonly problem: Problem;
}

export type Read = Unit | Unread;

function readDraft({ name, text, binary }: Project['modules'][number], draft: number, rules: RuleBook): Read {
  const bytes = binary === undefined ? undefined : fromBase64(binary);
  const origin = { name, draft, bytes };
  const read = attempt(() => {
    if (binary === undefined)
      return new Unit(
        origin,
        parseAnnotated(text, rules),
        oneListing(text, textSourceMap(text, rules)),
        rules,
      );
    if (bytes === undefined) throw new UsageError('the bytes in the link are not in base64');
    const module = decode(bytes, rules);
    return new Unit(origin, module, listingsOf(module, bytes, rules), rules);
  });
  if (!(read instanceof VdashError)) return read;
  const problem = problemOf(read, bytes ? undefined : read.span && { ...read.span, module: draft });
  if (!bytes || !read.span) return { origin, error: read, problem };
  return {
    origin,
    error: read,
    problem: {
      ...problem,
      message: `at 0x${read.span.start.toString(16)}: ${problem.message}`,
      isInBytes: true,
    },
  };
}

export class Workspace {
  readonly project: Project;
  readonly rules: RuleBook;
  /** The commands, if the only draft is a script. */
  readonly script: readonly Outlined[] | undefined;
  /** The same as they are nested, to be run. */
  readonly commands: Script;
  /** The modules, if it is not. */
  readonly drafts: readonly Read[];
  readonly #inScript = new Map<Outlined['about'], Read>();

  constructor(project: Project, rules: RuleBook) {
    const { modules, unchecked } = project;
    const script = modules.length === 1 ? scriptIn(modules[0]!.text) : undefined;
    this.project = project;
    this.rules = rules;
    this.script = script && outlineOf(script);
    this.commands = script ?? [];
    this.drafts = script ? [] : modules.map((draft, i) => readDraft(draft, i, rules));
    for (const read of this.drafts) if (unchecked && read instanceof Unit) waiveValidation(read.module);
  }

  /** The module that a command of the script is about. */
  moduleOf({ about }: Outlined): Read | undefined {
    if (about === undefined || this.#inScript.has(about)) return this.#inScript.get(about);
    const { module, written } = about;
    const { rules } = this;
    const origin = {
      name: module.name === undefined ? 'the module' : `$${module.name}`,
      draft: 0,
      bytes: bytesOf(module),
    };
    const listings = oneListing(this.project.modules[0]!.text, scriptSourceMap(about, rules));
    let read: Read | Refusal = attempt(() => new Unit(origin, readModule(module, rules), listings, rules));
    if (read instanceof VdashError) {
      const span = spanInScript(module, read, rules) ?? written.span;
      read = {
        origin,
        error: read,
        problem: { ...problemOf(read, span && { ...span, module: 0 }), isInBytes: !!origin.bytes },
      };
    }
    this.#inScript.set(about, read);
    return read;
  }

  at({ shown, command = 0 }: Focus): Read | undefined {
    const outlined = this.script?.[command];
    return outlined ? this.moduleOf(outlined) : this.drafts[shown];
  }

  /** The module whose text has an offset. */
  around(shown: number, offset: number): Read | undefined {
    const command = this.script?.findLastIndex(
      ({ command: { span } }) => span !== undefined && span.start <= offset,
    );
    return this.at({ shown, command });
  }
}
