import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { strFromU8, unzipSync } from 'fflate';
import { parquetReadObjects } from 'hyparquet';
import { parseHTML } from 'linkedom';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import * as z from 'zod';
import { bundled } from '../../src/base/package.ts';
import { sampleHistory, value } from '../../src/index.ts';
import { JOBS } from '../../src/jobs/catalogue.ts';
import { requestDescriptionsOf } from '../../src/server/declared-schemas.ts';
import { file, pathwise } from '../support/cli.js';
import { flatMarket, tapeOf } from '../support/fixtures.js';
import { until } from '../support/processes.js';
import { ENDLESS, LINES, QUICK, refusalOf, serve } from './support.js';

let server;
beforeAll(async () => void (server = await serve(['--threads', '1'])));
afterAll(() => server.child.stop());

const asJson = (result) => JSON.parse(JSON.stringify(result));

async function run(job, request) {
  const response = await server.post(job, request);
  const result = await response.json();
  expect(result.error).toBeUndefined();
  const kept = response.headers.get('Content-Location');
  return { result, download: (format) => server.get(kept.replace(/json$/, format)) };
}

const linesOf = async (response) => (await response.text()).trimEnd().split('\n').map(JSON.parse);

describe('files', () => {
  const CSV = 'id,balance,rate,age,term\nÆrø,100000,5%,0,360\nB,250000,3.5%,24,216\n';
  const request = { market: flatMarket(), model: 'cpr:6%', spread: '50bp', paths: 16 };
  const zipped = gzipSync(CSV);

  test.each([
    ['text', { name: 'a.csv', text: CSV }, file('a.csv', CSV)],
    ['gzip in base64', { name: 'a.csv.gz', base64: zipped.toString('base64') }, file('a.csv.gz', zipped)],
    ['rows', tapeOf({}, { rate: '3%' }), tapeOf({}, { rate: '3%' })],
  ])("a tape as %s gives the library's result, hashes included", async (_, sent, tape) => {
    const { result } = await run('value', { ...request, tape: sent });
    expect(result).toEqual(asJson(await value({ ...request, tape, threads: 1 })));
  });

  test("bundled names give the command line's result", async () => {
    const [tape, market] = ['examples/us-book.csv', 'examples/usd-later.yaml'];
    const { result } = await run('value', { tape, market, model: 'lacour-little', static: true });
    const printed = pathwise(`value ${tape} --market ${market} --model lacour-little --static --threads 1 --json`, {
      cwd: bundled(),
    });
    expect(result).toEqual(JSON.parse(printed.stdout));
  });

  test("a portfolio, bundled or with its files inside, gives the library's figures", async () => {
    const along = { market: 'usd-2024-06-10', static: true, greeks: false };
    const sent = (name) => ({ name, text: readFileSync(bundled('examples', name), 'utf8') });
    const positions = [
      { name: 'mortgages', tape: 'examples/us-book.csv', model: 'lacour-little', spread: '50bp' },
      { name: 'pools', bonds: sent('pass-throughs.csv'), model: 'lacour-little' },
      { name: 'swaps', trades: sent('hedges.csv') },
    ];
    const expected = asJson(await value({ ...along, tape: bundled('examples', 'portfolio.yaml'), threads: 1 }));
    for (const tape of ['examples/portfolio.yaml', { positions }]) {
      const { result } = await run('value', { ...along, tape });
      expect([result.book, result.positions]).toEqual([expected.book, expected.positions]);
    }
  });

  test('a file that a market names is found among those sent with it, and none takes the place of a bundled one', async () => {
    const market = { asOf: '2024-06-10', currency: 'USD', curve: { kind: 'zero', file: 'quotes/zero.csv' } };
    const files = [
      { name: 'zero.csv', text: 'tenor,rate\n1Y,3%\n30Y,3%\n' },
      { name: 'us-book.csv', text: 'no tape' },
    ];
    const { result } = await run('curve', { market, files, at: '10Y' });
    expect(result.points[0].zero).toBeCloseTo(0.03, 12);
    expect(result.inputs.map(({ name }) => name)).toContain('quotes/zero.csv');

    const held = { tape: 'examples/portfolio.yaml', market: 'usd-2024-06-10' };
    expect((await run('inspect', { ...held, files })).result).toEqual((await run('inspect', held)).result);
    const refused = await server.post('curve', { market, files: ['quotes/zero.csv'] });
    expect([refused.status, (await refused.json()).error]).toEqual([
      400,
      expect.stringMatching(/^files: expected a list/),
    ]);
  });

  test('the bundled files are listed, and their text can be sent back', async () => {
    const { markets, models, scenarios, examples } = await (await server.get('/api/bundled')).json();
    expect(examples).toEqual(expect.arrayContaining(['examples/hedges.csv', 'examples/models/cpr-by-reset.yaml']));
    expect(scenarios.map(({ name }) => name)).toContain('parallel');
    const [market, model] = [markets, models].map((files) => files.find(({ name }) => /^(usd|lacour)/.test(name)));
    const named = await run('value', { ...QUICK, market: market.name, model: model.name });
    const sent = await run('value', { ...QUICK, market, model });
    expect(sent.result.book).toEqual(named.result.book);
  });

  test.each([
    ['{', /not JSON/],
    ['[]', /not an object/],
    [{ ...QUICK, pahts: 3 }, /paths/],
    [{ ...QUICK, tape: { name: 'a.csv', text: CSV.replace('5%', 'five') } }, /a\.csv:2/],
    [{ ...QUICK, tape: { name: 'a.csv', base64: 'data:text/csv;base64,aWQ=' } }, /^a\.csv: .*plain base64/],
    [{ ...QUICK, tape: { name: 'a.csv', base64: btoa(`${CSV}\n`) + btoa('=').repeat(2) } }, /^a\.csv: .*plain base64/],
    [{ ...QUICK, tape: { name: 'a.csv', content: CSV } }, /^--tape: /],
  ])('bad request %# is refused with its place', async (body, message) => {
    expect(await refusalOf(server.post('value', body))).toEqual([400, expect.stringMatching(message)]);
  });

  test('a wrong job, route or media type is named', async () => {
    expect(await refusalOf(server.post('valeu', QUICK))).toEqual([404, expect.stringContaining('value')]);
    expect(await refusalOf(server.get('/nowhere'))).toEqual([404, expect.stringContaining('openapi.json')]);
    const plain = server.post('value', QUICK, { 'Content-Type': 'text/plain' });
    expect(await refusalOf(plain)).toEqual([415, expect.stringContaining('application/json')]);
  });
});

