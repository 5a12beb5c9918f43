import type { IncomingHttpHeaders } from 'node:http';
import { isIPv4 } from 'node:net';
import type { Queries } from '../store/database/database.js';
import { liveToken } from '../store/tokens.js';
import { LOCAL_CALLER, type Caller } from './caller.js';
import { HttpError } from './http-errors.js';

/** A proxy's requests come from loopback but are from anyone, whether or not the server was told of the proxy. */
const PROXY_HEADERS = ['forwarded', 'x-forwarded-for', 'x-forwarded-host', 'x-forwarded-proto', 'x-real-ip'];

export function isLoopback(hostname: string): boolean {
  return (
    ['localhost', '::1', '[::1]'].includes(hostname.toLowerCase()) ||
    (isIPv4(hostname) && hostname.startsWith('127.'))
  );
}

/** A bearer token, or the password of basic authentication, which is all that some GIS clients can send. */
function secretIn(authorization: string): string {
  const [scheme, value = ''] = authorization.trim().split(/\s+/);
  if (scheme.toLowerCase() !== 'basic') return value;
  const [user, password] = Buffer.from(value, 'base64').toString().split(':');
  return password || user;
}

/** Decides who may reach the server. Every route and the WebSocket go through it. */
export class Access {
  readonly needsToken: boolean;

  /** A public address means a proxy in front, so even requests from loopback are then from anyone. */
  constructor(
    private readonly queries: Queries,
    listenHost: string,
    private readonly publicUrl: string | undefined,
    private readonly allowedOrigins: readonly string[] = [],
  ) {
    this.needsToken = !isLoopback(listenHost) || publicUrl !== undefined;
  }

  /** Whether this is another web page, and one that is allowed. */
  isGuest(origin: string | undefined): origin is string {
    return origin !== undefined && this.allowedOrigins.includes(origin);
  }

  /** Refuses other web pages that are not allowed, and names that were pointed at loopback. Returns the server's address as the client sees it. */
  originOf(headers: IncomingHttpHeaders): string {
    const own =
      URL.canParse(`http://${headers.host}`) && /^[\w.:[\]-]+$/.test(headers.host ?? '')
        ? new URL(`http://${headers.host}`)
        : null;
    if (!own || (!this.needsToken && !isLoopback(own.hostname))) {
      throw new HttpError(
        403,
        'FORBIDDEN',
        'This server answers only to localhost. Set HOST or FIWI_PUBLIC_URL to reach it by another name.',
      );
    }
    const { origin, 'sec-fetch-site': site = 'none', 'sec-fetch-dest': destination } = headers;
    const isOwnPage =
      origin === undefined
        ? site === 'none' || site === 'same-origin' || destination === 'document'
        : [own.origin, this.publicUrl].includes(origin);
    if (!isOwnPage && !this.isGuest(origin))
      throw new HttpError(
        403,
        'FORBIDDEN',
        'Requests from other web pages are refused, unless their origin is in FIWI_ALLOWED_ORIGINS. Behind a proxy, set FIWI_PUBLIC_URL.',
      );
    return this.publicUrl ?? own.origin;
  }

  async callerOf(headers: IncomingHttpHeaders, connectionParameter?: unknown): Promise<Caller> {
    const authorization = connectionParameter ?? headers.authorization;
    const isGiven = typeof authorization === 'string' && authorization !== '';
    const isForwarded = PROXY_HEADERS.some((name) => name in headers);
    // With no sign-in, another page may read, and needs a token to change anything.
    if (!isGiven && !this.needsToken && !isForwarded)
      return { ...LOCAL_CALLER, canPlan: !this.isGuest(headers.origin) };
    const token = isGiven ? await liveToken(this.queries, secretIn(authorization)) : null;
    if (!token)
      throw new HttpError(
        401,
        'UNAUTHENTICATED',
        isGiven
          ? 'The token is unknown or revoked.'
          : 'This server needs a token. Make one with `fiwi token create`.',
      );
    return {
      name: token.name,
      canPlan: token.role === 'PLANNER',
      projectIds: token.projectIds.length > 0 ? token.projectIds : null,
    };
  }
}
