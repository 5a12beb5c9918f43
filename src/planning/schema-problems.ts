import { distance } from 'fastest-levenshtein';
import { z } from 'zod';
import { sortedBy } from './collections.js';
import type { InputProblem } from './input-error.js';

type Path = readonly PropertyKey[];

const TYPE_WORDS: Record<string, string> = {
  string: 'text',
  number: 'a finite number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'an object',
  record: 'an object',
};

export function fieldName(path: Path): string {
  return path
    .map((key, index) => (typeof key === 'number' ? `[${key}]` : `${index ? '.' : ''}${String(key)}`))
    .join('');
}

/** A sentence that offers the nearest known word. */
export function suggestion(word: string, known: readonly string[]): string {
  const lower = word.slice(0, 100).toLowerCase();
  const nearest = sortedBy(known, (candidate) => {
    const other = candidate.toLowerCase();
    // A forgotten unit, as in "nearFar" for "nearFarM", is the commonest slip.
    return other.startsWith(lower) && lower.length > 2 ? 0.5 : distance(lower, other);
  }).at(0);
  return nearest === undefined ? '' : ` Did you mean "${nearest}"?`;
}

export function unwrapped(schema: z.core.$ZodType): z.core.$ZodType {
  const isWrapper =
    schema instanceof z.ZodOptional ||
    schema instanceof z.ZodDefault ||
    schema instanceof z.ZodPrefault ||
    schema instanceof z.ZodNullable;
  return isWrapper ? unwrapped(schema.unwrap()) : schema;
}

function keysAt(schema: z.core.$ZodType, path: Path): string[] {
  const inner = unwrapped(schema);
  if (inner instanceof z.ZodArray) return keysAt(inner.element, path.slice(1));
  if (!(inner instanceof z.ZodObject)) return [];
  const shape = inner.shape as Record<PropertyKey, z.core.$ZodType>;
  return path.length === 0 ? Object.keys(shape) : keysAt(shape[path[0]], path.slice(1));
}

function shown(value: unknown): string {
  const text = typeof value === 'number' ? String(value) : JSON.stringify(value);
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}

function sizeRule(word: string, limit: number | bigint, origin: string): string {
  if (origin === 'array') return `must have ${word} ${limit} item${limit === 1 ? '' : 's'}`;
  return origin === 'string' ? `must have ${word} ${limit} characters` : `must be ${word} ${limit}`;
}

function rule(issue: z.core.$ZodIssue): string {
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${TYPE_WORDS[issue.expected] ?? issue.expected}`;
    case 'too_small':
      return sizeRule(issue.inclusive ? 'at least' : 'above', issue.minimum, issue.origin);
    case 'too_big':
      return sizeRule(issue.inclusive ? 'at most' : 'below', issue.maximum, issue.origin);
    case 'invalid_value':
      return `must be ${issue.values.length > 1 ? 'one of ' : ''}${issue.values.map(String).join(', ')}`;
    case 'custom':
      return issue.message;
    case 'invalid_key':
      return 'must be a valid name';
    default:
      return 'must be text, a number, true, false or null';
  }
}

/** The nearest enclosing object that has an id: the site or duct at fault. */
function featureAt(root: unknown, path: Path): Pick<InputProblem, 'featureId' | 'location'> {
  let feature: Pick<InputProblem, 'featureId' | 'location'> = {};
  let value = root;
  for (let depth = 0; typeof value === 'object' && value !== null; depth++) {
    const { id, x, y } = value as Record<string, unknown>;
    if (typeof id === 'string') {
      const isPlaced = Number.isFinite(x) && Number.isFinite(y);
      feature = { featureId: id.slice(0, 200), ...(isPlaced && { location: [Number(x), Number(y)] }) };
    }
    value = depth < path.length ? (value as Record<PropertyKey, unknown>)[path[depth]] : null;
  }
  return feature;
}

/** Every way in which `value` breaks `schema`, each naming its field under `prefix`. */
export function schemaProblems(schema: z.ZodType, value: unknown, prefix: Path = []): InputProblem[] {
  const issues = schema.safeParse(value, { reportInput: true }).error?.issues ?? [];
  return issues.flatMap((issue) => {
    const feature = featureAt(value, issue.path);
    const problem = (code: string, path: Path, complaint: string): InputProblem => {
      const field = fieldName([...prefix, ...path]);
      const owner = feature.featureId === undefined ? '' : ` (id ${shown(feature.featureId)})`;
      return { code, field, ...feature, message: `${field || 'The document'}${owner} ${complaint}` };
    };
    if (issue.code === 'unrecognized_keys') {
      const known = keysAt(schema, issue.path);
      return issue.keys.map((key) =>
        problem('UNKNOWN_KEY', [...issue.path, key], `is not a known key.${suggestion(key, known)}`),
      );
    }
    if (issue.input === undefined) return [problem('MISSING_FIELD', issue.path, 'is missing.')];
    return [problem('INVALID_VALUE', issue.path, `${rule(issue)}, but is ${shown(issue.input)}.`)];
  });
}
