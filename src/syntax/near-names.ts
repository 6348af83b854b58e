/** Suggestions for a name that was not found: a rule, an export, a mnemonic, an entry of the rule book. */

const MOST_SUGGESTIONS = 5;

/** Longer names are compared by their beginning, which bounds the work for each candidate. */
const LONGEST_COMPARED = 80;

/** The fewest insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`, if at most `most`. */
function editDistance(a: string, b: string, most: number): number {
  let [twoBack, previous]: [number[], number[]] = [[], []];
  for (let j = 0; j <= b.length; j++) previous.push(j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    let least = i;
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replaced = previous[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1);
      row.push(
        Math.min(
          previous[j]! + 1,
          row[j - 1]! + 1,
          swapped ? Math.min(replaced, twoBack[j - 2]! + 1) : replaced,
        ),
      );
      least = Math.min(least, row[j]!);
    }
    // No later row has a lesser entry.
    if (least > most) return Infinity;
    twoBack = previous;
    previous = row;
  }
  return previous[b.length]!;
}

/** How many characters of `a` are nowhere in `b`. Each takes an edit, and this is far quicker to count. */
function strangers(a: string, b: string): number {
  let count = 0;
  for (let i = 0; i < a.length; i++) if (!b.includes(a[i]!)) count++;
  return count;
}

/** Case, a leading `$` and the choice of separator are the commonest slips, so they cost nothing. */
const fold = (name: string): string =>
  name
    .slice(0, LONGEST_COMPARED)
    .toLowerCase()
    .replace(/^\$/, '')
    .replace(/[-./ ]/g, '_');

/** How far `candidate` is from `name`, both folded; `Infinity` where it is not worth suggesting. */
function remoteness(name: string, candidate: string): number {
  const allowed = Math.min(4, Math.max(1, Math.floor(name.length / 3)));
  if (Math.abs(name.length - candidate.length) <= allowed && strangers(name, candidate) <= allowed) {
    const distance = editDistance(name, candidate, allowed);
    if (distance <= allowed && distance < Math.max(name.length, candidate.length)) return distance;
  }
  const [short, long] = name.length < candidate.length ? [name, candidate] : [candidate, name];
  // One name within the other ranks after a single slip and before two, the closest fit first.
  return short.length >= 3 && long.includes(short) ? 2 - short.length / long.length : Infinity;
}

/** Up to five of the candidates that `name` may be a slip for, the likeliest first. */
export function nearNames(name: string, candidates: Iterable<string>): string[] {
  const folded = fold(name);
  const near = [...new Set(candidates)]
    .map((candidate) => ({ candidate, distance: remoteness(folded, fold(candidate)) }))
    .filter(({ distance }) => distance < Infinity)
    .sort((a, b) => a.distance - b.distance);
  const best = near[0]?.distance ?? 0;
  return near
    .filter(({ distance }) => distance <= best + 1)
    .slice(0, MOST_SUGGESTIONS)
    .map(({ candidate }) => candidate);
}
