import { instructions } from '../cases.js';

/** The case for a table of each address type. */
const both = (text) =>
  ['32', '64'].map((bits) => text.replaceAll('$t ', `{$t${bits}|9} `).replace(/\bat\b/g, `i${bits}`));

export default instructions({
  'Instr_ok/table.get': both('table.get $t : at -> eq?'),
  'Instr_ok/table.set': both('table.set $t : at eq? ->'),
  'Instr_ok/table.size': both('table.size $t : -> at'),
  'Instr_ok/table.grow': both('table.grow $t : eq? at -> at'),
  'Instr_ok/table.fill': both('table.fill $t : at eq? at ->'),
  'Instr_ok/table.copy': [
    ...both('table.copy $t $t : at at at ->'),
    'table.copy $tAny $t64 : i32 i64 i32 ->',
    'table.copy $t64 {$t32|$tAny} : i64 i32 i32 ->',
  ],
  'Instr_ok/table.init': both('table.init $t {$elemI31|$elemAny|9} : at i32 i32 ->'),
  'Instr_ok/elem.drop': 'elem.drop {$elemAny|9} : ->',
});
