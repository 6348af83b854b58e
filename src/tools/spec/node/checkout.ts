/**
 * A copy of the standard: a folder, or a revision of a git repository.
 *
 * @module
 */
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { lstatSync, readFileSync, readdirSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { UsageError, withFile } from '../../io/errors.js';
import { StandardError } from '../errors.js';
import { readProse } from '../prose.js';
import type { Passage } from '../prose.js';
import { readSpecTec } from '../spectec.js';
import type { Item } from '../spectec.js';

export interface Checkout {
  /** As the user named it. */
  readonly name: string;
  /** The commit whose files these are, where that is certain. */
  commit(): string | undefined;
  /** The texts of the files below `folder` whose names end so, by their paths below it. */
  read(folder: string, ending: string): Map<string, string>;
  /** Every file, by its path, with the id that git gives its content. */
  files(): Map<string, string>;
}

export const PROSE_FOLDER = 'document/core';
export const API_FOLDERS = ['document/js-api', 'document/web-api'];

const textOf = (bytes: Uint8Array): string => new TextDecoder().decode(bytes).replaceAll('\r\n', '\n');

function existingFolder(path: string): string {
  if (withFile('open', path, () => statSync(path)).isDirectory()) return realpathSync(path);
  throw new UsageError(`cannot open ${path}: it is not a folder`);
}

/**
 * Runs git on the repository at `folder` itself: not one around it, nor one that the environment names. Git may not
 * fetch what a partial clone lacks, since the repository's configuration says which programs do that.
 */
function git(folder: string, args: readonly string[], input = ''): { output?: Buffer; complaint: string } {
  const located = /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|OBJECT_DIRECTORY)$/;
  const inherited = Object.entries(process.env).filter(([name]) => !located.test(name));
  const env = {
    ...Object.fromEntries(inherited),
    GIT_CEILING_DIRECTORIES: dirname(folder),
    GIT_NO_LAZY_FETCH: '1',
    GIT_ALLOW_PROTOCOL: '',
  };
  const options = ['-C', folder, '--literal-pathspecs', '--no-optional-locks', '-c', 'core.fsmonitor=false'];
  const ran = spawnSync('git', [...options, ...args], { env, input, maxBuffer: 2 ** 30 });
  if (ran.status === 0) return { output: ran.stdout, complaint: '' };
  const complaint = ran.status === null ? `git did not run (${ran.error?.message})` : String(ran.stderr);
  return { complaint: /^\s*(?:fatal: )?(.*)/.exec(complaint)?.[1] ?? '' };
}

/** Git's answer of one line; nothing, if it refuses. */
const gitLine = (folder: string, ...args: string[]): string | undefined =>
  git(folder, args).output?.toString().trim();

/** It follows no link to a folder. */
const pathsBelow = (root: string, folder = ''): string[] =>
  readdirSync(join(root, folder), { withFileTypes: true })
    .filter(({ name }) => name !== '.git')
    .flatMap((entry) =>
      entry.isDirectory() ? pathsBelow(root, `${folder}${entry.name}/`) : folder + entry.name,
    );

/** The files of a folder: those that git does not ignore, or else all but git's own. */
function pathsIn(root: string): string[] {
  const listed = git(root, ['ls-files', '-z', '--cached', '--others', '--exclude-standard']).output;
  return listed === undefined ? pathsBelow(root) : listed.toString().split('\0').filter(Boolean);
}

/** Nothing, for what is no file or link. */
function blobId(path: string): string | undefined {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile() && !stats?.isSymbolicLink()) return undefined;
  const bytes = stats.isFile() ? readFileSync(path) : readlinkSync(path, 'buffer');
  return createHash('sha1').update(`blob ${bytes.length}\0`).update(bytes).digest('hex');
}

export function folderCheckout(path: string): Checkout {
  const root = existingFolder(path);
  /** What a checkout holds may be quoted in a public report, so it must not name the reviewer's own files. */
  function inside(file: string): string {
    const real = realpathSync(join(root, file));
    if (real.startsWith(join(root, sep))) return real;
    throw new UsageError(`${join(path, file)} is a link that leads out of ${path}`);
  }
  return {
    name: path,
    commit() {
      const edits = git(root, ['status', '--porcelain', '--', 'specification', PROSE_FOLDER]).output;
      return edits?.length === 0 ? gitLine(root, 'rev-parse', 'HEAD') : undefined;
    },
    read(folder, ending) {
      const base = join(root, folder);
      return withFile('read', join(path, folder), () => {
        if (!statSync(base, { throwIfNoEntry: false })?.isDirectory()) return new Map<string, string>();
        const files = pathsBelow(inside(folder)).filter(
          (file) => file.endsWith(ending) && statSync(inside(join(folder, file))).isFile(),
        );
        return new Map(files.map((file) => [file, textOf(readFileSync(join(base, file)))]));
      });
    },
    files: () =>
      withFile('read', path, () => {
        const ids = pathsIn(root).map((file) => [file, blobId(join(root, file))] as const);
        return new Map(ids.flatMap(([file, id]) => (id === undefined ? [] : [[file, id]])));
      }),
  };
}

