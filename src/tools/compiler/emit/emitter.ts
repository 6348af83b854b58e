/**
 * The state of translating one function: the statements so far, and the operand stack, which exists only
 * here. An operand is an expression that has not been evaluated yet, so pure instructions fold into one
 * another. Whatever traps or has an effect becomes a statement at once, which keeps those in order.
 *
 * Loads are the exception. They all trap alike, so their order among themselves does not matter, and one may
 * wait on the stack until the next statement. Only a translator that asks for it is given such an operand as
 * it is, and must then evaluate each of its words exactly once, and unconditionally.
 *
 * A program's first moments are spent here, mostly before the host has optimised it. So the common paths
 * keep to plain loops, and make few arrays.
 *
 * @module
 */
import type { ValType } from '../../../syntax/types.js';
import type { Support } from '../support/linker.js';
import type { Layout } from './layout.js';
import { isAtom, wordsFor } from './words.js';
import type { Pair, Words } from './words.js';

class Operand {
  words: Words;
  /** Whether it reads the store, and so has to be evaluated before the next statement. */
  loads: boolean;
  /** For the result of a comparison: the same as a boolean. */
  test: string | undefined = undefined;
  /** For a float that has just been loaded: the statement that gives a NaN its bits. */
  nanFixup = -1;
  /** For the result of a call: the statement that makes it, and the call by itself. */
  madeAt = -1;
  call = '';

  constructor(words: Words, loads: boolean) {
    this.words = words;
    this.loads = loads;
  }
}

/** A longer word is evaluated at once, which bounds how deep expressions nest. */
const longestWord = 240;
/** More variables than this live in an array: the host's frames are on its stack. */
const mostVariables = 2000;
/** Writing a local looks at no more operands than this. */
const longestScan = 16;

/** Only the names of locals contain a dollar sign. */
const localMark = '$';
const anyLocal = [localMark];

const tempNames: string[] = [];
const localName = (x: number, k: number): string => `${localMark}${k === 0 ? '' : 'hij'[k - 1]}${x}`;

function mentions(word: string, variables: readonly string[], count = variables.length): boolean {
  for (let k = 0; k < count; k++) if (word.includes(variables[k]!)) return true;
  return false;
}

export class Emitter {
  readonly layout: Layout;
  readonly statements: string[] = [];
  /** What the function takes from its surroundings: each variable, and how it is initialised. */
  readonly bindings = new Map<string, string>();
  /** The declared locals that the code has mentioned, with their types. */
  readonly locals: { readonly words: Words; readonly type: ValType }[] = [];
  /** The next free temporary. Those below it may be mentioned by an operand or a label. */
  temps = 0;

  readonly #params: readonly ValType[];
  readonly #declared: readonly ValType[];
  readonly #variables = new Map<number, Words>();
  readonly #stack: Operand[] = [];
  /** No operand below the first height mentions a local, and none below the second loads. */
  #settled = 0;
  #loaded = 0;
  #tempsUsed = 0;
  #spilledLocals = 0;

  constructor(layout: Layout, params: readonly ValType[], declared: readonly ValType[]) {
    this.layout = layout;
    this.#params = params;
    this.#declared = declared;
  }

