/** What the reader of SpecTec owes to any input at all, and sources to make such inputs from. */
import { ok } from 'node:assert';
import { SpecTecError } from '../../../src/tools/spectec/errors.js';
import { parseFile } from '../../../src/tools/spectec/read/parse.js';
import { read } from '../../spectec/languages.js';
import { mutateSpecTec, pick, randomFrom } from './mutation.js';

/** A part of a specification to be damaged, between the declarations that it needs. */
type Original = () => readonly [before: string, part: string, after: string];

export const whole =
  (source: string): Original =>
  () => ['', source, ''];

/** Each definition of a long specification, with only the declarations that it leads to, since those are read quickly. */
export function excerpts(files: ReadonlyMap<string, string>): Original[] {
  const declared = new Set<string>();
  const all = [...files.keys()].sort().flatMap((file) => parseFile(file, files.get(file)!, declared));
  const declarations = new Map<string, number[]>();
  all.forEach(({ kind, name }, i) => {
    if (kind !== 'rule' && kind !== 'clause') declarations.set(name, [...(declarations.get(name) ?? []), i]);
  });
  const used = all.map(({ text }) =>
    (text.match(/\$?\w+/g) ?? [])
      .flatMap((word) => [word, word.replace(/_\w*/, '')])
      .flatMap((name) => declarations.get(name) ?? []),
  );
  return all.map(({ text }, at) => () => {
    const needed = new Set([at]);
    for (const i of needed) for (const other of used[i]) needed.add(other);
    const texts = (side: number) =>
      all.flatMap((each, i) => (needed.has(i) && Math.sign(i - at) === side ? each.text : []));
    return [texts(-1).join('\n'), text, texts(1).join('\n')];
  });
}

export function damaged(corpus: readonly Original[], seed: number): string {
  const random = randomFrom(Math.imul(seed, 0x2c1b3c6d));
  const [before, part, after] = pick(random, corpus)();
  return [
    before,
    mutateSpecTec(random, part, random(2) === 0 ? part : pick(random, corpus)()[1]),
    after,
  ].join('\n');
}

/** Throws whatever else the reader throws, or if an error points outside the source. */
export function readAnswer(source: string): 'read' | 'refused' {
  try {
    read(source);
    return 'read';
  } catch (error) {
    if (!(error instanceof SpecTecError)) throw error;
    const { line, column } = error.at;
    ok(column >= 1 && column <= (source.split('\n')[line - 1]?.length ?? -1) + 1, error.message);
    return 'refused';
  }
}
