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
};

export function overLimit(what: string, limit: number): InputError {
  return new InputError({
    code: 'LIMIT_EXCEEDED',
    message: `The query ${what} the limit of ${limit}. Ask for less, or in pages.`,
  });
}

/** Refuses a valid query that is too deep or asks for too much, before any of it runs. */
export function assertWithinLimits(
  document: DocumentNode,
  operationName?: string | null,
  given: Record<string, unknown> | null = {},
): void {
  const operation = getOperationAST(document, operationName);
  if (!operation) return;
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
      const count = Math.max(1, Number(first && valueFromASTUntyped(first.value, variables)) || 1);
      total.depth = Math.max(total.depth, inner.depth + Number(isField));
      total.cost += Number(isField) + count * inner.cost;
    }
    return total;
  };
  const { depth, cost } = measure(operation.selectionSet);
  if (depth > QUERY_LIMITS.depth) throw overLimit(`is ${depth} levels deep, above`, QUERY_LIMITS.depth);
  if (cost > QUERY_LIMITS.cost) throw overLimit(`has a cost of ${cost}, above`, QUERY_LIMITS.cost);
}
