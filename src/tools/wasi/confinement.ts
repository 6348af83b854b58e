/**
 * Keeps a program's paths inside a folder. A path is walked one name at a time, and each symbolic link is
 * read here and never followed by the system.
 *
 * @module
 */
import { isUtf8 } from 'node:buffer';
import { lstatSync, readlinkSync, realpathSync } from 'node:fs';
import type { BigIntStats } from 'node:fs';
import { isAbsolute, join, sep } from 'node:path';
import { refuse } from './errors.js';

/** Text with one character for each byte. A path is held so from end to end, and no decoder can change it. */
export type ByteString = string;

export const isWindows = process.platform === 'win32';

/** As on Linux. */
const mostLinks = 40;

/** What Windows takes for a separator, a drive, a stream, a wildcard, a device or another name. */
const specialOnWindows = /[\\:*?"<>|]|[. ]$|^(con|prn|aux|nul|com\d|lpt\d|conin\$|conout\$) *(\.|$)/i;

/** A path as Node takes it. Names on Windows are text, and bytes that are none would become U+FFFD. */
export function onHost(path: ByteString): Buffer | string {
  const bytes = Buffer.from(path, 'latin1');
  if (!isWindows) return bytes;
  return isUtf8(bytes) ? bytes.toString() : refuse('EILSEQ');
}

/** Of a link itself. Nothing, if there is no such file. */
export const statsAt = (path: ByteString): BigIntStats | undefined =>
  lstatSync(onHost(path), { bigint: true, throwIfNoEntry: false });

/** The one spelling of a path, where a file system ignores case. */
export const canonical = (path: ByteString): ByteString => realpathSync.native(onHost(path), 'latin1');

export const targetOf = (link: ByteString): ByteString =>
  readlinkSync(onHost(link), 'latin1').replaceAll(sep, '/');

export const isDots = (name: string): boolean => name === '.' || name === '..';

/** Refuses an absolute path. */
export function namesOf(path: ByteString): ByteString[] {
  if (path === '') refuse('ENOENT');
  if (isAbsolute(path)) refuse('ENOTCAPABLE');
  const names = path.split('/').filter((name) => name !== '');
  const isSpecial = (name: string) =>
    name.includes('\0') || (isWindows && !isDots(name) && specialOnWindows.test(name));
  return names.some(isSpecial) ? refuse('EINVAL') : names;
}

/** Where a path leads. */
export interface Place {
  /** The host's path. Only its last name can be a link. */
  readonly path: ByteString;
  /** Nothing, if no file is there yet. */
  readonly stats: BigIntStats | undefined;
  /** The last name that was walked, which may be `.` or `..`. */
  readonly name: ByteString;
  /** Whether a slash came after that. What follows from it differs from call to call. */
  readonly slash: boolean;
}

/** Whether to follow a link in the last place, given whether a slash comes after it. */
export type Following = (slash: boolean) => boolean;

/** What `path` means in `folder`. It may not leave the folder, not even to come back. */
export function walk(folder: ByteString, path: ByteString, follows: Following): Place {
  const pending = namesOf(path).reverse();
  const walked: ByteString[] = [];
  let slash = path.endsWith('/');
  for (let links = 0; ;) {
    const name = pending.pop()!;
    const isLast = pending.length === 0;
    if (name === '..' && walked.pop() === undefined) refuse('ENOTCAPABLE');
    if (!isDots(name)) walked.push(name);
    const here = join(folder, ...walked);
    const stats = statsAt(here);
    if (stats?.isSymbolicLink() && (!isLast || follows(slash))) {
      if (++links > mostLinks) refuse('ELOOP');
      const target = targetOf(here);
      slash ||= isLast && target.endsWith('/');
      walked.pop();
      pending.push(...namesOf(target).reverse());
    } else if (isLast) return { path: here, stats, name, slash };
    else if (!stats?.isDirectory()) refuse(stats === undefined ? 'ENOENT' : 'ENOTDIR');
  }
}
