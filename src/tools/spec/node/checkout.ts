/**
 * A copy of the standard: a folder, or a revision of a git repository.
 *
 * @module
 */
import { spawnSync } from 'node:child_process';
import { readFileSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { UsageError, withFile } from '../../cli/errors.js';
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
}

const PROSE_FOLDER = 'document/core';

const textOf = (bytes: Uint8Array): string => new TextDecoder().decode(bytes).replaceAll('\r\n', '\n');

function existingFolder(path: string): string {
  if (withFile('open', path, () => statSync(path)).isDirectory()) return realpathSync(path);
  throw new UsageError(`cannot open ${path}: it is not a folder`);
}

/** Runs git on the repository at `folder` itself: not one around it, nor one that the environment names. */
function git(folder: string, args: readonly string[], input = ''): { output?: Buffer; complaint: string } {
  const located = /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|OBJECT_DIRECTORY)$/;
  const inherited = Object.entries(process.env).filter(([name]) => !located.test(name));
  const env = { ...Object.fromEntries(inherited), GIT_CEILING_DIRECTORIES: dirname(folder) };
  const options = ['--literal-pathspecs', '--no-optional-locks', '-c', 'core.fsmonitor=false'];
  const ran = spawnSync('git', [...options, ...args], { cwd: folder, env, input, maxBuffer: 2 ** 30 });
  if (ran.status === 0) return { output: ran.stdout, complaint: '' };
  const complaint = ran.status === null ? `git did not run (${ran.error?.message})` : String(ran.stderr);
  return {
    complaint:
      complaint
        .trim()
        .replace(/^fatal: /, '')
        .split('\n')[0] ?? '',
  };
}

export function folderCheckout(path: string): Checkout {
  const root = existingFolder(path);
  return {
    name: path,
    commit() {
      const edits = git(root, ['status', '--porcelain', '--', 'specification', PROSE_FOLDER]).output;
      return edits?.length === 0 ? git(root, ['rev-parse', 'HEAD']).output?.toString().trim() : undefined;
    },
    read(folder, ending) {
      const base = join(root, folder);
      return withFile('read', join(path, folder), () => {
        if (!statSync(base, { throwIfNoEntry: false })?.isDirectory()) return new Map<string, string>();
        const files = readdirSync(base, { recursive: true, encoding: 'utf8' }).filter(
          (file) => file.endsWith(ending) && statSync(join(base, file)).isFile(),
        );
        return new Map(
          files.map((file) => [file.replaceAll(sep, '/'), textOf(readFileSync(join(base, file)))]),
        );
      });
    },
  };
}

function revisionCheckout(repository: string, revision: string): Checkout {
  const root = existingFolder(repository);
  function ask(args: readonly string[], input?: string): Buffer {
    const { output, complaint } = git(root, args, input);
    if (!output) throw new UsageError(`cannot read the repository ${repository}: ${complaint}`);
    return output;
  }
  function resolve(name: string): string {
    const id = git(root, ['rev-parse', '--quiet', '--verify', '--end-of-options', name])
      .output?.toString()
      .trim();
    if (id !== undefined && /^[0-9a-f]+$/.test(id)) return id;
    throw new UsageError(`${repository} has no commit ${revision}`);
  }
  ask(['rev-parse', '--git-dir']);
  // From here on git sees only object ids, and a path after `--`.
  const commit = resolve(`${resolve(revision)}^{commit}`);
  return {
    name: revision,
    commit: () => commit,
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
          throw new UsageError(`${repository} lacks the content of ${revision}:${path}`);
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
