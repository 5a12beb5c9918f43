// Finds where the tables are or will be, and what each connection must set to see them.
import pg from 'pg';
import { SetupError } from './database.js';

export interface Placement {
  schema: string;
  /** For each new connection. */
  setUpSql: string;
}

interface Survey {
  role: string;
  database: string;
  backendPid: number;
  searchPath: string[];
  schemas: string[];
  postgisSchema: string | null;
  /** The schema that has our tables already. */
  ownSchema: string | null;
}

const SURVEY_SQL = `SELECT current_user::text AS role, current_database()::text AS database, pg_backend_pid() AS "backendPid",
  current_schemas(false)::text[] AS "searchPath", ARRAY(SELECT nspname::text FROM pg_namespace) AS schemas,
  (SELECT nspname::text FROM pg_extension JOIN pg_namespace ON pg_namespace.oid = extnamespace WHERE extname = 'postgis') AS "postgisSchema",
  (SELECT nspname::text FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace
    WHERE relname IN ('_prisma_migrations', 'scenario_version', 'plan_document') GROUP BY nspname HAVING count(*) = 3
    ORDER BY nspname = current_schema() DESC LIMIT 1) AS "ownSchema"`;

/** Prisma's adapter reads and writes times with no offset, so they are right only in a session that is in UTC. */
const IN_UTC = "SET timezone = 'UTC'";
/** A machine that vanishes inside a transaction would otherwise hold its locks, and so its job, for two hours. */
const DROP_SILENT_CLIENTS =
  'SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 4; SET tcp_user_timeout = 30000';

const quoted = (name: string): string => pg.escapeIdentifier(name);

/** The schemas `gis` and `pgboss` have fixed names, so one database holds one installation. */
function schemaFor({ ownSchema, searchPath }: Survey, asked: string | null): string {
  if (!ownSchema) return asked ?? searchPath.at(0) ?? 'public';
  if (!asked || asked === ownSchema) return ownSchema;
  // The first release ignored ?schema=, and put its tables in public.
  if (ownSchema !== 'public')
    throw new SetupError(
      `This database has Fiwi Planner's tables in the schema "${ownSchema}", and can hold only one set. Use ?schema=${ownSchema}, or another database.`,
    );
  process.emitWarning(`The tables are in the schema "public" already, so ?schema=${asked} is not used.`);
  return ownSchema;
}

export async function placementOn(client: pg.Client, asked: string | null): Promise<Placement> {
  const [survey] = (await client.query<Survey>(SURVEY_SQL)).rows;
  const { role, database, searchPath, postgisSchema } = survey;
  const schema = schemaFor(survey, asked);
  const needed = [...new Set([schema, postgisSchema ?? schema])];
  const path = needed.map(quoted).join(', ');
  // A pooler makes up the process id that it gives its clients.
  const isPooled = (client as unknown as { processID: number }).processID !== survey.backendPid;
  if (!survey.schemas.includes(schema))
    await client.query(`CREATE SCHEMA IF NOT EXISTS ${quoted(schema)}`).catch(ignoreRace);
  const { rows: barred } = await client.query<{ name: string }>(
    "SELECT name FROM unnest($1::text[]) AS name WHERE NOT has_schema_privilege(name, 'USAGE')",
    [needed],
  );
  if (barred.length > 0)
    throw new SetupError(
      `The role may not use the schema "${barred[0].name}". Have its owner run: GRANT USAGE ON SCHEMA ${quoted(barred[0].name)} TO ${quoted(role)}`,
    );
  if (!isPooled) return { schema, setUpSql: `${IN_UTC}; SET search_path = ${path}; ${DROP_SILENT_CLIENTS}` };
  // PgBouncer carries the time zone from one server connection to the next, but no other setting of ours.
  const ownPath = survey.schemas.includes(schema)
    ? searchPath
    : (await client.query<Survey>(SURVEY_SQL)).rows[0].searchPath;
  if (ownPath[0] === schema && needed.every((name) => ownPath.includes(name)))
    return { schema, setUpSql: IN_UTC };
  throw new SetupError(
    `A connection pooler is in between, and would not keep the search path. Run this, and then have the pooler reconnect:\nALTER ROLE ${quoted(role)} IN DATABASE ${quoted(database)} SET search_path = ${path}`,
  );
}

/** Another process that starts at the same time may create the schema first. */
function ignoreRace(error: { code?: string }): void {
  if (error.code !== '23505' && error.code !== '42P06') throw error as Error;
}
