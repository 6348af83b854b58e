/**
 * The page size in a memory's type. Both formats can write any power of two, and validation allows two of them.
 *
 * @module
 */
import { defineMemField } from '../../syntax/mem-fields.js';

export const pagesize = defineMemField({ name: 'pagesize', flag: 0x08, kind: 'page size' });
