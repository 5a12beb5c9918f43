import { createHash } from 'node:crypto';

export const EMPTY_DIGEST = '0'.repeat(64);

function canonical(value: unknown): string {
  if (Array.isArray(value))
    return typeof value[0] === 'object' ? `[${value.map(canonical).join()}]` : JSON.stringify(value);
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const entries = Object.entries(value).filter(([, field]) => field !== undefined);
  entries.sort(([one], [other]) => (one < other ? -1 : 1));
  return `{${entries.map(([key, field]) => `${JSON.stringify(key)}:${canonical(field)}`).join()}}`;
}

/** SHA-256 of a JSON value, whatever the order of its keys. */
export function hashOf(value: unknown): string {
  return createHash('sha256').update(canonical(value)).digest('hex');
}

/** Adds each hash to the digest of a set, or takes it out again. */
export function toggled(digest: string, hashes: Iterable<string>): string {
  let bits = BigInt(`0x${digest}`);
  for (const hash of hashes) bits ^= BigInt(`0x${hash}`);
  return bits.toString(16).padStart(64, '0');
}
