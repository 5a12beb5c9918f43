import type { Database } from './database.js';

export interface DatabaseLocation {
  /** PostgreSQL with PostGIS. Without it, the database is embedded. */
  databaseUrl?: string;
  dataDir: string;
}

/** Loads only the driver in use. Returns the function that opens the database and brings its schema up to date. */
export async function databaseOpener({
  databaseUrl,
  dataDir,
}: DatabaseLocation): Promise<() => Promise<Database>> {
  if (databaseUrl) return (await import('./postgresql.js')).openPostgresql.bind(null, databaseUrl);
  return (await import('./embedded.js')).openEmbedded.bind(null, dataDir);
}

export async function openDatabase(location: DatabaseLocation): Promise<Database> {
  return (await databaseOpener(location))();
}

export async function withDatabase<T>(
  location: DatabaseLocation,
  work: (database: Database) => Promise<T>,
): Promise<T> {
  const database = await openDatabase(location);
  return work(database).finally(() => database.close());
}
