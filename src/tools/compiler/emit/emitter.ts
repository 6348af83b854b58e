/**
 * The state of translating one function: the statements so far, and the operand stack, which exists only
 * here. An operand is an expression that has not been evaluated yet, so pure instructions fold into one
 * another. Whatever traps, has an effect or reads the store becomes a statement at once, which keeps
 * those in order.
 *
 * @module
 */
import type { ValType } from '../../../syntax/types.js';
import type { Support } from '../support/linker.js';
import type { Layout } from './layout.js';
import { isAtom, mapWords, wordsFor } from './words.js';
import type { Pair, Words } from './words.js';

interface Operand {
  readonly words: Words;
  /** For the result of a comparison: the same as a boolean. */
  readonly test?: string | undefined;
  /** For a float that has just been loaded: the statement that gives a NaN its bits. */
  readonly nanFixup?: number;
}

/** A longer word is evaluated at once, which bounds how deep expressions nest. */
const longestWord = 240;
/** More variables than this live in an array: the host's frames are on its stack. */
const mostVariables = 2000;
/** Writing a local looks at no more operands than this. */
const longestScan = 16;

/** Only the names of locals contain a dollar sign. */
const localMark = '$';

export class Emitter {
  readonly layout: Layout;
  readonly statements: string[] = [];
  /** What the function takes from its surroundings: each variable, and how it is initialised. */
  readonly bindings = new Map<string, string>();
  /** The declared locals that the code has mentioned, with their types. */
  readonly locals = new Map<number, { readonly words: Words; readonly type: ValType }>();
  /** The next free temporary. Those below it may be mentioned by an operand or a label. */
  temps = 0;

  readonly #params: readonly ValType[];
  readonly #declared: readonly ValType[];
  readonly #stack: Operand[] = [];
  /** No operand below this height mentions a local. */
  #settled = 0;
  #tempsUsed = 0;
  #spilledLocals = 0;

  constructor(layout: Layout, params: readonly ValType[], declared: readonly ValType[]) {
    this.layout = layout;
    this.#params = params;
    this.#declared = declared;
  }

  emit(statement: string): void {
    this.statements.push(statement);
  }

  /** A variable that is initialised once, when the function is linked to its instance `inst`. */
  bind(name: string, initialiser: string): string {
    this.bindings.set(name, initialiser);
    return name;
  }

  /** A variable for a value that has no name of its own. */
  constant(initialiser: string): string {
    return this.bind(`k${this.bindings.size}`, initialiser);
  }

  /** The name by which the code reaches a part of the support library. */
  use(name: keyof Support): string {
    return this.bind(name, `rt.${name}`);
  }

  /** A call of the support library. */
  call(name: keyof Support, ...args: readonly (string | number)[]): string {
    return `${this.use(name)}(${args.join(',')})`;
  }

  /** The same as a statement. */
  perform(name: keyof Support, ...args: readonly (string | number)[]): void {
    this.emit(`${this.call(name, ...args)};`);
  }

  temp(): string {
    const k = this.temps++;
    this.#tempsUsed = Math.max(this.#tempsUsed, this.temps);
    return k < mostVariables ? `t${k}` : `t[${k - mostVariables}]`;
  }

  /** Evaluates an expression now, and gives the variable that holds its value. */
  hold(expression: string): string {
    const temp = this.temp();
    this.emit(`${temp}=${expression};`);
    return temp;
  }

  /** The same value as a word that may be repeated. */
  atom(word: string): string {
    return isAtom(word) ? word : this.hold(word);
  }

  /** The variables of a parameter or local. */
  local(x: number): Words {
    const named = (k: number): string => `${localMark}${k === 0 ? '' : 'hij'[k - 1]}${x}`;
    const param = this.#params[x];
    if (param !== undefined) return wordsFor(param, named);
    let local = this.locals.get(x);
    if (local === undefined) {
      const type = this.#declared[x - this.#params.length]!;
      const spilled = (): string => `${localMark}[${this.#spilledLocals++}]`;
      local = { type, words: wordsFor(type, this.locals.size < mostVariables ? named : spilled) };
      this.locals.set(x, local);
    }
    return local.words;
  }