describe('the stream', () => {
  test('has rising progress, then the result and the id that it is kept under', async () => {
    const request = { tape: 'examples/us-book.csv', market: flatMarket(), model: 'cpr:6%', paths: 32 };
    const response = await server.post('value', request, LINES);
    expect(response.headers.get('Content-Type')).toBe(LINES.Accept);
    const lines = await linesOf(response);
    const { id, result } = lines.pop();
    const shares = lines.map(({ progress }) => progress);
    expect(shares.length).toBeGreaterThan(0);
    expect(shares.every((share, i) => share > (shares[i - 1] ?? 0) && share <= 1)).toBe(true);
    expect(result.book.loans).toBe(500);
    expect(await (await server.get(`/api/results/${id}.json`)).json()).toEqual(result);
  });

  test('ends with the error if the job fails', async () => {
    const lines = await linesOf(await server.post('value', { ...QUICK, paths: 0 }, LINES));
    expect(lines).toEqual([{ error: expect.stringContaining('--paths') }]);
  });
});

// Linux lists a process's threads, which shows that they have ended without timing anything.
test.skipIf(!existsSync('/proc/self/task'))(
  'a long job leaves the server free, and closing its connection ends all its threads',
  async ({ onTestFinished }) => {
    const { child, post, get } = await serve(['--jobs', '1', '--threads', '2']);
    onTestFinished(() => child.stop());
    const threads = () => readdirSync(`/proc/${child.pid}/task`).length;
    for (const headers of [LINES, {}]) {
      // With one job at a time, this is answered only if the job before it has gone.
      expect((await post('curve', { market: flatMarket() })).status).toBe(200);
      const idle = threads();
      const caller = new AbortController();
      const pending = post('value', ENDLESS, headers, caller.signal).then((response) => response.text());
      await until(() => threads() > idle);
      expect((await get('/')).status).toBe(200);
      caller.abort();
      await expect(pending).rejects.toThrow(/aborted/);
      await until(() => threads() <= idle);
    }
    // Enough paths for two blocks, and so for threads within the job's thread.
    const shared = { tape: 'examples/us-book.csv', market: flatMarket(), model: 'cpr:6%', paths: 128, greeks: false };
    expect((await (await post('value', shared)).json()).book).toEqual((await run('value', shared)).result.book);
    expect(child.stderr).toMatch(/stops it\.\n$/);
  },
);

