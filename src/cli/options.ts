import { readFile } from 'node:fs/promises';
import { InvalidArgumentError } from 'commander';
import { parseJson } from '../formats/text.js';
import { InputError } from '../planning/input-error.js';

export const EXIT_BAD_INPUT = 1;
export const EXIT_NO_PLAN = 2;

const FILE_FAULTS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

export function numberOption(text: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text)))
    throw new InvalidArgumentError('It must be a number.');
  return Number(text);
}

export async function readBytes(path: string): Promise<Buffer> {
  try {
    if (path !== '-') return await readFile(path);
    return Buffer.concat((await process.stdin.toArray()) as Buffer[]);
  } catch (error) {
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

export function printJson(value: unknown): void {
  // Each pair of coordinates stays on one line.
  const text = JSON.stringify(value, null, 2).replace(
    /\[\n\s+(-?[\d.e+-]+),\n\s+(-?[\d.e+-]+)\n\s+\]/g,
    '[$1, $2]',
  );
  process.stdout.write(`${text}\n`);
}
