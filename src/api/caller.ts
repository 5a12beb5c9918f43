import { InputError } from '../planning/input-error.js';

/** Who a request is from, and what they may do. */
export interface Caller {
  /** Null on a server that asks for no sign-in. */
  name: string | null;
  canPlan: boolean;
  /** Null for all projects. */
  projectIds: readonly string[] | null;
}

export const LOCAL_CALLER: Caller = { name: null, canPlan: true, projectIds: null };

export function canSee(caller: Caller, projectId: string | null): boolean {
  return caller.projectIds?.some((id) => id === projectId) ?? true;
}

/** A row of a project that the caller may not see is as good as missing. */
export function visible<Row extends { projectId: string | null }>(
  caller: Caller,
  row: Row | null,
): Row | null {
  return row && canSee(caller, row.projectId) ? row : null;
}

export function assertCanPlan(caller: Caller): void {
  if (!caller.canPlan)
    throw new InputError({
      code: 'FORBIDDEN',
      message: 'This token is a viewer. Changes need a planner token.',
    });
}

export function assertCanAddProjects(caller: Caller): void {
  if (caller.projectIds)
    throw new InputError({
      code: 'FORBIDDEN',
      message: 'This token is limited to some projects, so it cannot add one.',
    });
}

export function assertCanManageTokens(caller: Caller): void {
  if (!caller.canPlan || caller.projectIds)
    throw new InputError({ code: 'FORBIDDEN', message: 'Tokens are managed by a planner of all projects.' });
}
