import type { TadaDocumentNode } from 'gql.tada';
import { useEffect, useEffectEvent, useState, useSyncExternalStore } from 'react';
import { flushSync } from 'react-dom';
import { ask, problemsOf, type Problem } from '../common/api';

export interface Answer<Data> {
  /** The last data stays while the next loads, so that the page does not flicker. */
  data?: Data;
  problems?: Problem[];
  isLoading: boolean;
}

const changes = { count: 0, events: new EventTarget(), pending: new Set<Promise<unknown>>() };

/** Has every query on show run again. */
export function refresh(): void {
  changes.count++;
  changes.events.dispatchEvent(new Event('change'));
}

/** The same, and waits for the answers, so that the next step starts from what has changed. */
export async function refreshed(): Promise<void> {
  flushSync(refresh);
  await Promise.all(changes.pending);
}

function onRefresh(listener: () => void): () => void {
  changes.events.addEventListener('change', listener);
  return () => changes.events.removeEventListener('change', listener);
}

/** Runs nothing while `variables` is missing. */
export function useQuery<Result, Variables>(
  query: TadaDocumentNode<Result, Variables>,
  variables: NoInfer<Variables> | '' | undefined,
): Answer<Result[keyof Result]> {
  const text = variables ? JSON.stringify(variables) : '';
  const changeCount = useSyncExternalStore(onRefresh, () => changes.count);
  const key = `${changeCount} ${text}`;
  const [answer, setAnswer] = useState<Omit<Answer<Result[keyof Result]>, 'isLoading'> & { key?: string }>(
    {},
  );
  useEffect(() => {
    if (!text) return setAnswer({});
    let isWanted = true;
    const asked = ask(query, JSON.parse(text) as Variables).then(
      (data) => isWanted && setAnswer({ key, data }),
      (error) => isWanted && setAnswer({ key, problems: problemsOf(error) }),
    );
    changes.pending.add(asked);
    void asked.then(() => changes.pending.delete(asked));
    return () => void (isWanted = false);
  }, [query, text, key]);
  return text ? { ...answer, isLoading: answer.key !== key } : { isLoading: false };
}

export interface Action {
  run: (work: () => Promise<unknown>) => void;
  isBusy: boolean;
  problems?: Problem[];
}

export function useAction(): Action {
  const [state, setState] = useState<Omit<Action, 'run'>>({ isBusy: false });
  const run = (work: () => Promise<unknown>): void => {
    setState({ isBusy: true });
    void work().then(
      () => setState({ isBusy: false }),
      (error) => setState({ isBusy: false, problems: problemsOf(error) }),
    );
  };
  return { ...state, run };
}

export function useKey(onKey: (event: KeyboardEvent) => unknown): void {
  const handle = useEffectEvent(onKey);
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => void handle(event);
    addEventListener('keydown', listener);
    return () => removeEventListener('keydown', listener);
  }, []);
}
