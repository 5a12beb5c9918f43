import { ApolloServer, type ApolloServerPlugin } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { GraphQLError, type GraphQLSchema } from 'graphql';
import type { Logger } from 'pino';
import type { Context } from './context.js';
import { formatError } from './format-error.js';
import { assertWithinLimits, QUERY_LIMITS } from './query-limits.js';

const MOST_ERRORS = 20;

const limits: ApolloServerPlugin<Context> = {
  requestDidStart: () =>
    Promise.resolve({
      didResolveOperation({ document, operationName, request }) {
        try {
          assertWithinLimits(document, operationName, request.variables);
          return Promise.resolve();
        } catch (error) {
          throw new GraphQLError((error as Error).message, {
            originalError: error as Error,
            extensions: { http: { status: 400 } },
          });
        }
      },
      willSendResponse({ response }) {
        const result = response.body.kind === 'single' ? response.body.singleResult : undefined;
        if (result?.errors) result.errors = result.errors.slice(0, MOST_ERRORS);
        return Promise.resolve();
      },
    }),
};

export async function startApollo(schema: GraphQLSchema, log: Logger): Promise<ApolloServer<Context>> {
  const apollo = new ApolloServer<Context>({
    schema,
    logger: log,
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    parseOptions: { maxTokens: QUERY_LIMITS.tokens },
    formatError: (formatted, error) => formatError(formatted, error, log),
    plugins: [
      limits,
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
    ],
  });
  await apollo.start();
  return apollo;
}
