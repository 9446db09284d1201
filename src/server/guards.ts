/** Who may call the server, and how much at a time. */
import { createHash, timingSafeEqual } from 'node:crypto';
import type { MiddlewareHandler } from 'hono';
import { HTTPException } from 'hono/http-exception';

export const isLoopback = (host: string): boolean => /^(localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);

/**
 * Another site's page can reach loopback through a name of its own, or post to it from its own origin.
 * Behind a token any name will do, as such a page does not know the token.
 */
export function sameSite(anyHost: boolean): MiddlewareHandler {
  return ({ req }, next) => {
    const [host = '', origin] = [req.header('host')?.toLowerCase(), req.header('origin')?.toLowerCase()];
    if (!anyHost && !isLoopback(host.replace(/:\d+$/, '')))
      throw new HTTPException(403, { message: 'this server answers only to localhost; open it by that name' });
    if (origin !== undefined && origin !== `http://${host}` && origin !== `https://${host}`)
      throw new HTTPException(403, {
        message: 'pages of another origin may not call this server; call it from a program',
      });
    return next();
  };
}

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

export function needsToken(token: string): MiddlewareHandler {
  return (c, next) => {
    if (timingSafeEqual(digest(c.req.header('authorization') ?? ''), digest(`Bearer ${token}`))) return next();
    c.header('WWW-Authenticate', 'Bearer');
    throw new HTTPException(401, {
      message:
        'this server needs its token; send the header Authorization: Bearer TOKEN, or open the page as /#token=TOKEN',
    });
  };
}

/** Gives a place among those who run or wait, as a function that gives it back. */
export function admission(places: number): () => () => void {
  let taken = 0;
  return () => {
    if (taken >= places)
      throw new HTTPException(429, { message: 'the server is busy; try again when a job has finished' });
    taken++;
    return () => void taken--;
  };
}
