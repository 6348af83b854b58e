/**
 * What a shared link holds, and how it is written: `#v1:` and then JSON, deflated, in base64url. It stands in
 * the fragment, which a browser sends to no server. Links are kept for ever: a version may gain optional
 * fields, any other change to the JSON is a new version, and the old ones stay readable.
 *
 * To link to the page from elsewhere, append {@link linkTo}'s answer to the address of its `index.html`.
 *
 * @module
 */
import { P, isMatching } from 'ts-pattern';
import { VdashError } from '../../syntax/errors.js';

export interface Draft {
  /** The name by which later modules import from it. */
  readonly name: string;
  /** A module in the text format, or a .wast script, which must then be the only draft. */
  readonly text: string;
  /** A module in the binary format, in base64. If it is there, it is the module, and `text` is empty. */
  readonly binary?: string | undefined;
  /** Line numbers, from 1. */
  readonly breakpoints: readonly number[];
  /** Of a large binary, which is shown a function at a time: the index of the function whose lines those are. */
  readonly breakpointsIn?: number | undefined;
}

export interface Call {
  /** An export of the last module; `null` stands for its instantiation. */
  readonly name: string | null;
  readonly args: readonly string[];
}

export const panels = ['run', 'derivation', 'bytes', 'rules'] as const;

export interface PageState {
  /** In the order in which they are linked. */
  readonly modules: readonly Draft[];
  /** Which of them the editor shows. */
  readonly shown: number;
  /** The name of a shipped amendment, or of a change in the checkout that the page was given. */
  readonly amendment: string | null;
  /** Whether an invalid module is run all the same. */
  readonly unchecked: boolean;
  readonly call: Call;
  /** How many steps of the call have been taken. */
  readonly step: number;
  readonly panel: (typeof panels)[number];
  /** The name that the rule index explains. */
  readonly rule: string | null;
  /**
   * Where the panel opens, by the name of a rule, a family (`Step_pure/br_if`) or a judgment. `run` goes to just after the
   * first step by that rule, whatever `step` says. `derivation` goes to the first node of that rule, or to one that fails if
   * there is one; the matching of imports counts too. `bytes` goes to the first range that a grammar of this name read.
   */
  readonly seek?: string | undefined;
  /**
   * Which command of a script is shown, from 0; `step` counts within it, and `call` is not used. Without it, the first
   * command in which `seek` fails or is found, or else the first assertion or action.
   */
  readonly command?: number | undefined;
  /** Whether imports that nothing supplies are given stubs. */
  readonly stubs?: boolean | undefined;
  /** The names of the proposals that are enabled. */
  readonly enable?: readonly string[] | undefined;
}

/** A new page with these drafts. It shows the last, and is about to instantiate it. */
export const stateWith = (modules: readonly Draft[]): PageState => ({
  modules,
  shown: modules.length - 1,
  amendment: null,
  unchecked: false,
  call: { name: null, args: [] },
  step: 0,
  panel: 'run',
  rule: null,
});

export class LinkError extends VdashError {
  override readonly name = 'LinkError';
  readonly kind = 'link';
}

/** The most bytes of JSON in a link. A short link could otherwise inflate to gigabytes. */
const MOST_BYTES = 2 ** 22;

const count = P.number.int().between(0, Number.MAX_SAFE_INTEGER);
const nameOrNull = P.union(P.string, null);

const isVersion1 = isMatching({
  modules: P.array({
    name: P.string,
    text: P.string,
    binary: P.string.optional(),
    breakpoints: P.array(count),
    breakpointsIn: count.optional(),
  }),
  shown: count,
  amendment: nameOrNull,
  unchecked: P.boolean,
  call: { name: nameOrNull, args: P.array(P.string) },
  step: count,
  panel: P.union(...panels),
  rule: nameOrNull,
  seek: P.string.optional(),
  command: count.optional(),
  stubs: P.boolean.optional(),
  enable: P.array(P.string).optional(),
});

async function pass(bytes: Uint8Array<ArrayBuffer>, through: GenericTransformStream): Promise<string> {
  const reader = new Blob([bytes]).stream().pipeThrough<Uint8Array>(through).getReader();
  let latin1 = '';
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    for (const byte of chunk.value) latin1 += String.fromCharCode(byte);
    if (latin1.length > MOST_BYTES) throw new LinkError('the link holds more than a link may');
  }
  return latin1;
}

const bytesOf = (latin1: string) => Uint8Array.from(latin1, (character) => character.charCodeAt(0));

/** The fragment for a state, with its `#`; nothing if the state is too large for a link. */
export async function writeLink(state: PageState): Promise<string | undefined> {
  if (state.modules.some(({ text, binary = text }) => binary.length > MOST_BYTES / 2)) return undefined;
  const json = new TextEncoder().encode(JSON.stringify(state));
  if (json.length > MOST_BYTES / 2) return undefined;
  const base64 = btoa(await pass(json, new CompressionStream('deflate')));
  return `#v1:${base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

/**
 * The fragment that opens one module or script. What `view` leaves out is as in a new page.
 *
 * @example
 * ```ts
 * await linkTo(text, { call: { name: 'fac', args: ['3'] }, step: 4 });
 * await linkTo(text, { call: { name: 'fac', args: ['3'] }, seek: 'Step_pure/if-true' });
 * await linkTo(text, { panel: 'derivation', seek: 'Instr_ok/if' });
 * ```
 * @throws {@link LinkError} if the text is too large for a link.
 */
export async function linkTo(text: string, view: Partial<PageState> = {}): Promise<string> {
  const fragment = await writeLink({ ...stateWith([{ name: 'example', text, breakpoints: [] }]), ...view });
  if (fragment === undefined) throw new LinkError('the text is too large for a link');
  return fragment;
}

async function inflate(payload: string): Promise<unknown> {
  try {
    const deflated = bytesOf(atob(payload.replaceAll('-', '+').replaceAll('_', '/')));
    const json = bytesOf(await pass(deflated, new DecompressionStream('deflate')));
    return JSON.parse(new TextDecoder().decode(json));
  } catch (error) {
    if (error instanceof LinkError) throw error;
    throw new LinkError('the link is damaged; it may have been cut short when it was copied');
  }
}

/** @throws {@link LinkError} if the fragment is not a whole link of a known version. */
export async function readLink(fragment: string): Promise<PageState> {
  const [, version, payload = ''] = /^#v(\d{1,9}):(.*)$/s.exec(fragment) ?? [];
  if (version === undefined) throw new LinkError('the link is not one that the companion made');
  if (version !== '1')
    throw new LinkError(`the link has format version ${version}, and this companion reads version 1`);
  const state = await inflate(payload);
  if (!isVersion1(state) || state.shown >= state.modules.length)
    throw new LinkError('the link does not hold a state of the companion');
  return state;
}
