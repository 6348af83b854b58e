/**
 * The grammars of instructions and expressions, for the view of the bytes. They are read off the instruction table.
 *
 * @module
 */
import { formats } from '../../../binary/immediates.js';
import { positionOffsets } from '../../../binary/instructions.js';
import type { Reader } from '../../../binary/reader.js';
import { draftOf, finished, instructionTable } from '../../../syntax/instruction-table.js';
import type { Immediate, ImmediateKind, Row } from '../../../syntax/instruction-table.js';
import type { Expr } from '../../../syntax/instructions.js';
import { printInstr } from '../../../text/print.js';
import type { Grammar, Scan } from './ranges.js';
import { Bu32, Bu64, Bvaltype, index, list, literal } from './types.js';

const structure = new Map([[0x05, 'else'], [0x0b, 'end']]); // prettier-ignore

function readRow(r: Reader): Row {
  const [start, first] = [r.position, r.byte()];
  const isPrefix = (first >= 0xfb && first <= 0xfd) || r.rows.some(({ prefix }) => prefix === first);
  const [prefix, opcode] = isPrefix ? [first, r.u32()] : [undefined, first];
  const isIt = (row: Row): boolean => row.opcode === opcode && row.prefix === prefix;
  return r.rows.find(isIt) ?? instructionTable.find(isIt) ?? r.fail('illegal opcode', start);
}

/** The grammars of the immediates that are not named after their kinds. */
const grammarNames: Partial<Record<ImmediateKind, string>> = {
  typeuse: 'Btypeidx', labels: 'Blist', lanes: 'Blaneidx', valtypes: 'Blist', catches: 'Blist',
  reftype: 'Bheaptype', cast: 'Bcastop', v128: 'Bbyte', zero: 'Bbyte',
}; // prettier-ignore

function immediate({ kind, field }: Immediate, row: Row, scan: Scan): void {
  const whole: Grammar = {
    name: grammarNames[kind] ?? `B${kind}`,
    read: ({ r }) => formats[kind].read(r, row),
    show: (value) => (typeof value === 'object' ? '' : String(value)),
  };
  const memarg = (inner: Scan): void => {
    const flags = inner.part(
      { ...Bu32, show: (n) => `2^${n & 0x3f}${n & 0x40 ? ', and a memory index follows' : ''}` },
      'the alignment',
    );
    if (flags & 0x40) inner.part(index('mem'));
    inner.part(Bu64, 'the offset');
  };
  if (kind === 'memarg') scan.part({ ...whole, parts: memarg });
  else if (kind === 'labels') list(scan, 'label', () => scan.part({ ...Bu32, name: 'Blabelidx' }));
  else if (kind === 'valtypes') list(scan, 'type', () => scan.part(Bvaltype));
  else scan.part(whole, field === 'label' && row.mnemonic === 'br_table' ? 'the default' : undefined);
}

/** One position of an expression. A block is only its opening here, and its `end` has a range of its own. */
const Binstr: Grammar<string> = {
  name: 'Binstr',
  read({ r, binary, place }) {
    const word = structure.get(r.peek());
    if (word !== undefined) return (r.byte(), word);
    const row = readRow(r);
    const fields = draftOf(row.fixed);
    for (const { field, kind } of row.immediates) {
      const value = formats[kind].read(r, row);
      Object.assign(fields, formats[kind].spread ? value : { [field]: value });
    }
    return printInstr(
      finished(fields),
      binary.names,
      place?.field === 'funcs' ? binary.importedFuncs + place.index : undefined,
    );
  },
  show: String,
  parts(scan) {
    const { r, range } = scan;
    const row = readRow(r);
    r.position = range.start;
    scan.part(
      literal(row.prefix === undefined ? row.mnemonic : 'a prefix'),
      row.prefix === undefined ? 'the opcode' : undefined,
    );
    if (row.prefix !== undefined) scan.part({ ...Bu32, show: () => row.mnemonic }, 'the opcode');
    for (const each of row.immediates) immediate(each, row, scan);
  },
};

export const Bexpr: Grammar<Expr> = {
  name: 'Bexpr',
  read: ({ code }) => code.expr(),
  parts(scan, expr) {
    const { r, range, place, binary } = scan;
    // An `else` that is left out shares its offset with the `end` after it.
    const positions = new Map(
      expr && positionOffsets(r.bytes, range, binary.rules).map((offset, position) => [offset, position]),
    );
    while (scan.hasMore) {
      const position = positions.get(r.position);
      scan.part(Binstr, undefined, place && position !== undefined ? { ...place, position } : place);
    }
  },
  splits: () => true,
};
