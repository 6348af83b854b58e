/**
 * What every descriptor has, and the table that numbers them.
 *
 * @module
 */
import type { BigIntStats } from 'node:fs';
import { refuse } from './errors.js';
import { rightsOf } from './rights.js';
import type { Right, Rights } from './rights.js';

export const fdflags = { append: 1, dsync: 2, nonblock: 4, rsync: 8, sync: 16 } as const;

export const checkedFlags = (flags: number): number => (flags < 32 ? flags : refuse('EINVAL'));

export abstract class Descriptor {
  rights: Rights;
  flags: number;

  constructor(rights: Rights, flags: number) {
    this.rights = rights;
    this.flags = flags;
  }

  /** Any one of these rights will do. */
  needs(...any: readonly Right[]): this {
    return this.rights.base & rightsOf(...any) ? this : refuse('ENOTCAPABLE');
  }

  setFlags(flags: number): void {
    this.flags = flags;
  }

  abstract stats(): BigIntStats;
  abstract setTimes(atime: string, mtime: string): void;
  abstract sync(dataOnly: boolean): void;
  abstract close(): void;
}

export class Descriptors {
  readonly #table: (Descriptor | undefined)[];

  constructor(first: readonly Descriptor[]) {
    this.#table = [...first];
  }

  get(fd: number): Descriptor {
    return this.#table[fd] ?? refuse('EBADF');
  }

  all(): Descriptor[] {
    return this.#table.filter((each) => each !== undefined);
  }

  /** Gives it the lowest number that is free, as POSIX does. */
  add(descriptor: Descriptor): number {
    const free = this.#table.indexOf(undefined);
    const fd = free < 0 ? this.#table.length : free;
    this.#table[fd] = descriptor;
    return fd;
  }

  /** The number is free afterwards even if the system reports an error. */
  close(fd: number): void {
    const descriptor = this.get(fd);
    this.#table[fd] = undefined;
    descriptor.close();
  }

  renumber(from: number, to: number): void {
    const [moved, replaced] = [this.get(from), this.get(to)];
    if (from === to) return;
    [this.#table[from], this.#table[to]] = [undefined, moved];
    replaced.close();
  }
}
