import { SetupError } from './database.js';

export interface ConnectionTarget {
  /** For the driver. */
  connectionString: string;
  /** Prisma's `?schema=`, which the driver does not know. */
  schema: string | null;
}

export function targetOf(url: string): ConnectionTarget {
  if (!/^postgres(ql)?:\/\//.test(url)) throw new SetupError('DATABASE_URL must start with postgresql://.');
  const [address, ...rest] = url.split('?');
  const query = new URLSearchParams(rest.join('?'));
  const schema = query.get('schema') || null;
  // The driver checks the certificate in these modes too, and says so in a long warning.
  const isStrict =
    !query.has('uselibpqcompat') && ['prefer', 'require', 'verify-ca'].includes(query.get('sslmode') ?? '');
  return {
    connectionString: isStrict
      ? `${address}?${rest.join('?').replace(/\bsslmode=[\w-]+/, 'sslmode=verify-full')}`
      : url,
    schema,
  };
}
