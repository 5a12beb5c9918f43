import { createTransport } from '@graphiql/toolkit';
import { GraphiQL } from 'graphiql';
import 'graphiql/setup-workers/vite';
import 'graphiql/style.css';
import type { ReactNode } from 'react';
import { createRoot } from 'react-dom/client';
import { authorization, GRAPHQL_URL, subscriptions } from '../common/api';
import { SignIn } from '../common/sign-in';

const examples = import.meta.glob<string>('../../../examples/queries/*.graphql', {
  query: '?raw',
  import: 'default',
  eager: true,
});
const tabs = Object.keys(examples)
  .sort()
  .map((path) => ({ query: examples[path] }));

function playground(): ReactNode {
  const transport = createTransport({
    url: GRAPHQL_URL,
    method: 'POST',
    supportedMethods: ['POST'],
    headers: authorization(),
    subscriptionClient: subscriptions,
    enableIncrementalDelivery: false,
  });
  return <GraphiQL transport={transport} defaultTabs={tabs} />;
}

createRoot(document.getElementById('root') as HTMLElement).render(<SignIn page={playground} />);
