import { assertWithin } from '../formats/limits.js';
import type { SourceFile } from '../formats/source.js';
import type { Queries } from './database/database.js';
import { found } from './failures.js';

const CHUNK_BYTES = 2 ** 20;
const KEPT_MS = 24 * 3600 * 1000;

/** Stores a stream in chunks, so that no upload is ever whole in the server's memory. Returns its id. */
export async function storeUpload(
  queries: Queries,
  name: string,
  stream: AsyncIterable<Buffer>,
): Promise<{ id: string; bytes: number }> {
  await queries.upload.deleteMany({ where: { createdAt: { lt: new Date(Date.now() - KEPT_MS) } } });
  const { id } = await queries.upload.create({ data: { name } });
  let [waiting, position, bytes, storedBytes] = [[] as Buffer[], 0, 0, 0];
  const flush = async (): Promise<void> => {
    const text = Buffer.concat(waiting).toString('base64');
    await queries.$executeRaw`INSERT INTO upload_chunk (upload_id, position, bytes) VALUES (${id}, ${position++}::int, decode(${text}, 'base64'))`;
    [waiting, storedBytes] = [[], bytes];
  };
  try {
    for await (const piece of stream) {
      assertWithin('fileBytes', (bytes += piece.length), name);
      waiting.push(piece);
      if (bytes - storedBytes >= CHUNK_BYTES) await flush();
    }
    await flush();
  } catch (error) {
    await queries.upload.delete({ where: { id } });
    throw error;
  }
  return { id, bytes };
}

export async function uploadName(queries: Queries, id: string): Promise<string> {
  return found(await queries.upload.findUnique({ where: { id } }), 'upload', id, 'uploadIds').name;
}

export async function readUpload(queries: Queries, id: string): Promise<SourceFile> {
  const name = await uploadName(queries, id);
  const chunks: Buffer[] = [];
  for (;;) {
    const rows = await queries.$queryRaw<{ text: string }[]>`
      SELECT encode(bytes, 'base64') AS text FROM upload_chunk WHERE upload_id = ${id} AND position = ${chunks.length}::int`;
    if (rows.length === 0) return { name, bytes: Buffer.concat(chunks) };
    chunks.push(Buffer.from(rows[0].text, 'base64'));
  }
}
