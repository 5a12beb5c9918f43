import { createTransport } from '@graphiql/toolkit';
import { GraphiQL } from 'graphiql';
import 'graphiql/setup-workers/vite';
import 'graphiql/style.css';
import { createClient } from 'graphql-ws';
import { createRoot } from 'react-dom/client';

const examples = import.meta.glob<string>('../../../examples/queries/*.graphql', {
  query: '?raw',
  import: 'default',
  eager: true,
});
const tabs = Object.keys(examples)
  .sort()
  .map((path) => ({ query: examples[path] }));

const url = `${location.origin}/graphql`;
const transport = createTransport({
  url,
  subscriptionClient: createClient({ url: url.replace(/^http/, 'ws') }),
  enableIncrementalDelivery: false,
});

createRoot(document.getElementById('root') as HTMLElement).render(
  <GraphiQL transport={transport} defaultTabs={tabs} />,
);
