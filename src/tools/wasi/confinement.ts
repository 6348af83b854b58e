/**
 * Keeps a program's paths inside a folder. A path is walked one name at a time, and each symbolic link is
 * read here and never followed by the system.
 *
 * @module
 */
import { lstatSync, readlinkSync } from 'node:fs';
import { isAbsolute, join, sep } from 'node:path';
import { refuse } from './errors.js';

const mostLinks = 40;

function namesOf(path: string): string[] {
  if (path === '') refuse('ENOENT');
  if (isAbsolute(path) || path.startsWith('/')) refuse('ENOTCAPABLE');
  // To Windows these would be a second separator, a drive or a stream.
  if (path.includes('\0') || (sep !== '/' && /[\\:]/.test(path))) refuse('EINVAL');
  return path.split('/').filter((name) => name !== '');
}

/**
 * The names that lead from `root` to what `path` means in the folder at `from`. No folder among them is a
 * link, and with `follow` nor is the last name. The last need not exist.
 *
 * The folder at `from` is walked to again, because the program may since have put a link in its place.
 */
export function resolveIn(root: string, from: readonly string[], path: string, follow: boolean): string[] {
  const pending = [...from, ...namesOf(path)].reverse();
  const walked: string[] = [];
  let wantsFolder = path.endsWith('/');
  let links = 0;
  for (let name = pending.pop(); name !== undefined; name = pending.pop()) {
    if (name === '.') continue;
    if (name === '..') {
      if (walked.pop() === undefined) refuse('ENOTCAPABLE');
      continue;
    }
    const here = join(root, ...walked, name);
    const [stats, isLast] = [lstatSync(here, { throwIfNoEntry: false }), pending.length === 0];
    if (stats?.isSymbolicLink() && (follow || wantsFolder || !isLast)) {
      if (++links > mostLinks) refuse('ELOOP');
      const target = readlinkSync(here);
      wantsFolder ||= isLast && target.endsWith('/');
      pending.push(...namesOf(target).reverse());
      continue;
    }
    if (stats === undefined && !isLast) refuse('ENOENT');
    if (stats?.isDirectory() === false && (wantsFolder || !isLast)) refuse('ENOTDIR');
    walked.push(name);
  }
  return walked;
}