interface Repository {
  readonly ask: (args: readonly string[], input?: string) => Buffer;
  /** The id of a revision's commit. */
  readonly commitOf: (revision: string) => string;
}

function openRepository(repository: string): Repository {
  const root = existingFolder(repository);
  function ask(args: readonly string[], input?: string): Buffer {
    const { output, complaint } = git(root, args, input);
    if (!output) throw new UsageError(`cannot read the repository ${repository}: ${complaint}`);
    return output;
  }
  function resolve(name: string, revision = name): string {
    const id = gitLine(root, 'rev-parse', '--quiet', '--verify', '--end-of-options', name);
    if (id !== undefined && /^[0-9a-f]+$/.test(id)) return id;
    throw new UsageError(`${repository} has no commit ${revision}`);
  }
  ask(['rev-parse', '--git-dir']);
  return { ask, commitOf: (revision) => resolve(`${resolve(revision)}^{commit}`, revision) };
}

function revisionCheckout(repository: string, revision: string): Checkout {
  const { ask, commitOf } = openRepository(repository);
  // From here on git sees only object ids, and a path after `--`.
  const commit = commitOf(revision);
  return {
    name: revision,
    commit: () => commit,
    files() {
      const rows = ask(['ls-tree', '-r', '-z', commit])
        .toString()
        .matchAll(/\d+ blob (\w+)\t([^\0]*)/g);
      return new Map([...rows].map(([, id = '', path = '']) => [path, id]));
    },
    read(folder, ending) {
      const listing = ask(['ls-tree', '-r', '-z', commit, '--', `${folder}/`]).toString();
      const blobs = listing.split('\0').flatMap((row) => {
        const [, id, path] = /^100\d+ blob (\w+)\t(.*)$/s.exec(row) ?? [];
        return id !== undefined && path?.endsWith(ending) ? [{ id, path }] : [];
      });
      const contents = ask(['cat-file', '--batch'], blobs.map(({ id }) => `${id}\n`).join(''));
      const files = new Map<string, string>();
      let next = 0;
      for (const { path } of blobs) {
        const start = contents.indexOf('\n', next) + 1;
        const size = /blob (\d+)\n$/.exec(contents.toString('latin1', next, start))?.[1];
        if (size === undefined)
          throw new UsageError(
            `${repository} lacks the content of ${revision}:${path}; is the clone partial?`,
          );
        files.set(path.slice(folder.length + 1), textOf(contents.subarray(start, start + Number(size))));
        next = start + Number(size) + 1;
      }
      return files;
    },
  };
}

/** A folder, or a revision if a repository is given. */
export const openCheckout = (name: string, repository: string | undefined): Checkout =>
  repository === undefined ? folderCheckout(name) : revisionCheckout(repository, name);

/** The two ends of `A..B`, or of `A...B`, which starts from their merge base. As in git, an end that is left out is `HEAD`. */
export function openRange(range: string, repository: string): [Checkout, Checkout] {
  const [, left, dots, right] = /^(.*?)(\.{2,3})(.*)$/s.exec(range) ?? [];
  if (dots === undefined || /^\.?\.?\/|\/\.\.(\/|$)/.test(range))
    throw new UsageError(`${range} is no range: give two copies of the standard, or A...B for revisions`);
  const [from, to] = [left || 'HEAD', right || 'HEAD'];
  const after = revisionCheckout(repository, to);
  if (dots === '..') return [revisionCheckout(repository, from), after];
  const ids = [from, to].map(openRepository(repository).commitOf);
  const base = gitLine(existingFolder(repository), 'merge-base', ...ids);
  if (!base)
    throw new UsageError(`${from} and ${to} have no common ancestor in ${repository}; is the clone shallow?`);
  return [revisionCheckout(repository, base), after];
}

/** That commit, if the folder is a repository that has it. */
export const commitIn = (folder: string, commit: string): Checkout | undefined =>
  git(existingFolder(folder), ['cat-file', '-e', commit]).output && revisionCheckout(folder, commit);

/** The items of `specification/SOURCE`, with paths from the checkout's root. None if it is not there. */
export function itemsOf(checkout: Checkout, source: string): Item[] {
  const folder = `specification/${source}`;
  const files = [...checkout.read(folder, '.spectec')];
  try {
    return readSpecTec(new Map(files.map(([file, text]) => [`${folder}/${file}`, text])));
  } catch (error) {
    throw error instanceof StandardError ? new StandardError(`${checkout.name}: ${error.message}`) : error;
  }
}

/** As {@link itemsOf}, for a command that is of no use without them. */
export function requiredItemsOf(checkout: Checkout, source: string): Item[] {
  const items = itemsOf(checkout, source);
  if (items.length > 0) return items;
  throw new UsageError(`${checkout.name} has no SpecTec source in specification/${source}`);
}

export const passagesOf = (checkout: Checkout): Passage[] => readProse(checkout.read(PROSE_FOLDER, '.rst'));
