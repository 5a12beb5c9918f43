import { useEffect, useState, type ReactNode } from 'react';
import { ask, authorization, problemsOf, setToken, type Problem } from './api';
import { graphql, type DataOf } from './graphql';
import './sign-in.css';

const CALLER_QUERY = graphql(`
  {
    me {
      name
      canPlan
    }
  }
`);

export type Caller = DataOf<typeof CALLER_QUERY>;

export function signOut(): void {
  setToken(null);
  location.reload();
}

/** Shows the page once the server knows the caller, and asks for a token until then. */
export function SignIn({ page }: { page: (caller: Caller) => ReactNode }): ReactNode {
  const [caller, setCaller] = useState<Caller>();
  const [problem, setProblem] = useState<Problem>();
  const identify = (): void =>
    void ask(CALLER_QUERY, {}).then(setCaller, (error) => setProblem(problemsOf(error)[0]));
  useEffect(identify, []);
  if (caller) return page(caller);
  if (!problem) return null;
  const needsToken = problem.code === 'UNAUTHENTICATED';
  const submit = (form: FormData): void => {
    if (needsToken) setToken((form.get('token') as string).trim());
    identify();
  };
  return (
    <form className="sign-in" action={submit}>
      <h1>Fiwi Planner</h1>
      {needsToken && (
        <label>
          Access token <input name="token" type="password" autoComplete="off" required autoFocus />
        </label>
      )}
      <p role={needsToken && !authorization().authorization ? 'note' : 'alert'}>{problem.message}</p>
      <button>{needsToken ? 'Sign in' : 'Try again'}</button>
    </form>
  );
}
