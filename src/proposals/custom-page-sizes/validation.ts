/**
 * Validity and matching of memory types with a page size.
 *
 * @module
 */
import { match } from 'ts-pattern';
import { mostPages, pageSizeOf } from '../../syntax/mem-fields.js';
import { pageSize } from '../../syntax/types.js';
import type { ValidationRules } from '../../validation/signatures.js';

export const judgments = (
  standard: ValidationRules,
): Pick<ValidationRules, 'Memtype_ok' | 'Memtype_sub'> => ({
  /**
   * @rule Memtype_ok/pagesize `C ⊢ at lim (pagesize n) : ok` if `n = 1` and `C ⊢ lim : 2^|at| - 1`. A memory of 2^|at|
   *   bytes could be addressed, but `memory.size` could not tell its size. Sizes other than 1 and 2^16 are reserved.
   */
  Memtype_ok: (C, mt) =>
    match(pageSizeOf(mt))
      .with(pageSize, () => standard.Memtype_ok(C, mt))
      .otherwise((n) =>
        C.by('Memtype_ok/pagesize', () => {
          if (n !== 1) C.fail(`invalid custom page size: expected 1 or ${pageSize}, found ${BigInt(n)}`);
          C.rules.Limits_ok(C, mt.limits, mostPages(mt), 'memory');
        }),
      ),

  /**
   * @rule Memtype_sub/pagesize `C ⊢ at lim1 (pagesize n1) <: at lim2 (pagesize n2)` if `n1 = n2` and
   *   `C ⊢ lim1 <: lim2`. Limits, `memory.size` and `memory.grow` all count pages, so both sides must mean the same by one.
   */
  Memtype_sub: (C, mt1, mt2) =>
    match([pageSizeOf(mt1), pageSizeOf(mt2)])
      .with([pageSize, pageSize], () => standard.Memtype_sub(C, mt1, mt2))
      .otherwise(([n1, n2]) =>
        C.by('Memtype_sub/pagesize', () => {
          if (n1 !== n2) return C.no(() => `the page size ${n1} is not ${n2}`);
          if (mt1.addr !== mt2.addr) return C.no(() => `the address type ${mt1.addr} is not ${mt2.addr}`);
          return C.rules.Limits_sub(C, mt1.limits, mt2.limits);
        }),
      ),
});
