/**
 * The algorithm of `validation/instructions/sequence.ts`, run on the bytes of a body. Every typing is still a rule's
 * answer, and every subtyping the book's. It can only accept: whatever it doubts is judged again on a tree.
 *
 * @module
 */
import type { UnreadBody } from '../../binary/deferred.js';
import { readOpcode } from '../../binary/instructions.js';
import type { ExprReader } from '../../binary/instructions.js';
import { assembled } from '../../syntax/blocks.js';
import { admitParts } from '../../syntax/heap.js';
import type { Row } from '../../syntax/instruction-table.js';
import type { Instr } from '../../syntax/instructions.js';
import type { ResultType, ValType } from '../../syntax/types.js';
import type { Context } from '../../validation/context.js';
import type { Operands } from '../../validation/instructions/typing.js';
import * as keys from './keys.js';
import { TypeNumbers, packed } from './signatures.js';
import type { BodySignature, Signature } from './signatures.js';

const elseOpcode = 0x05;
const endOpcode = 0x0b;

/** The rule of an added block is asked again at each arm, which would take too long for many. */
const mostArms = 50;

interface OpenBlock {
  signature: Signature;
  /** Which of its bodies is being checked, and that body. */
  k: number;
  body: BodySignature;
  /** In an added block: its opening and its arms so far. */
  readonly heads: Instr[] | undefined;
  /** What to go back to afterwards. */
  readonly floor: number;
  readonly unreachable: boolean;
}

/** Checks the bodies of one module. */
export class Scanner implements Operands {
  private readonly code: ExprReader;
  private readonly keying: ReadonlyMap<Row, number>;
  /** The same for the opcodes of one byte. */
  private readonly shortKeying = new Uint8Array(256);
  /** The rules' answers, by first byte and key; and for prefixed opcodes without immediates, by row. */
  private readonly known = Array.from({ length: 256 }, (): (Signature | undefined)[] => []);
  private readonly knownRows = new Map<Row, Signature>();
  /** The packed form of those whose key is below 128. */
  private readonly packed = new Int32Array(256 << 7);
  private readonly numbers = new TypeNumbers();
  private readonly stack = new Int32Array(1 << 14);
  private readonly open: OpenBlock[] = [];
  private context: Context;
  private labels: ResultType[] = [];
  private height = 0;
  private floor = 0;
  private unreachable = false;
  private peeked = false;
  /** The opening of the added block that was read last. */
  private head: Instr | undefined = undefined;

  constructor(C: Context, code: ExprReader, keying: ReadonlyMap<Row, number>) {
    this.context = C;
    this.code = code;
    this.keying = keying;
    for (const [{ prefix, opcode }, how] of keying) if (prefix === undefined) this.shortKeying[opcode] = how;
  }

  peek(depth: number): ValType {
    this.peeked = true;
    const at = this.height - 1 - depth;
    return at >= this.floor ? this.numbers.types[this.stack[at]!]! : 'bot';
  }

  /** Whether `C ⊢ body : ε → results` is sure to hold. It may also throw where the body is malformed or invalid. */
  accepts(C: Context, { func, start, end }: UnreadBody, results: ResultType): boolean {
    // Which locals are set is not followed here.
    if (!C.locals.every(({ set }) => set)) return false;
    const locals = new Int32Array(C.locals.length);
    C.locals.forEach(
      (local, x) => (locals[x] = local === C.locals[x - 1] ? locals[x - 1]! : this.numbers.of(local.type)),
    );
    this.context = C.with({ labels: (this.labels = []) });
    this.open.length = this.height = 0;
    this.code.r.func = func;
    const whole = this.numbers.body({ label: results, params: [], results });
    return (
      this.enter({ params: [], results: [], diverges: false, bodies: [whole] }) &&
      this.scan(start, end, locals)
    );
  }

  private scan(at: number, end: number, locals: Int32Array): boolean {
    const { shortKeying, packed, open, stack } = this;
    const { r } = this.code;
    const { bytes } = r;
    let { height, floor } = this;
    while (at < end) {
      const start = at;
      const b = bytes[at++]!;
      const how = shortKeying[b]!;
      // Below zero, the instruction has no key.
      let key = 0;
      if (how === keys.unkeyed) key = -1;
      else if (how >= keys.byIndex && how <= keys.byLabelType) {
        key = bytes[at]!;
        if (key < 0x80) at++;
        else {
          r.position = at;
          key = r.u32() | 0;
          at = r.position;
        }
        if (how === keys.byLocalType) key = key >>> 0 < locals.length ? locals[key]! : -1;
        else if (how === keys.byLabelType)
          key = key >>> 0 < open.length ? open[open.length - 1 - key]!.body.labelKey : -1;
      } else if (how === keys.byBlockType) {
        key = bytes[at++]!;
        // The heap type of a reference comes in further bytes.
        if (key >= 0x80 || key === 0x63 || key === 0x64) key = -1;
      } else if (how >= keys.f32Const) at += how === keys.f32Const ? 4 : 8;
      else if (how !== keys.byOpcode) {
        if (how === keys.byAlignment) key = bytes[at++]!;
        // A number that is shorter than the longest of its type is well-formed, whatever its bits.
        const longest = at + (how === keys.i64Const ? 10 : 5);
        while (bytes[at++]! >= 0x80);
        if (key >= 0x40 || at >= longest) key = -1;
      }

      const types = key >= 0 && key < 0x80 ? packed[(b << 7) | key]! : 0;
      const last = types & 0xff;
      const first = (types >> 8) & 0xff;
      const below = height - (last === 0 ? 0 : first === 0 ? 1 : 2);
      const fits = types !== 0 && below >= floor && below < stack.length;
      if (fits && (last === 0 || stack[height - 1] === last) && (first === 0 || stack[below] === first)) {
        height = below;
        if (types > 0xffff) stack[height++] = types >> 16;
        continue;
      }
      this.height = height;
      r.position = at;
      if (!this.step(b, key, start)) return false;
      at = r.position;
      if (open.length === 0) return at === end;
      ({ height, floor } = this);
    }
    return false;
  }

