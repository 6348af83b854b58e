/**
 * What `vdash reduce` is to do: from its file and its options to something to shrink, a test, and a way to write it.
 *
 * @module
 */
import { basename } from 'node:path';
import { decode } from '../../binary/decode.js';
import { encode } from '../../binary/encode.js';
import { parseAnnotated } from '../../embedding/text.js';
import type { RuleBook } from '../../execution/book.js';
import { emptyModule } from '../../syntax/modules.js';
import type { Module } from '../../syntax/modules.js';
import { print } from '../../text/print.js';
import { rulesOf } from '../bridge/node/rules.js';
import type { AmendOptions } from '../bridge/node/rules.js';
import { programOfModule } from '../fuzz/corpus/program.js';
import { keepBytes } from '../fuzz/engines/target.js';
import type { Program } from '../generator/program.js';
import { InputError, UsageError } from '../io/errors.js';
import { printable, stderr, stdout } from '../io/output.js';
import { flawOf, moduleSubject } from '../reduce/modules.js';
import { Against } from '../reduce/node/against.js';
import { Check } from '../reduce/node/check.js';
import { programOfScript } from '../reduce/programs.js';
import type { Subject } from '../reduce/reduction.js';
import { scriptSubject } from '../reduce/scripts.js';
import { parseScript } from '../script/parse.js';
import { printScript } from '../script/print.js';
import type { Script } from '../script/syntax.js';
import { about } from './diagnostics.js';
import type { BinarySource, TextSource } from './diagnostics.js';
import { readSource } from './input.js';

export interface JobOptions extends Pick<AmendOptions, 'enable'> {
  readonly against?: string;
  readonly check?: string;
  readonly match?: string;
  readonly output: string;
  /** In seconds. */
  readonly timeout?: number;
  readonly seed: number;
}

export type Content = string | Uint8Array;

/** A file that has been read. */
interface Input<T> {
  readonly subject: Subject<T>;
  /** Its bytes. */
  readonly size: number;
  /** It, as the output holds it until there is something smaller. */
  readonly start: Content;
  /** A candidate as the output holds it. */
  render(candidate: T): Content;
}

interface Test<T> {
  /** What has to stay, in words. */
  readonly failure: string;
  /** How many checks it took to find that out. */
  readonly checks: number;
  stillFails(candidate: T): Promise<boolean>;
}

export type Job<T> = Input<T> & Test<T>;

type Work = <T>(job: Job<T>) => Promise<void>;

/** A file as a command is given it. */
interface Spelling<T> {
  readonly name: string;
  readonly original: Content;
  readonly empty: Content;
  spell(candidate: T): Content;
}

async function withCheck<T>(
  input: Input<T>,
  file: Spelling<T>,
  command: string,
  options: JobOptions,
  work: Work,
): Promise<void> {
  const check = new Check(command, file.name, {
    match: options.match,
    timeout: options.timeout && 1000 * options.timeout,
  });
  try {
    await check.learn(file.original, file.empty);
    const stillFails = (candidate: T): Promise<boolean> => check.stillFails(file.spell(candidate));
    const isRespelt =
      Buffer.compare(Buffer.from(file.spell(input.subject.original)), Buffer.from(file.original)) !== 0;
    if (isRespelt && !(await stillFails(input.subject.original)))
      throw new InputError('the input no longer fails once vdash has read it and written it again', [
        'either the check does not always end in the same way, or it depends on how the file is encoded or laid out',
      ]);
    await work({ ...input, failure: check.failure, checks: isRespelt ? 3 : 2, stillFails });
  } finally {
    check.close();
  }
}

async function withTarget<T>(
  input: Input<T>,
  programOf: (candidate: T) => Program,
  [name, rules]: readonly [string, RuleBook],
  { timeout = 10 }: JobOptions,
  work: Work,
): Promise<void> {
  const against = await Against.open(name, 1000 * timeout, rules);
  try {
    await against.learn(programOf(input.subject.original));
    await work({
      ...input,
      failure: against.failure,
      checks: 1,
      stillFails: (candidate) => against.stillFails(programOf(candidate)),
    });
  } finally {
    against.close();
  }
}

