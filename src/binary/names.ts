/**
 * The name section of the standard's appendix, with the subsections that the extended name section
 * proposal adds for labels, tables, memories, globals and segments.
 *
 * @module
 */
import { MalformedError } from '../syntax/errors.js';
import { emptyNames } from '../syntax/modules.js';
import type { Custom, NameMap, Names } from '../syntax/modules.js';
import { Reader } from './reader.js';
import type { Writer } from './writer.js';

/** The subsections by id. */
// prettier-ignore
const subsections = [
  'module', 'funcs', 'locals', 'labels', 'types', 'tables', 'mems', 'globals', 'elems', 'datas', 'fields', 'tags',
] as const;

const isIndirect = (key: string): key is 'locals' | 'labels' | 'fields' =>
  key === 'locals' || key === 'labels' || key === 'fields';

export const hasNames = (names: Names): boolean =>
  subsections.some((key) => (key === 'module' ? names.module !== undefined : names[key].size > 0));

/** Pairs in order of increasing index. */
function readAssociations<T>(r: Reader, value: (r: Reader) => T): [number, T][] {
  let last = -1;
  return r.list(() => {
    const start = r.position;
    const index = r.u32();
    if (index <= last) r.fail(`malformed name map: expected an index above ${last}, found ${index}`, start);
    last = index;
    return [index, value(r)];
  });
}

function writeAssociations<T>(
  w: Writer,
  map: ReadonlyMap<number, T>,
  value: (w: Writer, each: T) => void,
): void {
  const pairs = [...map].sort(([x], [y]) => x - y);
  w.list(pairs, (_, [index, each]) => {
    w.u32(index);
    value(w, each);
  });
}

const readNameMap = (r: Reader): NameMap => new Map(readAssociations(r, () => r.name()));
const writeNameMap = (w: Writer, map: NameMap): void => writeAssociations(w, map, (_, name) => w.name(name));

const readIndirectNameMap = (r: Reader): ReadonlyMap<number, NameMap> =>
  new Map(readAssociations(r, readNameMap).filter(([, map]) => map.size > 0));

export interface NameSection {
  readonly names: Names;
  /** The subsections that vdash does not know. Their ids are the highest, so they come last. */
  readonly unknown: Uint8Array;
}

// #region names
/** Reads the content of a name section, after its name. A fault is placed within `content`. */
export function readNameSection(content: Uint8Array): NameSection | MalformedError {
  const r = new Reader(content);
  const names: { -readonly [K in keyof Names]: Names[K] } = emptyNames();
  let knownEnd = 0;
  try {
    for (let last = -1; !r.atEnd;) {
      const id = r.byte();
      if (id <= last) r.refuseByte('malformed name subsection id', `one above ${last}`);
      last = id;
      const key = subsections[id];
      r.sized('name subsection', (end) => {
        if (key === undefined) r.skip(end - r.position);
        else if (key === 'module') names.module = r.name();
        else if (isIndirect(key)) names[key] = readIndirectNameMap(r);
        else names[key] = readNameMap(r);
      });
      if (key !== undefined) knownEnd = r.position;
    }
  } catch (error) {
    if (error instanceof MalformedError) return error;
    throw error;
  }
  return { names, unknown: r.bytes.slice(knownEnd) };
}
// #endregion names

/** Writes the subsections that have any names. */
export function writeNames(w: Writer, names: Names): void {
  const subsection = (id: number, content: () => void): void => {
    w.byte(id);
    w.sized(content);
  };
  const { module } = names;
  subsections.forEach((key, id) => {
    if (key === 'module') {
      if (module !== undefined) subsection(id, () => w.name(module));
    } else if (names[key].size > 0) {
      subsection(id, () =>
        isIndirect(key) ? writeAssociations(w, names[key], writeNameMap) : writeNameMap(w, names[key]),
      );
    }
  });
}

/** The name section that counts among these custom sections: the last that is well-formed. */
export function findNameSection(customs: readonly Custom[]): (NameSection & { custom: Custom }) | undefined {
  for (const custom of customs.filter(({ name }) => name === 'name').reverse()) {
    const section = readNameSection(custom.bytes);
    if (!(section instanceof MalformedError)) return { ...section, custom };
  }
  return undefined;
}

/** The custom section that marks the place of a module's names, if one does: it has no names of its own. */
export function findNameMarker(customs: readonly Custom[]): Custom | undefined {
  const found = findNameSection(customs);
  return found?.unknown.length === found?.custom.bytes.length ? found?.custom : undefined;
}
