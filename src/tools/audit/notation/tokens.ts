/**
 * Cuts vdash's notation into the tokens that carry its meaning.
 *
 * @module
 */
import { abbreviations } from './spelling.js';

/** A token, or what stands in parentheses. */
type Item = string | { readonly items: readonly Item[]; readonly call: boolean };

const token = /%?[A-Za-z][A-Za-z\d]*'*|\d+|~>\*?|<:|:=|\+\+|\.\.|[^\s._]/g;
const operators = [new Set(['+', '-', '·', '/', '^', 'mod']), new Set(['and', 'or', 'iff', 'implies', '¬'])];

function nest(text: string): readonly Item[] {
  const top: Item[] = [];
  const open = [top];
  for (const { 0: word, index } of text.matchAll(token)) {
    const items = open.at(-1) ?? top;
    if (word === '(') {
      const inner: Item[] = [];
      items.push({ items: inner, call: /[A-Za-z\d]/.test(text[index - 1] ?? '') });
      open.push(inner);
    } else if (word === ')' && open.length > 1) open.pop();
    else items.push(word);
  }
  return top;
}

/** Parentheses count in a call, under an iteration and between operators. Elsewhere they only help the eye. */
function flatten(items: readonly Item[]): string[] {
  return items.flatMap((item, i) => {
    if (typeof item === 'string') return [item];
    const among = (set: ReadonlySet<Item | undefined>, some: readonly (Item | undefined)[]): boolean =>
      some.some((each) => set.has(each));
    const last = item.items.at(-1);
    const isOne =
      item.items.filter((each) => each !== '*' && each !== '?').length === 1 ||
      (typeof last === 'object' && last.call && item.items.length <= 3);
    const repeated = among(new Set(['*', '?', '^']), [items[i + 1]]) || items[i - 1] === '^';
    const grouping = operators.some(
      (set) => among(set, item.items) && among(set, [items[i - 1], items[i + 1]]),
    );
    const inner = flatten(item.items);
    return item.call || grouping || (repeated && !isOne) ? ['(', ...inner, ')'] : inner;
  });
}

/** Dots and underscores only join words, so `iN.load8_sx` is four tokens. */
export function tokensOf(notation: string): string[] {
  const short = abbreviations.reduce((text, [long, brief]) => text.replace(long, brief), notation);
  return flatten(
    nest(short.replace(/\b(load|store)(?=[A-Z\d])/g, '$1 ').replace(/([A-Z])x(?=[A-Z])/g, '$1×')),
  );
}

/** The premises in `if a, b and c` or `otherwise, where a, with b`. Backticks and brackets keep a premise whole. */
export function premisesOf(conditions: string): string[] {
  const premises = [''];
  let depth = 0;
  for (const [part] of conditions.matchAll(/`[^`]*`|\w+|./g)) {
    depth += Number('([{'.includes(part)) - Number(')]}'.includes(part));
    if (depth === 0 && /^(if|where|with|and|,)$/.test(part)) premises.push('');
    else premises.push(`${premises.pop()}${part.replaceAll('`', '')}`);
  }
  return premises.map((premise) => premise.trim()).filter(Boolean);
}
