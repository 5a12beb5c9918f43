import { readFile, stat, writeFile } from 'node:fs/promises';
import { assertWithin } from '../formats/limits.js';
import { parseJson } from '../formats/text.js';
import { InputError } from '../planning/input-error.js';

const FILE_FAULTS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

export async function readBytes(path: string): Promise<Buffer> {
  try {
    if (path === '-') return Buffer.concat((await process.stdin.toArray()) as Buffer[]);
    assertWithin('fileBytes', (await stat(path)).size, path);
    return await readFile(path);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new InputError({
      code: 'UNREADABLE_FILE',
      message: `Cannot read ${path}: ${FILE_FAULTS[code] ?? message}.`,
    });
  }
}

export async function readJson(path: string): Promise<unknown> {
  return parseJson(await readBytes(path), path);
}

export async function writeJson(path: string, value: unknown): Promise<void> {
  await writeFile(path, `${JSON.stringify(value, null, 2)}\n`).catch(({ message }: Error) => {
    throw new InputError({ code: 'UNWRITABLE_FILE', message: `Cannot write ${path}: ${message}` });
  });
}

export function printJson(value: unknown): void {
  // Each pair of coordinates stays on one line.
  const text = JSON.stringify(value, null, 2).replace(
    /\[\n\s+(-?[\d.e+-]+),\n\s+(-?[\d.e+-]+)\n\s+\]/g,
    '[$1, $2]',
  );
  process.stdout.write(`${text}\n`);
}