  emit(statement: string): void {
    if (this.#loaded < this.#stack.length) this.finishLoads();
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
    return this.bindings.has(name) ? name : this.bind(name, `rt.${name}`);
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
    if (k >= this.#tempsUsed) this.#tempsUsed = k + 1;
    return k < mostVariables ? (tempNames[k] ??= `t${k}`) : `t[${k - mostVariables}]`;
  }

  /** Evaluates an expression now, and gives the variable that holds its value. */
  hold(expression: string): string {
    if (this.#loaded < this.#stack.length) this.finishLoads();
    return this.#keep(expression);
  }

  /** The same for a word, which no load has to come before. */
  #keep(word: string): string {
    const temp = this.temp();
    this.statements.push(`${temp}=${word};`);
    return temp;
  }

  /** The same value as a word that may be repeated. */
  atom(word: string): string {
    return isAtom(word) ? word : this.#keep(word);
  }

  atoms(words: Words): Words {
    const atoms: [string, ...string[]] = [this.atom(words[0])];
    for (let k = 1; k < words.length; k++) atoms.push(this.atom(words[k]!));
    return atoms;
  }

  /** The variables of a parameter or local. */
  local(x: number): Words {
    return this.#variables.get(x) ?? this.#name(x);
  }

  #name(x: number): Words {
    const isParam = x < this.#params.length;
    const type = isParam ? this.#params[x]! : this.#declared[x - this.#params.length]!;
    const fits = isParam || this.locals.length < mostVariables;
    const words = wordsFor(type, (k) => (fits ? localName(x, k) : `${localMark}[${this.#spilledLocals++}]`));
    if (!isParam) this.locals.push({ words, type });
    this.#variables.set(x, words);
    return words;
  }

  /** The declarations of the temporaries, and of the arrays that take the overflow. */
  scratchVariables(): string[] {
    const temps = tempNames.slice(0, this.#tempsUsed);
    if (this.#tempsUsed > mostVariables) temps.push('t=[]');
    if (this.#spilledLocals > 0) temps.push(`${localMark}=[]`);
    return temps;
  }

  get height(): number {
    return this.#stack.length;
  }

  push(...words: Words): void {
    this.pushWords(words, false);
  }

  /** `loads` says whether any of the words reads the store. */
  pushWords(words: Words, loads: boolean): Operand {
    const operand = new Operand(words, loads);
    for (let k = 0; k < words.length; k++) if (words[k]!.length > longestWord) this.#evaluate(operand);
    if (!operand.loads && this.#loaded === this.#stack.length) this.#loaded++;
    this.#stack.push(operand);
    return operand;
  }

  #evaluate(operand: Operand): void {
    operand.words = this.atoms(operand.words);
    operand.loads = false;
    operand.test = undefined;
  }

  /** Pushes the i32 that says whether a boolean expression holds. */
  pushTest(test: string, loads = false): void {
    const words: Words = [`((${test})|0)`];
    const operand = this.pushWords(words, loads);
    if (operand.words === words) operand.test = test;
  }

  /** Makes a call now, and pushes its result, which is one word. */
  pushCall(call: string): void {
    const operand = this.pushWords([this.hold(call)], false);
    operand.madeAt = this.statements.length - 1;
    operand.call = call;
  }

  /** Pushes a float that is exact only after `statement`. */
  pushWithNanFixup(word: string, statement: string): void {
    this.pushWords([word], false).nanFixup = this.statements.push(statement) - 1;
  }

  /** Says that the two operands on top go into an operator to which one NaN is like another. */
  forgetNans(): void {
    for (let k = this.#stack.length - 2; k < this.#stack.length; k++) {
      const { nanFixup } = this.#stack[k]!;
      if (nanFixup >= 0) this.statements[nanFixup] = '';
    }
  }

  pushAll(operands: readonly Words[]): void {
    for (let k = 0; k < operands.length; k++) this.pushWords(operands[k]!, false);
  }

  #pop(): Operand {
    const operand = this.#stack.pop();
    if (operand === undefined) throw new Error('only a valid module can be compiled');
    const height = this.#stack.length;
    if (this.#settled > height) this.#settled = height;
    if (this.#loaded > height) this.#loaded = height;
    return operand;
  }

  /** Whether any of the top `n` operands loads. */
  loads(n: number): boolean {
    for (let k = this.#stack.length - n; k < this.#stack.length; k++) if (this.#stack[k]!.loads) return true;
    return false;
  }

  /** An operand as it is, for a translator that evaluates each word once, whatever the others are. */
  popLoading(): Words {
    return this.#pop().words;
  }

  popWords(): Words {
    const operand = this.#pop();
    if (operand.loads) this.#evaluate(operand);
    return operand.words;
  }

  /** An operand of one word. */
  pop(): string {
    return this.popWords()[0];
  }

  popAtom(): string {
    return this.atom(this.popLoading()[0]);
  }

  /** An i64, or an i32 extended with zeros. */
  popPair(): Pair {
    const words = this.popWords();
    return [words[0], words[1] ?? '0'];
  }

  /** An i32 as a condition, which may load. Unlike a word, it needs parentheses. */
  popTest(): string {
    const { words, test } = this.#pop();
    return test ?? words[0];
  }

  /** The top `n` operands, the deepest first. */
  popMany(n: number): Words[] {
    const operands: Words[] = [];
    for (let k = 0; k < n; k++) operands.push(this.popWords());
    return n > 1 ? operands.reverse() : operands;
  }

  /** Drops operands down to this height. */
  truncate(height: number): void {
    while (this.#stack.length > height) this.#pop();
  }

  /** Evaluates the operands that load. */
  finishLoads(): void {
    for (; this.#loaded < this.#stack.length; this.#loaded++) {
      const operand = this.#stack[this.#loaded]!;
      if (operand.loads) this.#evaluate(operand);
    }
  }

  /** Evaluates the operands that mention one of these variables, or any local, before it is written. */
  settle(written: readonly string[] = anyLocal): void {
    this.finishLoads();
    const variables = this.#stack.length - this.#settled > longestScan ? anyLocal : written;
    for (let k = this.#settled; k < this.#stack.length; k++) this.#detach(this.#stack[k]!, variables);
    if (variables === anyLocal) this.#settled = this.#stack.length;
  }

  #detach(operand: Operand, variables: readonly string[]): void {
    for (let k = 0; k < operand.words.length; k++) {
      if (!mentions(operand.words[k]!, variables)) continue;
      const words: [string, ...string[]] = [...operand.words];
      words[k] = this.#keep(words[k]!);
      operand.words = words;
      operand.test = undefined;
    }
  }

  /** Pops an operand into the variables of a local. */
  popInto(variables: Words): void {
    const { words, madeAt, call } = this.#pop();
    this.settle(variables);
    if (madeAt < 0 || madeAt !== this.statements.length - 1) this.assignAtOnce(variables, words);
    else this.statements[madeAt] = `${variables[0]}=${call};`;
  }

  /** Assigns words to variables that none of them mentions. */
  assign(variables: readonly string[], words: readonly string[]): void {
    for (let k = 0; k < variables.length; k++)
      if (variables[k] !== words[k]) this.emit(`${variables[k]}=${words[k]};`);
  }

  /** Assigns words to variables as if all at once. */
  assignAtOnce(variables: readonly string[], words: readonly string[]): void {
    if (words.length === 1) return this.assign(variables, words);
    const safe: string[] = [];
    for (let k = 0; k < words.length; k++)
      safe.push(k > longestScan || mentions(words[k]!, variables, k) ? this.#keep(words[k]!) : words[k]!);
    this.assign(variables, safe);
  }
}
