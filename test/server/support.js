import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { flatMarket, tapeOf } from '../support/fixtures.js';
import { startPathwise } from '../support/processes.js';

export const JSON_TYPE = { 'Content-Type': 'application/json' };
export const LINES = { Accept: 'application/x-ndjson' };

export const QUICK = { tape: tapeOf({}), market: flatMarket(), model: 'none', static: true, greeks: false };

/** A server of our own on loopback. */
export async function serve(flags = [], token = '') {
  const child = startPathwise(['serve', '--port', '0', '--no-open', ...flags], { PATHWISE_TOKEN: token });
  const [url] = await child.says(/http:\/\/127\.0\.0\.1:\d+/);
  const post = (job, body, headers, signal) =>
    fetch(`${url}/api/${job}`, {
      method: 'POST',
      headers: { ...JSON_TYPE, ...headers },
      body: typeof body === 'string' ? body : JSON.stringify(body),
      signal,
    });
  /** Unlike `fetch`, this can set Host, and leave the body unfinished. */
  const open = (method, path, headers) =>
    request(url + path, { method, headers, agent: false }).on('error', () => undefined);
  return { child, url, post, open, get: (path, headers) => fetch(url + path, { headers }) };
}

/** The status and the message of a `fetch`. */
export async function refusalOf(pending) {
  const response = await pending;
  return [response.status, (await response.json()).error];
}

/** The status and the text that an opened request is answered with. */
export async function answerTo(opened) {
  const [response] = await once(opened, 'response');
  const answer = [response.statusCode, await text(response)];
  opened.destroy();
  return answer;
}

/** A bundled book on the most paths allowed, which no test waits for. */
export const ENDLESS = {
  tape: 'examples/dutch-book.csv',
  market: 'eur-2024-06-10',
  model: 'vasconcelos',
  paths: 65_536,
};
