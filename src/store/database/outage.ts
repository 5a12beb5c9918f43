import { DISK_FULL_CODE } from './disk-space.js';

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

/** The error, and the causes in which Prisma and its adapters have wrapped it. */
function faultsIn(error: unknown): Fault[] {
  if (typeof error !== 'object' || error === null) return [];
  const { cause, meta } = error as Fault;
  return [error, ...faultsIn(cause), ...faultsIn(meta?.driverAdapterError)];
}

const codesOf = ({ code, originalCode, kind }: Fault): string[] => [code, originalCode, kind].map(String);

/** True if a query failed because the database was out of reach, so that the same query may work later. */
export function isOutage(error: unknown): boolean {
  return faultsIn(error).some(
    (fault) =>
      codesOf(fault).some((code) => OUTAGE_CODES.test(code)) || OUTAGE_WORDS.test(String(fault.message)),
  );
}

export const DISK_FULL = {
  code: 'DISK_FULL',
  message: "The database's disk is full, so this was not stored. Free some space, and try again.",
};

export function isDiskFull(error: unknown): boolean {
  return faultsIn(error)
    .flatMap(codesOf)
    .some((code) => code === DISK_FULL_CODE || code === 'ENOSPC');
}
