import { instructions } from '../cases.js';

export default instructions({
  'Instr_ok/ref.null': 'ref.null {$s|9} : -> $s?',
  'Instr_ok/ref.func': 'ref.func {$f|$undeclared|9} : -> $sig',
  'Instr_ok/ref.i31': 'ref.i31 : i32 -> i31',
  'Instr_ok/ref.is_null': 'ref.is_null : {exn?|i32} -> i32',
  'Instr_ok/ref.as_non_null': [
    'ref.as_non_null : {eq?|i32} -> eq',
    'unreachable ref.as_non_null : -> {none|i32}',
  ],
  'Instr_ok/ref.eq': 'ref.eq : eq? eq? -> i32',
  'Instr_ok/ref.test': ['ref.test (ref {$s|$sig|9}) : any? -> i32', 'ref.test funcref : {$sig|any} -> i32'],
  'Instr_ok/ref.cast': ['ref.cast (ref {$s|$sig|9}) : any? -> $s', 'ref.cast eqref : {i31|extern} -> eq?'],
  'Instr_ok/i31.get': 'i31.get_s : i31? -> i32',
  'Instr_ok/extern.convert_any': [
    'extern.convert_any : any? -> extern?',
    'extern.convert_any : {any} -> extern',
  ],
  'Instr_ok/any.convert_extern': [
    'any.convert_extern : extern? -> any?',
    'any.convert_extern : {extern} -> any',
  ],
});
