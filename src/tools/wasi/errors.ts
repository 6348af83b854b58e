/**
 * Errors as WASI numbers them.
 *
 * @module
 */
import { wasi } from '@bjorn3/browser_wasi_shim';

/** Ends a call of WASI with an error. Its code is spelled as Node spells one, such as `ENOENT`. */
export function refuse(code: string): never {
  throw Object.assign(new Error(code), { code });
}

/** The number of an error of the system or of {@link refuse}; nothing for any other. */
export function errnoOf(error: unknown): number | undefined {
  const code = error instanceof Error && 'code' in error ? String(error.code) : '';
  // Node's own codes are for arguments that it will not pass to the system.
  if (code.startsWith('ERR_')) return wasi.ERRNO_INVAL;
  if (!code.startsWith('E')) return undefined;
  const errno: unknown = Reflect.get(wasi, `ERRNO_${code.slice(1)}`);
  return typeof errno === 'number' ? errno : wasi.ERRNO_IO;
}
