/**
 * Compact imports, as WebAssembly/compact-import-section has them at baa86dc09.
 *
 * @module
 */
import { batch } from '../text/batch.js';
import type { ProposalText } from './proposal.js';

const header = '00 61 73 6d 01 00 00 00';
const type = '(type (struct)) (type $t (func (param i32)))';
const kinds = ['func (type $t)', 'tag (type $t)', 'global i32', 'memory 1', 'table 1 funcref'];
const named = kinds.map((kind) => kind.replace(' ', ' $x '));

export const compactImports: ProposalText = {
  name: 'compact-imports',
  definitions: {
    Bimportitem: '134b1a876b7a86d9',
    Bimports: '16f820051e3edec9',
    Bimportsec: '4adb8d309fce9c18',
    'Timports_/abbrev-compact1': '317aea566aec1c89',
    'Timports_/abbrev-compact2': '1f7b742e472b309b',
  },
  bytes: {
    Bimports:
      '01 61 02 62 63 00 05, 01 61 00 00 05, 01 61 00 .. 00, 01 61 00 .. 00 05 00, 01 61 01 62 7f 00, 01 61 01 62 7e 00 05 00,' +
      '01 61 00 7f 02 01 62 00 05 01 63 03 7e 01, 01 61 00 7e 00 05 02 01 62 01 63, 00 80 00 7f 01 00 02 00 03',
    Bmodule: `${header} 02 13 03 00 00 7f 00 00 00 7e 00 03 02 01 61 00 00 00 00 05`,
  },
  // A group of no items is left out: it expands to nothing, which the interpreter reads only directly in a list.
  sources: [
    batch(
      'Tmodule',
      'Timports_/abbrev-compact1',
      `${type} (import "m" ‹(item "a" (${[...kinds, ...named].join('))|(item "a" (')}))› ‹|(item "b" (memory 2))›)`,
      `${type} (import "m" (item "a" (memory 1)) (item "b" (memory $x 2))) ‹(export "e" (memory $x))|(import "n" "c" (memory 3))›`,
      `${type} (import ‹|"m" "n"› (item "a" (memory 1)))`,
      `${type} (import "m" ‹(item)|(item "a" "b" (memory 1))|(item "a" (memory 1) (memory 1))|(item "a" (memory 1)) (item "b")›)`,
      `${type} (memory 1) (import "m" (item "a" (memory 1)))`,
    ),
    batch(
      'Tmodule',
      'Timports_/abbrev-compact2',
      `${type} (import "m" ‹(item "a")|(item "a") (item "b")› (‹${[...kinds, ...named].join('|')}›))`,
      `${type} (import "m" (item "a") (item "b") (memory 1)) (memory $x 2) (export "e" (memory $x))`,
      `${type} (import "m" ‹(item "a")|(item "a") (memory 1) (memory 1)|(item "a" (memory 1)) (memory 1)|(memory 1) (item "a")›)`,
    ),
  ],
};
