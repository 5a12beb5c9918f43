// PGlite's file layer, made to flush, and to stop at a full disk.
import { closeSync, fsyncSync, openSync, writeSync } from 'node:fs';
import { PGlite } from '@electric-sql/pglite';
import { NodeFS } from '@electric-sql/pglite/nodefs';

interface Stream {
  node: unknown;
  /** The host's descriptor. A folder has none. */
  nfd?: number;
}

/** The part of Emscripten's NODEFS that is used here. */
interface HostFiles {
  realPath(node: unknown): string;
  tryFSOperation<T>(operation: () => T): T;
  stream_ops: {
    write(stream: Stream, bytes: Int8Array, offset: number, length: number, position: number): number;
    fsync?(stream: Stream): number;
  };
}

/** PGlite's own, less -F, which turns flushing off. Emscripten's fdatasync does nothing, so the log is flushed by fsync. */
export const START_PARAMETERS = [
  ...PGlite.defaultStartParams.filter((parameter) => parameter !== '-F'),
  ...['fsync=on', 'wal_sync_method=fsync', 'timezone=UTC'].flatMap((setting) => ['-c', setting]),
];

function flush(files: HostFiles, { nfd, node }: Stream): void {
  if (nfd !== undefined) return fsyncSync(nfd);
  // Windows cannot flush a folder, and need not.
  if (process.platform === 'win32') return;
  const folder = openSync(files.realPath(node), 'r');
  try {
    fsyncSync(folder);
  } finally {
    closeSync(folder);
  }
}

export class DurableFiles extends NodeFS {
  /** PostgreSQL answers a failed write of its log by aborting, and PGlite then spins for ever. So `onFull` must not return. */
  constructor(
    dataDir: string,
    private readonly onFull: () => void,
  ) {
    super(dataDir);
  }

  override async init(...given: Parameters<NodeFS['init']>): ReturnType<NodeFS['init']> {
    const { emscriptenOpts } = await super.init(...given);
    const amend = (module: { FS: { filesystems: { NODEFS: unknown } } }): void =>
      this.amend(module.FS.filesystems.NODEFS as HostFiles);
    return { emscriptenOpts: { ...emscriptenOpts, preRun: [...(emscriptenOpts.preRun ?? []), amend] } };
  }

  private amend(files: HostFiles): void {
    const attempt = files.tryFSOperation.bind(files);
    files.tryFSOperation = (operation) =>
      attempt(() => {
        try {
          return operation();
        } catch (error) {
          if (['ENOSPC', 'EDQUOT'].includes((error as NodeJS.ErrnoException).code ?? '')) this.onFull();
          throw error;
        }
      });
    files.stream_ops.fsync = (stream) => files.tryFSOperation(() => (flush(files, stream), 0));
    // The write that fills a disk is cut short with no error, and only the next one names the cause.
    files.stream_ops.write = ({ nfd = -1 }, { buffer }, offset, length, position) =>
      files.tryFSOperation(() => {
        for (let done = 0; done < length;)
          done += writeSync(nfd, new Int8Array(buffer, offset, length), done, length - done, position + done);
        return length;
      });
  }
}