  /** Any instruction whose first byte is `b`. If it has a key, the reader is past it already. */
  private step(b: number, key: number, start: number): boolean {
    if (b === endOpcode) return this.end();
    if (b === elseOpcode) return this.open.at(-1)!.heads === undefined && this.nextBody();
    const known = this.known[b]!;
    let signature = key >= 0 && key < known.length ? known[key] : undefined;
    if (signature === undefined) {
      const { code } = this;
      code.r.position = start + 1;
      const opcode = readOpcode(code.r, b);
      const [{ row }, instr] = [opcode, code.single(opcode, start)];
      if (row.part !== undefined) return this.part(row, instr);
      signature = this.knownRows.get(row) ?? this.typeOf(row, instr, key);
    }
    if (!this.pop(signature.params)) return false;
    if (signature.diverges) {
      this.height = this.floor;
      this.unreachable = true;
    }
    return signature.bodies === undefined ? this.push(signature.results) : this.enter(signature);
  }

  private ask(instr: Instr): Signature {
    const C = this.context;
    return this.numbers.signature(C.book.instrRule(instr.op).rule(C, instr, this));
  }

  /** Asks the rule, with the bodies of a block left empty, and keeps its answer if that holds for all of the key. */
  private typeOf(row: Row, instr: Instr, key: number): Signature {
    if (row.firstBody !== undefined) return this.ask(assembled([(this.head = instr)], [[]]));
    this.peeked = false;
    const signature = this.ask(
      'blockType' in instr ? Object.assign({ body: [], elseBody: [] }, instr) : instr,
    );
    if (this.peeked) return signature;
    if (key >= 0) {
      const known = this.known[row.opcode]!;
      while (known.length <= key) known.push(undefined);
      known[key] = signature;
      if (key < 0x80) this.packed[(row.opcode << 7) | key] = packed(signature);
    } else if (this.keying.get(row) === keys.byOpcode) this.knownRows.set(row, signature);
    return signature;
  }

  private pop(params: readonly number[]): boolean {
    const { stack, floor } = this;
    let { height } = this;
    for (let i = params.length - 1; i >= 0; i--) {
      if (height === floor) {
        if (this.unreachable) break;
        return false;
      }
      const t = stack[--height]!;
      if (t !== params[i] && !this.matches(t, params[i]!)) return false;
    }
    this.height = height;
    return true;
  }

  private matches(t1: number, t2: number): boolean {
    const { types } = this.numbers;
    return this.context.rules.Valtype_sub(this.context, types[t1]!, types[t2]!);
  }

  private push(results: readonly number[]): boolean {
    const { stack, height } = this;
    for (let i = 0; i < results.length; i++) stack[height + i] = results[i]!;
    return (this.height = height + results.length) <= stack.length;
  }

  private enter(signature: Signature): boolean {
    const { floor, unreachable, head } = this;
    const body = signature.bodies![0]!;
    admitParts(1);
    this.open.push({ signature, k: 0, body, heads: head && [head], floor, unreachable });
    this.head = undefined;
    this.floor = this.height;
    return this.begin(body);
  }

  private begin(body: BodySignature): boolean {
    this.labels.push(body.label);
    this.unreachable = false;
    return this.push(body.params);
  }

  private finish({ body }: OpenBlock): boolean {
    this.labels.pop();
    return this.pop(body.results) && this.height === this.floor;
  }

  private advance(block: OpenBlock): boolean {
    const body = block.signature.bodies![++block.k];
    return body !== undefined && this.begin((block.body = body));
  }

  private nextBody(): boolean {
    const block = this.open[this.open.length - 1]!;
    return this.finish(block) && this.advance(block);
  }

  private leave({ signature, floor, unreachable }: OpenBlock): boolean {
    this.open.pop();
    this.floor = floor;
    this.unreachable = unreachable;
    return this.push(signature.results);
  }

  /** A body that the block has not had by now is empty, as a missing `else` is. */
  private end(): boolean {
    const block = this.open[this.open.length - 1]!;
    while (block.k + 1 < block.signature.bodies!.length) if (!this.nextBody()) return false;
    return this.finish(block) && this.leave(block);
  }

  /** An arm or the closer of an added block. No proposal lets it change the types of the bodies before it. */
  private part({ part }: Row, instr: Instr): boolean {
    const block = this.open.at(-1)!;
    const { heads = [] } = block;
    if (!part?.after.includes(heads.at(-1)?.op ?? '') || heads.length > mostArms || !this.finish(block))
      return false;
    const closes = part.role === 'closer';
    if (!closes) heads.push(instr);
    block.signature = this.ask(
      assembled(
        heads,
        heads.map(() => []),
        closes ? instr : undefined,
      ),
    );
    return closes ? this.leave(block) : this.advance(block);
  }
}