  /** The declarations of the temporaries, and of the arrays that take the overflow. */
  scratchVariables(): string[] {
    const temps = Array.from({ length: Math.min(this.#tempsUsed, mostVariables) }, (_, k) => `t${k}`);
    if (this.#tempsUsed > mostVariables) temps.push('t=[]');
    if (this.#spilledLocals > 0) temps.push(`${localMark}=[]`);
    return temps;
  }

  get height(): number {
    return this.#stack.length;
  }

  push(...words: Words): void {
    this.#stack.push({
      words: mapWords(words, (word) => (word.length > longestWord ? this.hold(word) : word)),
    });
  }

  /** Pushes the i32 that says whether a boolean expression holds. */
  pushTest(test: string): void {
    const word = `((${test})|0)`;
    this.#stack.push(word.length > longestWord ? { words: [this.hold(word)] } : { words: [word], test });
  }

  /** Pushes a float that is exact only after `statement`. */
  pushWithNanFixup(word: string, statement: string): void {
    this.#stack.push({ words: [word], nanFixup: this.statements.push(statement) - 1 });
  }

  /** Says that the two operands on top go into an operator to which one NaN is like another. */
  forgetNans(): void {
    for (const { nanFixup } of this.#stack.slice(-2))
      if (nanFixup !== undefined) this.statements[nanFixup] = '';
  }

  pushAll(operands: readonly Words[]): void {
    for (const words of operands) this.push(...words);
  }

  #pop(): Operand {
    const operand = this.#stack.pop();
    if (operand === undefined) throw new Error('only a valid module can be compiled');
    this.#settled = Math.min(this.#settled, this.height);
    return operand;
  }

  popWords(): Words {
    return this.#pop().words;
  }

  /** An operand of one word. */
  pop(): string {
    return this.#pop().words[0];
  }

  popAtom(): string {
    return this.atom(this.pop());
  }

  /** An i64, or an i32 extended with zeros. */
  popPair(): Pair {
    const [low, high = '0'] = this.popWords();
    return [low, high];
  }

  /** An i32 as a condition. Unlike a word, it needs parentheses. */
  popTest(): string {
    const { words, test } = this.#pop();
    return test ?? words[0];
  }

  /** The top `n` operands, the deepest first. */
  popMany(n: number): Words[] {
    return Array.from({ length: n }, () => this.popWords()).reverse();
  }

  /** Drops operands down to this height. */
  truncate(height: number): void {
    while (this.height > height) this.#pop();
  }

  /** Evaluates the operands that mention one of these variables, or any local, before it is written. */
  settle(variables: readonly string[] = [localMark]): void {
    const all = variables[0] === localMark || this.height - this.#settled > longestScan;
    const stale = (word: string): boolean =>
      all ? word.includes(localMark) : variables.some((v) => word.includes(v));
    for (let k = this.#settled; k < this.height; k++) {
      const { words } = this.#stack[k]!;
      if (words.some(stale))
        this.#stack[k] = { words: mapWords(words, (word) => (stale(word) ? this.hold(word) : word)) };
    }
    if (all) this.#settled = this.height;
  }

  /** Assigns words to variables that none of them mentions. */
  assign(variables: readonly string[], words: readonly string[]): void {
    variables.forEach((variable, k) => {
      if (variable !== words[k]) this.emit(`${variable}=${words[k]};`);
    });
  }

  /** Assigns words to variables as if all at once. */
  assignAtOnce(variables: readonly string[], words: readonly string[]): void {
    const clobbered = (word: string, k: number): boolean =>
      k > longestScan || variables.slice(0, k).some((variable) => word.includes(variable));
    this.assign(
      variables,
      words.map((word, k) => (clobbered(word, k) ? this.hold(word) : word)),
    );
  }
}
