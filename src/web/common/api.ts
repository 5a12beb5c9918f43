// The pages' only way to the server: the public API.
import type { TadaDocumentNode } from 'gql.tada';
import { print } from 'graphql';
import { createClient } from 'graphql-ws';

const TOKEN_KEY = 'fiwi-token';

export interface Problem {
  code: string;
  message: string;
  location?: number[] | null;
}

export class ApiError extends Error {
  constructor(readonly problems: Problem[]) {
    super(problems.map(({ message }) => message).join(' '));
  }
}

export function problemsOf(error: unknown): Problem[] {
  return error instanceof ApiError ? error.problems : [{ code: 'INTERNAL', message: String(error) }];
}

export function setToken(token: string | null): void {
  if (token) sessionStorage.setItem(TOKEN_KEY, token);
  else sessionStorage.removeItem(TOKEN_KEY);
}

export function authorization(): Record<string, string> {
  const token = sessionStorage.getItem(TOKEN_KEY);
  return token ? { authorization: `Bearer ${encodeURIComponent(token)}` } : {};
}

export const GRAPHQL_URL = `${location.origin}/graphql`;

export const subscriptions = createClient({
  url: GRAPHQL_URL.replace(/^http/, 'ws'),
  connectionParams: authorization,
});

export async function request<Body>(
  url: string,
  init: { method?: string; type?: string; body?: BodyInit } = {},
): Promise<Body> {
  const headers = { ...authorization(), ...(init.type && { 'content-type': init.type }) };
  const answer = (await fetch(url, { ...init, headers })
    .then((response) => response.json())
    .catch(() => {
      throw new ApiError([{ code: 'UNREACHABLE', message: 'The server does not answer.' }]);
    })) as (Body & { errors?: { message: string; extensions?: { code?: string } }[] }) | null;
  if (answer?.errors)
    throw new ApiError(
      answer.errors.map(({ message, extensions }) => ({ code: extensions?.code ?? 'BAD_REQUEST', message })),
    );
  return answer as Body;
}

/** The data of the one root field. */
export async function ask<Result, Variables>(
  document: TadaDocumentNode<Result, Variables>,
  variables: NoInfer<Variables>,
): Promise<Result[keyof Result]> {
  const { data } = await request<{ data: Record<string, Result[keyof Result]> }>(GRAPHQL_URL, {
    method: 'POST',
    type: 'application/json',
    body: JSON.stringify({ query: print(document), variables }),
  });
  return Object.values(data)[0];
}

export async function upload(file: File): Promise<string> {
  return (
    await request<{ id: string }>(`/uploads?name=${encodeURIComponent(file.name)}`, {
      method: 'POST',
      type: 'application/octet-stream',
      body: file,
    })
  ).id;
}
