/**
 * Matching, written plainly and slowly, with nothing of vdash's. A defined type is a string that spells out its whole
 * group, so equal types are equal strings, and the order of heap types is the closure of a list of edges.
 */

const kinds = { struct: 'any', array: 'any', func: 'func' };
const bottoms = { any: 'none', func: 'nofunc', exn: 'noexn', extern: 'noextern' };
export const abstract = ['eq', 'i31', 'struct', 'array', ...Object.entries(bottoms).flat()];

/** For each type index: its name, and the names of all that lies above it. */
export function model(groups) {
  const subtypes = groups.flat();
  const [names, numbers] = [[], new Map()];
  for (const group of groups) {
    const first = names.length;
    const use = (x) => (x >= first ? `member ${x - first}` : names[x]);
    const text = JSON.stringify(group, (_, part) => (typeof part === 'number' ? use(part) : part));
    if (!numbers.has(text)) numbers.set(text, numbers.size);
    names.push(...group.map((_, i) => `group ${numbers.get(text)} member ${i}`));
  }
  const name = (ht) => names[ht] ?? ht;

  const edges = [
    ['eq', 'any'],
    ...['i31', 'struct', 'array'].flatMap((ht) => [
      [ht, 'eq'],
      ['none', ht],
    ]),
    ...Object.entries(bottoms).map(([top, bottom]) => [bottom, top]),
    ...subtypes.flatMap(({ supers, comp }, x) => [
      [bottoms[kinds[comp.kind]], name(x)],
      ...[comp.kind, ...supers].map((ht) => [name(x), name(ht)]),
    ]),
  ];
  const above = (ht) => {
    const found = new Set([name(ht)]);
    for (const lower of found) for (const [from, to] of edges) if (from === lower) found.add(to);
    return found;
  };

  const value = (t1, t2) =>
    typeof t1 === 'string' || typeof t2 === 'string'
      ? t1 === t2
      : (t2.nullable || !t1.nullable) && above(t1.heap).has(name(t2.heap));
  const values = (ts1, ts2) => ts1.length === ts2.length && ts1.every((t1, i) => value(t1, ts2[i]));
  const field = (ft1, ft2) =>
    ft1?.mutable === ft2.mutable && value(ft1.type, ft2.type) && (!ft2.mutable || value(ft2.type, ft1.type));
  const composite = (ct1, ct2) => {
    if (ct1.kind !== ct2.kind) return false;
    if (ct1.kind === 'func') return values(ct2.params, ct1.params) && values(ct1.results, ct2.results);
    return ct1.kind === 'array'
      ? field(ct1.element, ct2.element)
      : ct2.fields.every((ft, i) => field(ct1.fields[i], ft));
  };
  const valid = subtypes.every(({ supers, comp }) =>
    supers.every((y) => !subtypes[y].final && composite(comp, subtypes[y].comp)),
  );
  return { name, value, field, valid };
}

/** `types` is a model. External types here name defined types by index. */
export function externModel(types, { kind, type: t1 }, { kind: other, type: t2 }) {
  const same = (rt1, rt2) => types.value(rt1, rt2) && types.value(rt2, rt1);
  const sized = () =>
    t1.addr === t2.addr &&
    t1.limits.min >= t2.limits.min &&
    (t1.limits.max ?? Infinity) <= (t2.limits.max ?? Infinity);
  const rules = {
    func: () => types.value({ heap: t1 }, { heap: t2 }),
    tag: () => types.name(t1) === types.name(t2),
    global: () => types.field(t1, t2),
    mem: sized,
    table: () => sized() && same(t1.element, t2.element),
  };
  return kind === other && rules[kind]();
}
