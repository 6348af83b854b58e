import { instructions } from '../cases.js';

/** The stack is polymorphic here, so that no operand's type can be what refuses the instruction. */
const alone = (code) => `unreachable ${code} unreachable : ->`;

export default instructions({
  'Instr_ok/struct.new': 'struct.new {$s|$i8s|9} : i64 f32 i32 -> $s',
  'Instr_ok/struct.new_default': 'struct.new_default {$s|$refs|$i8s|9} : -> $s',
  'Instr_ok/struct.get': [
    '{struct.get|struct.get_s} $s {$const|$packed|3} : $s? -> f32',
    'struct.get_u $s {$packed|$var} : $s? -> i32',
    alone('struct.get {$s|$i64s|9} 0'),
  ],
  'Instr_ok/struct.set': [
    'struct.set $s $var : $s? i64 ->',
    'struct.set $s $packed : $s? i32 ->',
    alone('struct.set {$s|$i64s|9} {0|1|3}'),
  ],
  'Instr_ok/array.new': ['array.new {$i64s|$s|9} : i64 i32 -> $i64s', 'array.new $i8s : i32 i32 -> $i8s'],
  'Instr_ok/array.new_default': 'array.new_default {$anys|$full|$s|9} : i32 -> $anys',
  'Instr_ok/array.new_fixed': 'array.new_fixed {$i8s|$s|9} {2|3} : i32 i32 -> $i8s',
  'Instr_ok/array.new_elem':
    'array.new_elem {$fixedEqs|$i8s|$s|9} {$elemI31|$elemAny|9} : i32 i32 -> $fixedEqs',
  'Instr_ok/array.new_data': [
    'array.new_data {$i8s|$anys|$s|9} {$d|9} : i32 i32 -> $i8s',
    alone('array.new_data $v128s $d'),
  ],
  'Instr_ok/array.get': [
    '{array.get|array.get_u} $fixed : $fixed? i32 -> i64',
    '{array.get_s|array.get} $i8s : $i8s? i32 -> i32',
    alone('array.get {$i64s|$s|9}'),
  ],
  'Instr_ok/array.set': ['array.set $i64s : $i64s? i32 i64 ->', alone('array.set {$i8s|$fixed|$s|9}')],
  'Instr_ok/array.len': 'array.len : array? -> i32',
  'Instr_ok/array.fill': ['array.fill $i64s : $i64s? i32 i64 i32 ->', alone('array.fill {$i8s|$fixed|$s|9}')],
  'Instr_ok/array.copy': [
    'array.copy $anys $fixedEqs : $anys? i32 $fixedEqs? i32 i32 ->',
    alone('array.copy {$eqs|$fixedEqs|$s|9} {$eqs|$anys|$s|9}'),
    alone('array.copy $i8s {$i8s|$i16s}'),
  ],
  'Instr_ok/array.init_elem': [
    'array.init_elem $eqs $elemI31 : $eqs? i32 i32 i32 ->',
    alone('array.init_elem {$eqs|$fixedEqs|$i8s|$s|9} {$elemI31|$elemAny|9}'),
  ],
  'Instr_ok/array.init_data': [
    'array.init_data $i8s $d : $i8s? i32 i32 i32 ->',
    alone('array.init_data {$v128s|$fixed|$anys|$s|9} {$d|9}'),
  ],
});
