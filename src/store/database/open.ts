import type { Database } from './database.js';

export interface DatabaseLocation {
  /** PostgreSQL with PostGIS. Without it, the database is embedded. */
  databaseUrl?: string;
  dataDir: string;
}

/** Opens the database and brings its schema up to date. Only the driver in use is loaded. */
export async function openDatabase({ databaseUrl, dataDir }: DatabaseLocation): Promise<Database> {
  if (databaseUrl) return (await import('./postgresql.js')).openPostgresql(databaseUrl);
  return (await import('./embedded.js')).openEmbedded(dataDir);
}

export async function withDatabase<T>(
  location: DatabaseLocation,
  work: (database: Database) => Promise<T>,
): Promise<T> {
  const database = await openDatabase(location);
  return work(database).finally(() => database.close());
}
