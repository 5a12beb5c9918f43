import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import lockfile from 'proper-lockfile';
import { FolderInUseError } from './database.js';

/** A busy or sleeping machine lets a lock's timestamp lag. Its holder's process is the surer sign. */
const STALE_MS = 120_000;

interface Holder {
  host: string;
  pid: number;
  /** Tells a process from a later one with the same id, where the system says. */
  startedAt: string | null;
}

function startOf(pid: number): string | null {
  try {
    const [state, ...fields] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1)?.split(' ') ?? [];
    return state === 'Z' ? 'ended' : fields[18];
  } catch {
    return null;
  }
}

function isAlive({ pid, startedAt }: Holder): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ESRCH') return false;
  }
  const now = startOf(pid);
  return now === null || now === startedAt;
}

function readHolder(path: string): Holder | null {
  try {
    return JSON.parse(readFileSync(path, 'utf8')) as Holder;
  } catch {
    return null;
  }
}

/** Two processes on one embedded database lose each other's writes. Returns the function that unlocks. */
export function lockFolder(folder: string): () => void {
  const [lockfilePath, holderPath] = [join(folder, 'lock'), join(folder, 'holder.json')];
  const holder = readHolder(holderPath);
  const inUse = new FolderInUseError(
    `The data folder ${folder} is in use by ${holder ? `process ${holder.pid}` : 'another process'}. ` +
      'Stop it, or set FIWI_DATA_DIR to another folder.',
  );
  if (holder?.host === hostname()) {
    if (isAlive(holder)) throw inUse;
    try {
      // Only one of several starters can remove the note, and so the dead holder's lock.
      rmSync(holderPath);
    } catch {
      throw inUse;
    }
    rmSync(lockfilePath, { recursive: true, force: true });
  }
  let release: () => void;
  try {
    release = lockfile.lockSync(folder, { lockfilePath, stale: STALE_MS, update: 5000, onCompromised() {} });
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === 'ELOCKED' ? inUse : error;
  }
  const own: Holder = { host: hostname(), pid: process.pid, startedAt: startOf(process.pid) };
  // After a power cut, an empty note would leave the lock to go stale by itself.
  writeFileSync(holderPath, JSON.stringify(own), { flush: true });
  return () => {
    rmSync(holderPath, { force: true });
    try {
      release();
    } catch {
      // A lock that went stale is already released.
    }
  };
}
