import { useEffect, useState, useSyncExternalStore } from 'react';
import { ask, problemsOf, subscriptions, type Problem } from '../common/api';

export interface Answer<Data> {
  /** The last data stays while the next loads, so that the page does not flicker. */
  data?: Data;
  problems?: Problem[];
  isLoading: boolean;
}

const changes = { count: 0, events: new EventTarget() };

/** Has every query on show run again. */
export function refresh(): void {
  changes.count++;
  changes.events.dispatchEvent(new Event('change'));
}

function onRefresh(listener: () => void): () => void {
  changes.events.addEventListener('change', listener);
  return () => changes.events.removeEventListener('change', listener);
}

/** Runs nothing while `variables` is missing. */
export function useQuery<Data>(query: string, variables: object | '' | undefined): Answer<Data> {
  const text = variables ? JSON.stringify(variables) : '';
  const changeCount = useSyncExternalStore(onRefresh, () => changes.count);
  const key = `${changeCount} ${text}`;
  const [answer, setAnswer] = useState<Omit<Answer<Data>, 'isLoading'> & { key?: string }>({});
  useEffect(() => {
    if (!text) return setAnswer({});
    let isWanted = true;
    ask<Data>(query, JSON.parse(text) as object).then(
      (data) => isWanted && setAnswer({ key, data }),
      (error) => isWanted && setAnswer({ key, problems: problemsOf(error) }),
    );
    return () => void (isWanted = false);
  }, [query, text, key]);
  return text ? { ...answer, isLoading: answer.key !== key } : { isLoading: false };
}

export interface Action {
  run: (work: () => Promise<void>) => void;
  isBusy: boolean;
  problems?: Problem[];
}

export function useAction(): Action {
  const [state, setState] = useState<Omit<Action, 'run'>>({ isBusy: false });
  const run = (work: () => Promise<void>): void => {
    setState({ isBusy: true });
    void work()
      .then(
        () => setState({ isBusy: false }),
        (error) => setState({ isBusy: false, problems: problemsOf(error) }),
      )
      .finally(refresh);
  };
  return { ...state, run };
}

export interface JobState {
  id: string;
  status: 'QUEUED' | 'RUNNING' | 'SUCCEEDED' | 'FAILED' | 'CANCELLED';
  progress?: {
    phase: string;
    objective: number | null;
    bound: number | null;
    seconds: number;
    secondsLeft?: number | null;
  } | null;
  failure?: { problems: Problem[] } | null;
}

export function isRunning(job: JobState | undefined): boolean {
  return job?.status === 'QUEUED' || job?.status === 'RUNNING';
}

/** Follows a job. The fields of `selection` arrive when it ends. */
export function useJob<Result>(
  id: string | undefined,
  selection: string,
): (JobState & Partial<Result>) | undefined {
  const [job, setJob] = useState<JobState & Partial<Result>>();
  useEffect(() => {
    if (!id) return;
    const query = `subscription ($id: ID!) { jobProgress(id: $id) { id status progress { phase objective bound seconds secondsLeft } failure { problems { code message location } } ${selection} } }`;
    const fail = (message = 'The connection was lost. Reload the page to follow the job again.'): void =>
      setJob({
        id,
        status: 'FAILED',
        failure: { problems: [{ code: 'UNREACHABLE', message }] },
      } as typeof job);
    return subscriptions.subscribe<{ jobProgress: typeof job }>(
      { query, variables: { id } },
      {
        next: ({ data, errors }) =>
          data?.jobProgress ? setJob(data.jobProgress) : fail(errors?.[0].message),
        error: (errors) => fail(Array.isArray(errors) ? (errors[0] as Error).message : undefined),
        complete() {},
      },
    );
  }, [id, selection]);
  if (!id) return undefined;
  return job?.id === id ? job : ({ id, status: 'QUEUED' } as typeof job);
}
