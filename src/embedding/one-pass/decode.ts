/**
 * Decodes and validates a binary together, without building a tree for any function's body. The rules for the module
 * and its functions are applied as ever, and only the premise about a body is checked on its bytes.
 *
 * @module
 */
import { decode } from '../../binary/decode.js';
import { DeferredFunc, readBody } from '../../binary/deferred.js';
import type { UnreadBody } from '../../binary/deferred.js';
import { listSections } from '../../binary/sections.js';
import { standardRules } from '../../execution/book.js';
import type { RuleBook } from '../../execution/book.js';
import type { DefType } from '../../syntax/defined-types.js';
import { VdashError } from '../../syntax/errors.js';
import type { Expr } from '../../syntax/instructions.js';
import type { Module } from '../../syntax/modules.js';
import type { ValType } from '../../syntax/types.js';
import { unamended } from '../../validation/signatures.js';
import { validate } from '../../validation/validate.js';
import { adopt } from '../sealing.js';
import { rememberType } from '../validity.js';
import { keyingOf } from './keying.js';
import { Scanner } from './scanner.js';

/** A smaller module is done sooner by way of a tree. */
const leastSize = 20_000;

/** The entries that are passed over, or are given a stand-in for a body. */
const around = [
  'Module_ok',
  'Func_ok',
  'Expr_ok',
  'Data_ok',
  'Datamode_ok',
  'Expr_ok_const',
  'Expr_const',
  'Instr_const',
  'Instr_ok/const',
  'Instr_ok/ref.func',
] as const;

/** An amendment may look at anything, so only the standard's book will do, with any proposals. */
const allowsOnePass = (rules: RuleBook): boolean =>
  (rules === standardRules || Reflect.get(rules, unamended) === rules) &&
  around.every((entry) => rules[entry] === standardRules[entry]);

/** The book for one module. It checks the bodies that are unread, and does not derive again what differs in nothing that a rule asks. */
function scanning(rules: RuleBook): RuleBook {
  const standIn: Expr = [];
  let unread: UnreadBody;
  let scanner: Scanner | undefined;
  /** Memories and types of constants. Go's compiler writes a hundred thousand segments that differ in nothing else. */
  const validOffsets = new Set<string>();
  /** The types of functions, each with the last type that a reference to one was found to have. */
  const validReferences = new Map<DefType | undefined, ValType>();
  const book: RuleBook = {
    ...rules,
    Func_ok(C, func) {
      if (!(func instanceof DeferredFunc)) return rules.Func_ok(C, func);
      unread = func.unread;
      return rules.Func_ok(C, { type: func.type, locals: func.locals, body: standIn });
    },
    Expr_ok(C, expr, ts) {
      if (expr !== standIn) return rules.Expr_ok(C, expr, ts);
      scanner ??= new Scanner(C, unread.code, keyingOf(rules));
      if (!scanner.accepts(C, unread, ts)) rules.Expr_ok(C, readBody(unread), ts);
    },
    Expr_ok_const(C, expr, t) {
      const only = expr.length === 1 ? expr[0] : undefined;
      const dt = only?.op === 'ref.func' && C.refs.has(only.func) ? C.funcs[only.func] : undefined;
      if (validReferences.get(dt) !== t) rules.Expr_ok_const(C, expr, t);
      if (dt !== undefined) validReferences.set(dt, t);
    },
    Data_ok(C, data) {
      const { mode } = data;
      const only = mode.kind === 'active' && mode.offset.length === 1 ? mode.offset[0] : undefined;
      const key = mode.kind === 'active' && only?.op === 'const' ? only.type + mode.mem : undefined;
      if (key === undefined || !validOffsets.has(key)) rules.Data_ok(C, data);
      if (key !== undefined) validOffsets.add(key);
    },
  };
  // It judges as `rules` do, and so may have their caches.
  return Object.assign(book, { [unamended]: book });
}

/** The module, if it is well-formed and valid by the standard's book with any proposals. It keeps `bytes`. */
export function decodeIfValid(bytes: Uint8Array, rules: RuleBook): Module | undefined {
  if (!allowsOnePass(rules)) return undefined;
  try {
    const module = decode(bytes, rules, 'deferred');
    const type = validate(module, scanning(rules));
    const [first] = module.funcs;
    const usesData = first instanceof DeferredFunc && first.unread.code.dataUse !== undefined;
    if (usesData && !listSections(bytes).some(({ id, name }) => id !== 0 && name === 'datacount'))
      return undefined;
    rememberType(adopt(module), rules, type);
    return module;
  } catch (error) {
    if (error instanceof VdashError) return undefined;
    throw error;
  }
}

/**
 * Decodes a module that is about to be validated, for a tool that will change neither it nor `bytes`. A large module
 * that is valid is known to be so afterwards. Any fault is found again by way of a tree, so the errors are the same.
 */
export const decodeForValidation = (bytes: Uint8Array, rules: RuleBook): Module =>
  (bytes.length < leastSize ? undefined : decodeIfValid(bytes, rules)) ?? adopt(decode(bytes, rules));
