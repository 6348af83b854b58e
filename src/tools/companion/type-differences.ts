/**
 * Why two defined types that look alike are not the same type. A type is a position in a recursion group, so the answer is
 * where the groups differ.
 *
 * @module
 */
import { DefType, sameDefType } from '../../syntax/defined-types.js';
import type { NameMap } from '../../syntax/modules.js';
import { showHeapType, showSubType } from '../../syntax/show.js';
import { substSubType } from '../../syntax/substitution.js';
import type { SubType, TypeUse } from '../../syntax/types.js';

/** How many times the explanation goes on to types that the groups refer to, and how many members of a group it lists. */
const DEEPEST = 4;
const MOST_MEMBERS = 6;

/** A definition with a hole for each type that it names, and those types. */
function withHoles(st: SubType): { shape: SubType; uses: TypeUse[] } {
  const uses: TypeUse[] = [];
  return { shape: substSubType(st, (use) => (uses.push(use), 0)), uses };
}

/** Equal for types that have the same structure, but for the types that they name, their supertypes and their finality. */
export const lookOf = (dt: DefType): string => JSON.stringify(withHoles(dt.unrolled).shape.comp);

const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** What to call the types of the first side and of the second. */
type Naming = (dt: DefType, side: 0 | 1) => string;

/** The first difference between two members at the same position, and the types outside the groups that it leads to. */
function memberDifference(a: DefType, b: DefType, name: Naming): [string, DefType?, DefType?] | undefined {
  const [st1, st2] = [a.group.subtypes[a.index]!, b.group.subtypes[b.index]!];
  const [x, y] = [name(a, 0), name(b, 1)];
  if (st1.final !== st2.final) return [`${st1.final ? x : y} is final and ${st1.final ? y : x} is not`];
  if (st1.supers.length !== st2.supers.length)
    return [
      `${x} and ${y} declare different numbers of supertypes: ${st1.supers.length} and ${st2.supers.length}`,
    ];
  const [left, right] = [withHoles(st1), withHoles(st2)];
  if (!same(left.shape, right.shape)) return [`${x} and ${y} have different structures`];
  const target = (use: TypeUse, { group }: DefType, side: 0 | 1): string => {
    if (typeof use === 'number') return `the unknown type ${use}`;
    return use instanceof DefType
      ? `${name(use, side)}, outside its group`
      : `${name(group.members[use.index]!, side)}, position ${use.index} of its own group`;
  };
  for (const [i, u] of left.uses.entries()) {
    const v = right.uses[i]!;
    const areOutside = u instanceof DefType && v instanceof DefType;
    if (areOutside ? sameDefType(u, v) : !(u instanceof DefType) && !(v instanceof DefType) && same(u, v))
      continue;
    const text = `where ${x} names ${target(u, a, 0)}, ${y} names ${target(v, b, 1)}`;
    return areOutside ? [`${text}, and those are different types`, u, v] : [text];
  }
  return undefined;
}

function groupDifference(a: DefType, b: DefType, name: Naming): [string, DefType?, DefType?] {
  const [x, y] = [name(a, 0), name(b, 1)];
  const [left, right] = [a.group.members, b.group.members];
  if (a.group === b.group)
    return [
      `${x} and ${y} are at positions ${a.index} and ${b.index} of one group, and each position is a type of its own`,
    ];
  if (left.length !== right.length)
    return [
      `the group of ${x} has ${left.length} member${left.length === 1 ? '' : 's'}, and that of ${y} has ${right.length}`,
    ];
  if (a.index !== b.index)
    return [`${x} is at position ${a.index} of its group, and ${y} at position ${b.index}`];
  for (const [i, member] of left.entries()) {
    const [text, ...further] = memberDifference(member, right[i]!, name) ?? [];
    if (text !== undefined)
      return [left.length === 1 ? text : `the groups differ at position ${i}: ${text}`, ...further];
  }
  return [`${x} and ${y} are the same type`];
}

function showGroup({ group, index }: DefType, names: NameMap | undefined): string {
  const from = Math.max(0, Math.min(index - 1, group.members.length - MOST_MEMBERS));
  const members = group.members
    .slice(from, from + MOST_MEMBERS)
    .map((dt) =>
      names
        ? `(type ${showHeapType(dt, names)} ${showSubType(dt.unrolled, names)})`
        : showSubType(group.subtypes[dt.index]!),
    );
  return `(rec ${from > 0 ? '… ' : ''}${members.join(' ')}${from + MOST_MEMBERS < group.members.length ? ' …' : ''})`;
}

const naming =
  (names: NameMap | undefined, sides: readonly string[] = []): Naming =>
  (dt, side) =>
    names?.has(dt.typeIdx ?? -1)
      ? showHeapType(dt, names)
      : `${names ? '' : `${sides[side]}'s `}type ${dt.typeIdx ?? 'from the host'}`;

/** In a few words, how a type stands to another of its module that it looks like. */
export function likeness(dt: DefType, other: DefType, names: NameMap): string {
  const name = naming(names);
  if (sameDefType(dt, other)) return `the same type as ${name(other, 1)}`;
  return `not the same type as ${name(other, 1)}: ${groupDifference(dt, other, name)[0]}`;
}

/**
 * The explanation, a line at a time; no lines if the types are the same or do not look alike. `names` are the type names of
 * the module that has both. Without them each type goes by its index in its own module, and by the word for its side.
 */
export function whyDifferent(
  dt1: DefType,
  dt2: DefType,
  names: NameMap | undefined,
  sides: readonly [string, string],
): string[] {
  if (sameDefType(dt1, dt2) || lookOf(dt1) !== lookOf(dt2)) return [];
  const name = naming(names, sides);
  const lines = [
    `${name(dt1, 0)} and ${name(dt2, 1)} look alike, but types are the same only at the same position of equal recursion groups.`,
  ];
  for (
    let a: DefType | undefined = dt1, b: DefType | undefined = dt2, depth = 0;
    a && b && depth < DEEPEST;
    depth++
  ) {
    const [text, ...further]: [string, DefType?, DefType?] = groupDifference(a, b, name);
    lines.push(`${depth === 0 ? 'Here' : 'In turn'}, ${text}:`, `  ${showGroup(a, names)}`);
    if (a.group !== b.group) lines.push(`  ${showGroup(b, names)}`);
    [a, b] = further;
  }
  return lines;
}