const asText = (module: Module): string => print(module, { compact: true });

const note = (text: string): void => stderr.line(printable(`note: ${text}`));

/** The commands of a text, unless it is just one module. */
function scriptIn(text: string): Script | undefined {
  const script = parseScript(text);
  const [first, second] = script;
  const isModule = first?.kind === 'module' && first.source.form === 'text' && !first.definition;
  if (first === undefined || (second === undefined && (isModule || first.kind === 'unreadable')))
    return undefined;
  for (const command of script) if (command.kind === 'unreadable') throw command.error;
  return script;
}

const nameFor = ({ name }: TextSource | BinarySource, extension: string): string =>
  name === '<stdin>' ? `input.${extension}` : basename(name);

async function withScript(
  source: TextSource,
  script: Script,
  rules: RuleBook,
  options: JobOptions,
  work: Work,
): Promise<void> {
  const { output, check = '', against } = options;
  if (/\.wasm$/i.test(output))
    throw new UsageError(
      `${source.name} is a script, which cannot be written as the binary module ${output}`,
    );
  const subject = scriptSubject(script, rules);
  const { length } = subject.failing;
  if (length > 0)
    note(
      `the script fails on vdash too, in ${length} of its commands; any of them that stays will fail in the same way`,
    );
  const input = { subject, size: Buffer.byteLength(source.text), start: source.text, render: printScript };
  const file = {
    name: nameFor(source, 'wast'),
    original: source.text,
    empty: '(module)\n',
    spell: printScript,
  };
  if (against === undefined) return withCheck(input, file, check, options, work);
  // A command that reads scripts is given this one as it is, since the fault may lie in the reading.
  if (against.startsWith('wast:') && length === 0)
    return withCheck(input, { ...file, name: 'script.wast' }, against.slice('wast:'.length), options, work);
  return withTarget(input, (each) => programOfScript(each, rules), [against, rules], options, work);
}

async function withModule(
  source: TextSource | BinarySource,
  rules: RuleBook,
  options: JobOptions,
  work: Work,
): Promise<void> {
  const { output, check = '', against, seed } = options;
  const { text } = source;
  const isBinary = /\.wasm$/i.test(output) || (text === undefined && !/\.was?t$/i.test(output));
  if (isBinary && output === '-' && stdout.isTerminal)
    throw new UsageError('a binary module is not written to a terminal', ['name a file with -o']);
  const module = about(source, () =>
    text === undefined ? decode(source.bytes, rules) : parseAnnotated(text, rules),
  );
  const flaw = about(source, () => flawOf(module, rules));
  if (flaw !== undefined) note(`the module is invalid, and will stay invalid in the same way: ${flaw}`);
  const [original, spell, render] = [
    text ?? source.bytes,
    text === undefined ? encode : asText,
    isBinary ? encode : asText,
  ];
  const start = spell === render ? original : render(module);
  const input = {
    subject: moduleSubject(module, rules, flaw),
    size: Buffer.byteLength(original),
    start,
    render,
  };
  const name = nameFor(source, text === undefined ? 'wasm' : 'wat');
  if (against === undefined)
    return withCheck(input, { name, original, empty: spell(emptyModule()), spell }, check, options, work);
  if (text === undefined) keepBytes(module, source.bytes);
  return withTarget(input, (each) => programOfModule(each, { rules, seed }), [against, rules], options, work);
}

/** Reads the file, makes sure that it fails, and does `work` while the test is at hand. */
export async function withJob(path: string, options: JobOptions, work: Work): Promise<void> {
  const rules = await rulesOf({ enable: options.enable });
  const source = readSource(path);
  if ((source.text ?? source.bytes).length > 1_000_000)
    note(`reading ${source.name}; the first checks of a large file are slow, and the later ones quick`);
  if (source.text === undefined) return withModule(source, rules, options, work);
  const script = about(source, () => scriptIn(source.text));
  return script ? withScript(source, script, rules, options, work) : withModule(source, rules, options, work);
}
