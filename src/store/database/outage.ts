/** The system's codes, Prisma's, and PostgreSQL's for a lost connection, a shutdown and too many connections. */
const OUTAGE_CODES =
  /^(ECONN(REFUSED|RESET)|EPIPE|ETIMEDOUT|E(HOST|NET)UNREACH|ENOTFOUND|EAI_AGAIN|P10(01|02|08|17)|0800[0-7]|57P0[1-3]|53300|DatabaseNotReachable|ConnectionClosed|SocketTimeout)$/;
/** The driver gives these no code. */
const OUTAGE_WORDS =
  /^(Connection terminated|Client has encountered a connection error|timeout exceeded when trying to connect)/;

interface Fault {
  code?: unknown;
  originalCode?: unknown;
  kind?: unknown;
  message?: unknown;
  cause?: unknown;
  meta?: { driverAdapterError?: unknown };
}

/** True if a query failed because the database was out of reach, so that the same query may work later. */
export function isOutage(error: unknown): boolean {
  if (typeof error !== 'object' || error === null) return false;
  const { code, originalCode, kind, message, cause, meta } = error as Fault;
  return (
    [code, originalCode, kind].some((one) => OUTAGE_CODES.test(String(one))) ||
    OUTAGE_WORDS.test(String(message)) ||
    isOutage(cause) ||
    isOutage(meta?.driverAdapterError)
  );
}
