import type { Server } from 'node:http';
import {
  getOperationAST,
  GraphQLError,
  OperationTypeNode,
  parse,
  validate,
  type GraphQLFormattedError,
  type GraphQLSchema,
} from 'graphql';
import { useServer } from 'graphql-ws/use/ws';
import { WebSocketServer } from 'ws';
import type { Backend } from '../../jobs/backend.js';
import type { Access } from '../access.js';
import { contextFor } from './context.js';
import { formatError } from './format-error.js';
import { assertWithinLimits, QUERY_LIMITS } from './query-limits.js';

const MOST_MESSAGE_BYTES = 2 ** 20;

/** Subscriptions at /graphql. The token is the `authorization` header or connection parameter, read again for each. */
export function serveSubscriptions(
  server: Server,
  schema: GraphQLSchema,
  backend: Backend,
  access: Access,
): { dispose(): void | Promise<void> } {
  const sockets = new WebSocketServer({
    server,
    path: '/graphql',
    maxPayload: MOST_MESSAGE_BYTES,
    verifyClient({ req }, done) {
      try {
        access.originOf(req.headers);
        done(true);
      } catch {
        done(false, 403);
      }
    },
  });
  const formatted = (errors: readonly GraphQLError[]): GraphQLFormattedError[] =>
    errors.map((error) => formatError(error.toJSON(), error, backend.log));
  return useServer(
    {
      onConnect: ({ connectionParams, extra }) =>
        access.callerOf(connectionParams?.authorization ?? extra.request.headers.authorization).then(
          () => true,
          () => false,
        ),
      async onSubscribe({ connectionParams, extra: { request } }, _id, { query, operationName, variables }) {
        try {
          const caller = await access.callerOf(
            connectionParams?.authorization ?? request.headers.authorization,
          );
          const document = parse(query, { maxTokens: QUERY_LIMITS.tokens });
          const errors = validate(schema, document);
          if (errors.length > 0) return errors;
          if (getOperationAST(document, operationName)?.operation !== OperationTypeNode.SUBSCRIPTION)
            return [new GraphQLError('Only subscriptions run over the WebSocket.')];
          assertWithinLimits(document, operationName, variables);
          return {
            schema,
            document,
            operationName,
            variableValues: variables,
            contextValue: contextFor(backend, caller, access.originOf(request.headers)),
          };
        } catch (error) {
          return [
            error instanceof GraphQLError
              ? error
              : new GraphQLError('Refused.', { originalError: error as Error, path: [] }),
          ];
        }
      },
      onError: (_context, _id, _payload, errors) => formatted(errors),
      onNext: (_context, _id, _payload, _args, { data, errors }) => ({
        data,
        errors: errors && formatted(errors),
      }),
    },
    sockets,
  );
}