describe('downloads', () => {
  const IDS = ['<script>alert(1)</script>', '=1+1'];
  let done;
  beforeAll(async () => {
    done = await run('value', { ...QUICK, tape: tapeOf(...IDS.map((id) => ({ id }))), perLoan: true, charts: true });
  });

  async function bytesOf(format, type) {
    const response = await done.download(format);
    expect(response.headers.get('Content-Type')).toContain(type);
    expect(response.headers.get('Content-Disposition')).toBe(`attachment; filename="value.${format}"`);
    return Buffer.from(await response.arrayBuffer());
  }

  test('json is the result', async () => {
    expect(JSON.parse(await bytesOf('json', 'application/json'))).toEqual(done.result);
  });

  test('a report and a workbook take their entity and author from the address, and say when the job ran', async () => {
    const cover = '?entity=A%20%26%20B&author=Treasury';
    const html = await (await done.download(`html${cover}`)).text();
    const book = unzipSync(new Uint8Array(await (await done.download(`xlsx${cover}`)).arrayBuffer()));
    for (const text of [html, strFromU8(book['xl/worksheets/sheet2.xml'])])
      expect(text).toMatch(/Entity.*A &amp; B.*Author.*Treasury.*Run on.*\d{4}-\d\d-\d\d \d\d:\d\d UTC/s);
  });

  test('in csv, an id does not start a formula', async () => {
    const [, first, second] = String(await bytesOf('csv', 'text/csv')).split(/\r?\n/);
    expect(first).toContain(IDS[0]);
    expect(second).toMatch(/^"?'=1\+1/);
  });

  test('in xlsx, ids are text', async () => {
    const parts = unzipSync(await bytesOf('xlsx', 'spreadsheetml'));
    const xml = Object.values(parts).map((part) => strFromU8(part));
    expect(xml.join()).toContain('>=1+1</t>');
    expect(xml.join()).toContain('&lt;script&gt;alert(1)&lt;/script&gt;</t>');
    expect(xml.join()).not.toMatch(/<f[ >]/);
  });

  test('parquet has the ids and the values as they are', async () => {
    const rows = await parquetReadObjects({ file: new Uint8Array(await bytesOf('parquet', 'parquet')).buffer });
    expect(rows.map(({ id, value }) => [id, value])).toEqual(IDS.map((id) => [id, done.result.book.value / 2]));
  });

  test('in a report, an id is text', async () => {
    const tape = tapeOf(...IDS.map((id) => ({ id, desk: id })));
    const { download } = await run('value', { ...QUICK, tape, by: 'desk', charts: true });
    const { document } = parseHTML(await (await download('html')).text());
    expect(document.body.textContent).toContain(IDS[0]);
    expect(document.querySelectorAll('script')).toHaveLength(0);
  });

  test('a workbook can be sent back as a tape', async () => {
    const base64 = (await bytesOf('xlsx', 'spreadsheetml')).toString('base64');
    const { result } = await run('inspect', { tape: { name: 'value.xlsx', base64 } });
    expect(result.file.rows).toBe(2);
    expect(result.columns[0]).toMatchObject({ header: 'Loan', field: 'id', example: IDS[0] });
  });

  test('an unknown format is refused, and only the latest 64 results are kept', async () => {
    expect(await refusalOf(done.download('xls'))).toEqual([404, expect.stringContaining('xlsx')]);
    const runs = [];
    while (runs.length < 65) runs.push(await run('curve', { market: flatMarket(), at: '1Y' }));
    expect(await refusalOf(runs[0].download('json'))).toEqual([404, expect.stringContaining('no longer kept')]);
    expect((await runs[1].download('json')).status).toBe(200);
  });
});

describe('the OpenAPI document', () => {
  let api;
  beforeAll(async () => void (api = await (await server.get('/api/openapi.json')).json()));

  const checkerOf = (schema) =>
    z.fromJSONSchema(
      JSON.parse(
        JSON.stringify({ ...schema, $defs: api.components.schemas }).replaceAll('#/components/schemas/', '#/$defs/'),
      ),
    );

  test('is of version 3.1, lists every job, and has no loose ends', () => {
    expect(api).toMatchObject({ openapi: '3.1.0', info: { title: 'pathwise', version: expect.any(String) } });
    const jobs = Object.keys(api.paths).filter((path) => api.paths[path].post);
    expect(jobs).toEqual(Object.keys(JOBS).map((name) => `/api/${name}`));
    const operations = Object.entries(api.paths).map(([path, { get, post }]) => ({ path, ...(get ?? post) }));
    expect(new Set(operations.map(({ operationId }) => operationId)).size).toBe(operations.length);
    for (const { path, parameters = [], responses } of operations) {
      expect(parameters.filter((each) => each.in === 'path').map(({ name }) => `{${name}}`)).toEqual(
        path.match(/\{\w+\}/g) ?? [],
      );
      expect(Object.values(responses).filter(({ description }) => !description)).toEqual([]);
    }
    const targets = new Set(JSON.stringify(api).match(/(?<="\$ref":")[^"]+/g));
    expect(targets).toEqual(new Set(Object.keys(api.components.schemas).map((name) => `#/components/schemas/${name}`)));
    expect(JSON.stringify(operations.map(({ requestBody }) => requestBody))).not.toMatch(/"(threads|cluster|source)":/);
  });

  /** The paths of the keys that a schema does not name. */
  function undeclared(value, schema, path = '') {
    if (typeof value !== 'object' || value === null || Object.keys(schema).length === 0) return [];
    if (schema.anyOf)
      return schema.anyOf.map((own) => undeclared(value, own, path)).sort((a, b) => a.length - b.length)[0];
    return Object.entries(value).flatMap(([key, part]) => {
      const own = schema.items ?? schema.properties?.[key] ?? schema.additionalProperties;
      return own ? undeclared(part, own, `${path}.${key}`) : `${path}.${key}`;
    });
  }

  const numbersIn = (schema, path) => [
    ...(schema.type?.includes('number') && !schema.enum ? [[path, schema['x-unit']]] : []),
    ...[...(schema.anyOf ?? []), schema.items ?? []].flat().flatMap((own) => numbersIn(own, path)),
    ...Object.entries({ ...schema.properties, '*': schema.additionalProperties }).flatMap(([key, own]) =>
      own ? numbersIn(own, `${path}.${key}`) : [],
    ),
  ];

  // The expected units are those of docs/commands.md.
  test('gives every number of every result its unit', () => {
    const answerOf = (job) => api.paths[`/api/${job}`].post.responses[200].content['application/json'].schema;
    const units = new Map(Object.keys(JOBS).flatMap((job) => numbersIn(answerOf(job), job)));
    expect([...units].filter(([, unit]) => !unit).map(([path]) => path)).toEqual([]);
    expect(Object.fromEntries(units)).toMatchObject({
      'value.book.value': 'currency',
      'value.book.oas': 'yearly rate, as a decimal',
      'risk.vegas.vega': 'currency per basis point',
      'price.bonds.vega': 'price per 100, per basis point',
      'price.bonds.prepayment10': 'price per 100',
      'explain.components.volatility': 'currency',
      'calibrate.rmsError': 'normal volatility a year, as a decimal',
      'fit.rmsError': 'price per 100',
    });
  });

  test.each(Object.keys(JOBS))('has words for just the keys that %s takes, from its type', async (job) => {
    const { shape } = (await JOBS[job].load()).schema;
    const described = Object.entries(requestDescriptionsOf(job)).filter(([, words]) => words);
    expect(described.map(([key]) => key).sort()).toEqual(Object.keys(shape).sort());
  });

  const market = 'usd-2024-06-10';
  const book = { tape: tapeOf({}, { rate: '7%' }), market, model: 'psa:100', spread: '50bp', static: true };
  const model = {
    name: 'flat.yaml',
    text: 'version: 1\nname: flat\nscores:\n  moving: { intercept: -4 }\nsmm:\n  move: logistic(moving)\n',
  };
  const fitting = async () => ({
    history: [...(await sampleHistory({ kind: 'us', loans: 60, months: 24, model: 'cpr:20%' }))],
    model,
  });
  const REQUESTS = {
    value: () => book,
    cashflows: () => book,
    price: () => ({ bonds: 'examples/pass-throughs.csv', market, model: 'psa:100', static: true, greeks: false }),
    risk: () => book,
    hedge: () => ({ ...book, existing: ['examples/hedges.csv'] }),
    stress: () => ({ ...book, scenarios: 'examples/scenarios.yaml', greeks: false }),
    var: () => ({ ...book, history: 'examples/curve-history.csv' }),
    explain: () => ({
      ...book,
      tapeAfter: tapeOf({ balance: 99_000, age: 1, term: 359 }),
      marketAfter: 'examples/usd-later.yaml',
    }),
    fit: fitting,
    backtest: async () => ({ ...(await fitting()), split: '2023-06' }),
    curve: () => ({ market: { name: 'usd.yaml', text: readFileSync(bundled('curves', `${market}.yaml`), 'utf8') } }),
    calibrate: () => ({ market }),
    inspect: () => ({ tape: 'examples/dutch-book.csv', asOf: '2024-06-10' }),
  };

  test.each(Object.keys(JOBS))('describes the request and the answer of %s, which downloads', async (job) => {
    const { requestBody, responses } = api.paths[`/api/${job}`].post;
    const request = asJson(await REQUESTS[job]());
    const { result, download } = await run(job, request);
    expect(checkerOf(requestBody.content['application/json'].schema).safeParse(request).error).toBeUndefined();
    const answer = checkerOf(responses[200].content['application/json'].schema);
    expect(answer.safeParse(result).error).toBeUndefined();
    expect(answer.safeParse({}).success).toBe(false);
    expect(undeclared(result, responses[200].content['application/json'].schema)).toEqual([]);
    for (const format of ['csv', 'xlsx', 'parquet', 'html']) {
      const response = await download(format);
      expect.soft(response.status, `${format}: ${(await response.text()).slice(0, 200)}`).toBe(200);
    }
  });
});

test('an option in the address is refused, as it would not be read', async () => {
  const response = await server.post('value?spread=50bp', QUICK);
  expect(response.status).toBe(400);
  expect((await response.json()).error).toMatch(/found spread in the address/);
});
