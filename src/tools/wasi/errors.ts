/**
 * Errors as WASI numbers them. Whatever serves a call throws if it fails, and the call answers with the number.
 *
 * @module
 */

/** In the order of their numbers. */
const errnos =
  `SUCCESS 2BIG ACCES ADDRINUSE ADDRNOTAVAIL AFNOSUPPORT AGAIN ALREADY BADF BADMSG BUSY CANCELED CHILD
  CONNABORTED CONNREFUSED CONNRESET DEADLK DESTADDRREQ DOM DQUOT EXIST FAULT FBIG HOSTUNREACH IDRM ILSEQ INPROGRESS
  INTR INVAL IO ISCONN ISDIR LOOP MFILE MLINK MSGSIZE MULTIHOP NAMETOOLONG NETDOWN NETRESET NETUNREACH NFILE NOBUFS
  NODEV NOENT NOEXEC NOLCK NOLINK NOMEM NOMSG NOPROTOOPT NOSPC NOSYS NOTCONN NOTDIR NOTEMPTY NOTRECOVERABLE NOTSOCK
  NOTSUP NOTTY NXIO OVERFLOW OWNERDEAD PERM PIPE PROTO PROTONOSUPPORT PROTOTYPE RANGE ROFS SPIPE SRCH STALE TIMEDOUT
  TXTBSY XDEV NOTCAPABLE`
    .split(/\s+/)
    .map((name) => `E${name}`);

/** Ends a call of WASI with an error. Its code is spelled as Node spells one, such as `ENOENT`. */
export function refuse(code: string): never {
  throw Object.assign(new Error(code), { code });
}

/** The code of an error of the system or of {@link refuse}. Any other is a fault of vdash, and is thrown on. */
export function codeOf(error: unknown): string {
  if (!(error instanceof Error && 'code' in error)) throw error;
  const code = String(error.code);
  if (errnos.includes(code)) return code;
  if ('syscall' in error) return 'EIO';
  // Node's own codes are for arguments that it will not pass to the system.
  if (code.startsWith('ERR_')) return 'EINVAL';
  throw error;
}

export const errnoOf = (error: unknown): number => errnos.indexOf(codeOf(error));

/** Nothing, if the system refuses. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    codeOf(error);
    return undefined;
  }
}

/** Thrown to end the program. */
export class Exit extends Error {
  readonly status: number;

  constructor(status: number) {
    super(`exit status ${status}`);
    this.status = status;
  }
}
