/**
 * Finds what a request names, or refuses it.
 *
 * @module
 */
import type { core } from 'zod';
import { decode } from '../../binary/decode.js';
import { kindNames } from '../../embedding/arguments.js';
import { instanceExport } from '../../embedding/instances.js';
import { adopt } from '../../embedding/sealing.js';
import type { RuleBook } from '../../execution/book.js';
import { UsageError } from '../../execution/errors.js';
import type { ExternAddr, ModuleInst } from '../../execution/runtime.js';
import type { Module } from '../../syntax/modules.js';
import { parse } from '../../text/parse.js';
import { fromBase64 } from '../io/base64.js';
import { Refusal, request, version } from './protocol.js';
import type { Given, Request } from './protocol.js';

/** Runs `action`. If the embedding finds fault with what it is given, that is the request's fault. */
export function refusing<T>(code: Refusal['code'], action: () => T): T {
  try {
    return action();
  } catch (thrown) {
    throw thrown instanceof UsageError ? new Refusal(code, thrown.message) : thrown;
  }
}

export const fieldOf = (given: unknown, name: string): unknown =>
  typeof given === 'object' && given !== null ? Reflect.get(given, name) : undefined;

/** Of the ways to read something, the one that got furthest says best what is wrong with it. */
function problemsOf(issues: readonly core.$ZodIssue[], at: readonly PropertyKey[] = []): core.$ZodIssue[] {
  return issues.flatMap((issue) => {
    const path = [...at, ...issue.path];
    if (issue.code !== 'invalid_union' || issue.errors.length === 0) return { ...issue, path };
    const reach = (problems: core.$ZodIssue[]): number => {
      if (problems.some((each) => each.path.length === path.length && each.code.startsWith('invalid_')))
        return 0;
      return problems.some((each) => each.path.length === path.length + 1 && each.path.at(-1) === 'type')
        ? 1
        : 2;
    };
    const ways = issue.errors.map((errors) => problemsOf(errors, path));
    return ways.reduce((best, way) => (reach(way) > reach(best) ? way : best));
  });
}

/** The first few things that are wrong with `what`. */
export const showIssues = (issues: readonly core.$ZodIssue[], what: string): string =>
  problemsOf(issues)
    .slice(0, 3)
    .map(({ path, message }) => `${path.join('.') || what}: ${message}`)
    .join('; ');

export function readRequest(given: unknown): Given<Request> {
  if ((fieldOf(given, 'version') ?? version) !== version)
    throw new Refusal('unsupported-version', `this oracle speaks version ${version} of the protocol only`);
  const { data, error } = request.safeParse(given);
  if (data === undefined) throw new Refusal('bad-request', showIssues(error.issues, 'request'));
  return withoutNulls(data);
}

/** Changes a request, or a call in one, in place. */
export function withoutNulls<T extends object>(data: T): Given<T> {
  for (const field in data) if (Reflect.get(data, field) === null) Reflect.set(data, field, undefined);
  return data as Given<T>; // Its nulls have just gone.
}

/** Refuses a request that holds no module. Whether that is well formed shows when it is read. */
export function moduleReader({ wasm, wat }: { wasm?: string; wat?: string }, rules: RuleBook): () => Module {
  if (wat !== undefined && wasm === undefined) return () => adopt(parse(wat, undefined, rules));
  if (wasm === undefined || wat !== undefined)
    throw new Refusal('bad-request', 'give either "wasm" or "wat"');
  const bytes = fromBase64(wasm);
  if (bytes === undefined) throw new Refusal('bad-request', 'wasm: expected base64');
  return () => adopt(decode(bytes, rules));
}

/** What an instance exports under a name, or has at an index. */
export function findTarget<K extends Exclude<ExternAddr['kind'], 'tag'>>(
  module: ModuleInst,
  kind: K,
  { export: name, index }: { export?: string; index?: number },
): Extract<ExternAddr, { kind: K }> {
  if (name !== undefined && index === undefined)
    return refusing('unknown-export', () => instanceExport(module, name, kind));
  if (index === undefined || name !== undefined)
    throw new Refusal('bad-request', 'give either "export" or "index"');
  const space: readonly ExternAddr[] = module[`${kind}s`];
  // The index space holds only that kind.
  if (index < space.length) return space[index] as Extract<ExternAddr, { kind: K }>;
  throw new Refusal(
    'out-of-range',
    `there is no ${kindNames[kind]} ${index}: the instance has ${space.length}`,
  );
}

/** The start and the end of the part of `size` cells that a request asks for; by default all. */
export function findRange(
  { offset = 0, length }: { offset?: number; length?: number },
  size: number,
  limit: number,
): [number, number] {
  const end = length === undefined ? Math.max(offset, size) : offset + length;
  if (end > size) throw new Refusal('out-of-range', `the range ends at ${end}, but there are only ${size}`);
  if (end - offset > limit)
    throw new Refusal('too-large', `a reply holds at most ${limit}; give an offset and a length`);
  return [offset, end];
}
