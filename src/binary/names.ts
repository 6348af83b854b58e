/**
 * The name section of the standard's appendix, with the subsections that the extended name section
 * proposal adds for labels, tables, memories, globals and segments.
 *
 * @module
 */
import { MalformedError, orMalformed } from '../syntax/errors.js';
import { emptyNames, hasNames } from '../syntax/modules.js';
import type { Custom, Module, NameMap, Names } from '../syntax/modules.js';
import { followsAllSections } from '../syntax/sections.js';
import { Reader } from './reader.js';
import { Writer } from './writer.js';

/** The subsections by id. */
// prettier-ignore
const subsections = [
  'module', 'funcs', 'locals', 'labels', 'types', 'tables', 'mems', 'globals', 'elems', 'datas', 'fields', 'tags',
] as const;

const isIndirect = (key: string): key is 'locals' | 'labels' | 'fields' =>
  key === 'locals' || key === 'labels' || key === 'fields';

const ascending = 'malformed name map: expected an index';

const readNameMap = (r: Reader): NameMap => new Map(r.associations(ascending, () => r.name()));
const writeNameMap = (w: Writer, map: NameMap): void => w.associations(map, (_, name) => w.name(name));

const readIndirectNameMap = (r: Reader): ReadonlyMap<number, NameMap> =>
  new Map(r.associations(ascending, readNameMap).filter(([, map]) => map.size > 0));

interface NameSection {
  readonly names: Names;
  /** The subsections that vdash does not know. Their ids are the highest, so they come last. */
  readonly unknown: Uint8Array;
  /** What is wrong with the subsections that are left out, placed within the content. */
  readonly faults: readonly MalformedError[];
}

/** A section with more bad subsections than there are kinds is noise, and is read no further. */
const mostFaults = subsections.length;

// #region names
/** Reads the content of a name section, after its name. Each subsection has a size, so a bad one loses only itself. */
export function readNameSection(content: Uint8Array): NameSection {
  const r = new Reader(content);
  let names = emptyNames();
  let unknown: Writer | undefined;
  const faults: MalformedError[] = [];
  for (let last = -1; !r.atEnd && faults.length < mostFaults;) {
    const start = r.position;
    let end = content.length;
    const fault = orMalformed(() => {
      const id = r.byte();
      const key = subsections[id];
      const read = r.sized('name subsection', (declaredEnd) => {
        end = declaredEnd;
        if (id <= last)
          r.fail(`malformed name subsection id: expected one above ${last}, found ${id}`, start);
        if (key === undefined) return r.skip(end - r.position);
        return key === 'module' ? r.name() : isIndirect(key) ? readIndirectNameMap(r) : readNameMap(r);
      });
      last = id;
      if (key === undefined) (unknown ??= new Writer()).bytes(content.subarray(start, end));
      else names = { ...names, [key]: read };
    });
    if (fault instanceof MalformedError) faults.push(fault);
    r.position = end;
  }
  return { names, unknown: unknown?.finish() ?? new Uint8Array(), faults };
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
        isIndirect(key) ? w.associations(names[key], writeNameMap) : writeNameMap(w, names[key]),
      );
    }
  });
}

/** The name section that counts among these custom sections: the last that is well-formed, or else that has any names. */
export function findNameSection(customs: readonly Custom[]): (NameSection & { custom: Custom }) | undefined {
  const sections = customs
    .filter(({ name }) => name === 'name')
    .map((custom) => ({ ...readNameSection(custom.bytes), custom }));
  return (
    sections.findLast(({ faults }) => faults.length === 0) ??
    sections.findLast(({ names }) => hasNames(names))
  );
}

/** The custom section that marks the place of a module's names, if one does: it has no names of its own. */
export function findNameMarker(customs: readonly Custom[]): Custom | undefined {
  const found = findNameSection(customs);
  return found?.unknown.length === found?.custom.bytes.length ? found?.custom : undefined;
}

/** The names of `over`, and those of `under` for what it does not name. */
function merged(under: Names, over: Names): Names {
  const names: { -readonly [K in keyof Names]: Names[K] } = { ...under, ...over };
  const both = (a: NameMap = new Map(), b: NameMap = new Map()): NameMap => new Map([...a, ...b]);
  for (const key of subsections) {
    if (key === 'module') continue;
    if (isIndirect(key)) {
      const indices = [...under[key].keys(), ...over[key].keys()];
      names[key] = new Map(indices.map((x) => [x, both(under[key].get(x), over[key].get(x))]));
    } else names[key] = both(under[key], over[key]);
  }
  return names;
}

/**
 * Moves the names out of the name section, over any that the module has. What is left of the section marks its
 * place, unless the encoder would write just that section there unasked.
 */
export function withNames(module: Module): Module {
  const found = findNameSection(module.customs);
  if (found === undefined) return module;
  const { unknown, custom } = found;
  const names = hasNames(module.names) ? merged(module.names, found.names) : found.names;
  const others = module.customs.filter((each) => each !== custom);
  const isLast = custom === module.customs.at(-1) && followsAllSections(module, custom);
  if (isLast && unknown.length === 0 && hasNames(names) && findNameMarker(others) === undefined)
    return { ...module, names, customs: others };
  const customs = module.customs.map((each) => (each === custom ? { ...custom, bytes: unknown } : each));
  return { ...module, names, customs };
}
