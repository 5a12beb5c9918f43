import {
  getOperationAST,
  Kind,
  valueFromASTUntyped,
  type DocumentNode,
  type SelectionSetNode,
} from 'graphql';
import { InputError } from '../../planning/input-error.js';

export const QUERY_LIMITS = {
  tokens: 10_000,
  depth: 25,
  /** Fields, each counted once for every item that the `first` arguments around it ask for. */
  cost: 1_000_000,
  /** What a query may really resolve, since lists with no `first` are only known once read. */
  objects: 200_000,
  variableDepth: 64,
};

/** What is asked of `__schema` is asked of this many types and fields, roughly. */
const SCHEMA_ITEMS = 1000;

/** The parser and the validator have their own words for these, or none. */
const LIMITS_BY_WORDS: [RegExp, string, number][] = [
  [/^Syntax Error: Document contains more/, 'has more tokens than', QUERY_LIMITS.tokens],
  [/^Maximum call stack size exceeded/, 'has more levels than', QUERY_LIMITS.depth],
];

export function overLimit(what: string, limit: number): InputError {
  return new InputError({
    code: 'LIMIT_EXCEEDED',
    message: `The query ${what} the limit of ${limit}. Ask for less, or in pages.`,
  });
}

/** The limit that a parser's or validator's message stands for, if any. */
export function limitBehind(message: string): InputError | null {
  if (message === 'Validation aborted.')
    return new InputError({
      code: 'LIMIT_EXCEEDED',
      message: 'The query repeats the same fields too often to be checked. Ask for each once.',
    });
  const [, what, limit = 0] = LIMITS_BY_WORDS.find(([words]) => words.test(message)) ?? [];
  return what ? overLimit(what, limit) : null;
}

function isDeeperThan(levels: number, value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((inner) => isDeeperThan(levels - 1, inner));
}

/** Refuses a valid query that is too deep or asks for too much, before any of it runs. */
export function assertWithinLimits(
  document: DocumentNode,
  operationName?: string | null,
  given: Record<string, unknown> | null = {},
): void {
  const operation = getOperationAST(document, operationName);
  if (!operation) return;
  if (isDeeperThan(QUERY_LIMITS.variableDepth, given))
    throw overLimit('has a variable with more levels than', QUERY_LIMITS.variableDepth);
  const defaults = (operation.variableDefinitions ?? []).map(
    ({ variable, defaultValue }) =>
      [variable.name.value, defaultValue && valueFromASTUntyped(defaultValue)] as const,
  );
  const variables = { ...Object.fromEntries(defaults), ...given };
  const fragments = new Map(
    document.definitions.flatMap((one) =>
      one.kind === Kind.FRAGMENT_DEFINITION ? [[one.name.value, one.selectionSet]] : [],
    ),
  );
  // Each fragment is measured once, however often it is spread.
  const measured = new Map<SelectionSetNode, { depth: number; cost: number }>();
  const measure = (set: SelectionSetNode | undefined): { depth: number; cost: number } => {
    const total = (set && measured.get(set)) ?? { depth: 0, cost: 0 };
    if (!set || measured.has(set)) return total;
    measured.set(set, total);
    for (const selection of set.selections) {
      const isField = selection.kind === Kind.FIELD;
      const inner = measure(
        selection.kind === Kind.FRAGMENT_SPREAD
          ? fragments.get(selection.name.value)
          : selection.selectionSet,
      );
      const first = isField ? selection.arguments?.find(({ name }) => name.value === 'first') : undefined;
      const usual = isField && selection.name.value === '__schema' ? SCHEMA_ITEMS : 1;
      const count = Math.max(1, Number(first && valueFromASTUntyped(first.value, variables)) || usual);
      total.depth = Math.max(total.depth, inner.depth + Number(isField));
      total.cost += Number(isField) + count * inner.cost;
    }
    return total;
  };
  const { depth, cost } = measure(operation.selectionSet);
  if (depth > QUERY_LIMITS.depth) throw overLimit(`is ${depth} levels deep, above`, QUERY_LIMITS.depth);
  if (cost > QUERY_LIMITS.cost) throw overLimit(`has a cost of ${cost}, above`, QUERY_LIMITS.cost);
}
