/** Small languages in SpecTec, for tests that have no copy of the standard. */
import { readFileSync, readdirSync } from 'node:fs';
import { Interpreter } from '../../src/tools/spectec/interpreter.js';
import type { Setup } from '../../src/tools/spectec/interpreter.js';
import { readSpec } from '../../src/tools/spectec/read/elaborate.js';

const folder = new URL('languages/', import.meta.url);

/** By the name of the file, without its ending. */
export const sources: Record<string, string> = Object.fromEntries(
  readdirSync(folder).map((file) => [
    file.replace('.spectec', ''),
    readFileSync(new URL(file, folder), 'utf8'),
  ]),
);

export const read = (source: string) => readSpec(new Map([['test.spectec', source]]));

export const load = (source: string, setup?: Setup) => new Interpreter(read(source), setup);

export const codePoints = (text: string) => [...text].map((character) => character.codePointAt(0)!);
