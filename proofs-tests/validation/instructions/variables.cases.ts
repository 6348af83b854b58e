import { instructions } from '../cases.js';

export default instructions({
  'Instr_ok/local.get': 'local.get {$set|$unset|9} : -> i64',
  'Instr_ok/local.set': ['local.set {$set|9} : i64 ->', 'local.set $unset local.get $unset : any -> any'],
  'Instr_ok/local.tee': [
    'local.tee {$unset|9} : any -> any',
    'local.tee $unset drop local.get $unset : {eq} -> any',
  ],
  'Instr_ok/global.get': ['global.get {$mutable|9} : -> i64', 'global.get $immutable : -> i64'],
  'Instr_ok/global.set': 'global.set {$mutable|$immutable|9} : i64 ->',
});
