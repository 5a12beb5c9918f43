import { InputError } from '../planning/input-error.js';

export function notFound(what: string, id: string | number, field: string): InputError {
  return new InputError({ code: 'NOT_FOUND', field, message: `There is no ${what} "${id}".` });
}

export function found<T>(row: T | null, what: string, id: string | number, field: string): T {
  if (row === null) throw notFound(what, id, field);
  return row;
}

export function assertCurrent(field: string, expected: number, actual: number, what: string): void {
  if (expected === actual) return;
  const message = `${field} is ${expected}, but ${what} is now ${actual}. Read it again, and repeat the edit if it still applies.`;
  throw new InputError({ code: 'CONFLICT', field, message });
}
