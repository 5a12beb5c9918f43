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
import { CloseCode, type Context as SocketContext } from 'graphql-ws';
import { useServer, type Extra } from 'graphql-ws/use/ws';
import { WebSocketServer } from 'ws';
import type { Backend } from '../../jobs/backend.js';
import { InputError } from '../../planning/input-error.js';
import type { Access } from '../access.js';
import type { Caller } from '../caller.js';
import { HttpError } from '../http-errors.js';
import { contextFor } from './context.js';
import { formatError, hiddenError } from './format-error.js';
import { assertWithinLimits, limitBehind, QUERY_LIMITS } from './query-limits.js';

const MOST_MESSAGE_BYTES = 2 ** 20;
const MOST_SUBSCRIPTIONS = 100;
const TRY_AGAIN_LATER = 1013;

type Connection = SocketContext<Record<string, unknown> | undefined, Extra>;

/** Subscriptions at /graphql. The token is the `authorization` header or connection parameter, read again for each event. */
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
  const callerOn = ({ connectionParams, extra: { request } }: Connection): Promise<Caller> =>
    access.callerOf(request.headers, connectionParams?.authorization);
  /** An outage closes the socket with a code that has clients connect again. */
  const isAdmitted = (connection: Connection): Promise<boolean> =>
    callerOn(connection).then(
      () => true,
      (error: unknown) => {
        if (error instanceof HttpError) connection.extra.socket.close(CloseCode.Forbidden, error.message);
        else connection.extra.socket.close(TRY_AGAIN_LATER, hiddenError(error, backend.log).code);
        return false;
      },
    );
  return useServer(
    {
      onConnect: isAdmitted,
      async onSubscribe(connection, _id, { query, operationName, variables }) {
        try {
          if (Object.keys(connection.subscriptions).length > MOST_SUBSCRIPTIONS) {
            const message = `A connection is at the limit of ${MOST_SUBSCRIPTIONS} subscriptions. End some first.`;
            throw new InputError({ code: 'LIMIT_EXCEEDED', message });
          }
          const caller = await callerOn(connection);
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
            contextValue: contextFor(backend, caller, access.originOf(connection.extra.request.headers)),
          };
        } catch (error) {
          if (error instanceof GraphQLError) return [error];
          const originalError = limitBehind((error as Error).message) ?? (error as Error);
          return [new GraphQLError('Refused.', { originalError, path: [] })];
        }
      },
      onError: (_context, _id, _payload, errors) => formatted(errors),
      onNext: async (connection, _id, _payload, _args, { data, errors }) =>
        (await isAdmitted(connection)) ? { data, errors: errors && formatted(errors) } : {},
    },
    sockets,
  );
}
