// Each view from upload to download, in real Chromium. Expected numbers are the command line's, on the same files.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import readWorkbook from 'read-excel-file/node';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { fixed, shown } from '../../src/views/view.ts';
import { launchBrowser, overflowsSideways, watchedPage } from '../support/browser.js';
import { startPathwise, until } from '../support/processes.js';

const SCRIPT = '<script>alert(1)</script>';
const folder = mkdtempSync(join(tmpdir(), 'pathwise-workbench-'));
const file = (name, text) => (writeFileSync(join(folder, name), text), join(folder, name));

const TAPE = `id;balance;rente;age;term\n${SCRIPT};250.000,00;4,5;24;336\nb;120.000,50;2,1;60;300\n`;
const tape = file('tape.csv', TAPE);
const bonds = file(
  'bonds.csv',
  `id,type,coupon,maturity,price\n${SCRIPT},callable,4%,2046-10-01,99.5\nlow,callable,1%,2043-10-01,84\n`,
);
const BOOK = [tape, '--market', 'eur-2024-06-10', '--model', 'vasconcelos', '--spread', 'par', '--paths', '64'];

let server, browser, home;

beforeAll(async () => {
  server = startPathwise(['serve', '--port', '0', '--no-open']);
  [home] = await server.says(/http:\S+/);
  browser = await launchBrowser();
});

afterAll(async () => {
  await browser?.close();
  await server?.stop('SIGINT');
  rmSync(folder, { recursive: true });
});

async function commandLine(...args) {
  const run = startPathwise([...args, '--json']);
  expect(await run.ended, run.stderr).toBe(0);
  return JSON.parse(run.stdout);
}

/** A view, with its first run cancelled and few paths set. */
async function open(view, paths = '64') {
  const page = await watchedPage(browser, home);
  await page.goto(`${home}#${view}`);
  const desk = page.locator('.desk:visible');
  const field = (label) => desk.getByLabel(label, { exact: true });
  const press = (name) => desk.getByRole('button', { name, exact: true }).click();
  const finish = async (action) => {
    await Promise.all([page.waitForRequest(/api/), action()]);
    await desk.locator('[aria-busy=false]').waitFor();
  };
  const download = async (label) => {
    const [started] = await Promise.all([page.waitForEvent('download'), press(label)]);
    const path = join(folder, started.suggestedFilename());
    await started.saveAs(path);
    return path;
  };
  await press('Cancel');
  await desk.getByText('More settings').click();
  await field('Paths').fill(paths);
  const upload = (label, path) => finish(() => field(`Upload: ${label}`).setInputFiles(path));
  return { page, desk, field, press, finish, download, upload };
}

async function columnOf(path, header) {
  const [{ data }] = await readWorkbook(path);
  return data.slice(1).map((row) => row[data[0].indexOf(header)]);
}

const rowText = async (desk, name) =>
  (await desk.getByRole('row', { name }).first().locator('td').allTextContents()).slice(1);

test('the first screen prices the bundled bonds by itself, and fits a laptop', async () => {
  const page = await watchedPage(browser, home);
  await page.goto(home);
  expect(await page.getByLabel('Price of synthetic 4% 2056', { exact: true }).inputValue()).toBe('99.650');
  expect(await overflowsSideways(page)).toBe(false);
});

test('Price: a typed price gives the OAS, a typed OAS the price, and the downloads hold both', async () => {
  const { page, desk, field, finish, download, upload } = await open('price');
  const priced = (...more) => commandLine('price', bonds, '--market', 'dkk-2026-06-30', '--paths', '64', ...more);
  await upload('Bonds', bonds);
  expect(await field(`OAS, bp of ${SCRIPT}`).inputValue()).toBe(fixed(1e4 * (await priced()).bonds[0].oas, 1));

  for (const [label, text] of [
    [`Price of ${SCRIPT}`, '98.25'],
    ['OAS, bp of low', '45'],
  ]) {
    await field(label).fill(text);
    await finish(() => page.keyboard.press('Enter'));
  }
  const expected = (await priced('--quote', `${SCRIPT}=98.25`, '--quote', 'low=45bp')).bonds;
  expect(await field(`OAS, bp of ${SCRIPT}`).inputValue()).toBe(fixed(1e4 * expected[0].oas, 1));
  expect(await field('Price of low').inputValue()).toBe(fixed(expected[1].price, 3));
  expect(await desk.locator('.headlines').textContent()).toContain(`Duration${fixed(expected[1].duration, 2)}`);
  expect(await desk.locator('figure').textContent()).toMatch(
    /low: price against rates.*Price per 100.*Parallel shift, bp/,
  );

  const workbook = await download('Download xlsx');
  expect(await columnOf(workbook, 'id')).toEqual([SCRIPT, 'low']);
  expect(await columnOf(workbook, 'oas')).toEqual(expected.map(({ oas }) => oas));

  const report = pathToFileURL(await download('Download report')).href;
  const saved = await watchedPage(browser, report);
  await saved.goto(report);
  expect(await saved.locator('td').first().textContent()).toBe(SCRIPT);
  expect(await saved.locator('script').count()).toBe(0);

  await field('Price of low').fill('cheap');
  await finish(() => page.keyboard.press('Enter'));
  expect(await desk.getByRole('alert').textContent()).toContain('expected a price such as 98.5');
  expect(await field('OAS, bp of low').inputValue()).toBe('');
});

test('Hedge: a dropped tape shows how it was read, its ladder and its trades', async () => {
  const { page, desk, field, finish, download } = await open('hedge');
  const dataTransfer = await page.evaluateHandle((text) => {
    const dropped = new globalThis.DataTransfer();
    dropped.items.add(new File([text], 'tape.csv'));
    return dropped;
  }, TAPE);
  await finish(() => field('Tape').dispatchEvent('drop', { dataTransfer }));
  await desk.getByText('How tape.csv was read: 2 loans, a balance of 370,001').click();
  expect(await rowText(desk, /^id id/)).toContain(SCRIPT);

  const { book, hedges, before } = await commandLine('hedge', ...BOOK);
  expect(await desk.locator('.lead').textContent()).toContain(shown(book.value, 'amount'));
  expect((await rowText(desk, /DV01 at 10Y/))[0]).toBe(shown(before.keyRates[5].dv01, 'amount'));
  expect(await desk.getByText(/^(Pay|Receive) .* for 10Y$/).textContent()).toContain(
    fixed(Math.abs(hedges[5].notional), 0),
  );
  expect(await columnOf(await download('Download xlsx'), 'notional')).toEqual(hedges.map(({ notional }) => notional));
  expect(readFileSync(await download('Download report'), 'utf8')).toContain('Key rates, before and after');
  expect(await overflowsSideways(page)).toBe(false);
});

test('Stress: edited scenarios, hedged beside unhedged', async () => {
  const { desk, field, press, finish, download, upload } = await open('stress');
  const text = `scenarios:\n  - { name: "${SCRIPT}", curve: -120bp, prepayment: 1.5 }\n`;
  await desk.getByText('Edit the scenarios').click();
  await field('Text: Scenarios').fill(text);
  await upload('Tape', tape);

  const trades = join(folder, 'trades.csv');
  await commandLine('hedge', ...BOOK, '--out', trades);
  const {
    scenarios: [expected],
  } = await commandLine('stress', ...BOOK, '--scenarios', file('s.yaml', text), '--existing', trades);
  const figures = ['value', 'change', 'hedgeChange', 'hedgedChange'].map((key) => shown(expected[key], 'amount'));
  expect((await rowText(desk, SCRIPT)).slice(0, 4)).toEqual(figures);
  expect((await columnOf(await download('Download xlsx'), 'change'))[1]).toBe(expected.change);

  await field('Text: Scenarios').fill(text.replace('curve', 'curv'));
  await finish(() => press('Run the scenarios'));
  expect(await desk.locator('.field', { hasText: 'Edit the scenarios' }).getByRole('alert').textContent()).toMatch(
    /:2 .*curv.*curve/,
  );
  expect(await desk.getByRole('button', { name: 'Download xlsx' }).isDisabled()).toBe(true);
});

test('an error stands beside the market, the model or the setting that caused it', async () => {
  const { desk, field, press, finish, upload } = await open('hedge');
  const errorOf = (label) =>
    desk
      .locator('.field', { has: desk.page().getByLabel(label, { exact: true }) })
      .getByRole('alert')
      .textContent();
  await upload('Tape', tape);
  await upload('Model', file('model.yaml', 'smm:\n  move: 0.01 * agee\n'));
  expect(await errorOf('Model')).toMatch(/agee/);

  await desk.getByText('Edit the model').click();
  await field('Text: Model').fill((await field('Text: Model').inputValue()).replace('0.01 * agee', '0.01'));
  await field('Seed').fill('one');
  await finish(() => press('Size the hedge'));
  expect(await errorOf('Seed')).toMatch(/expected a whole number/);

  await field('Seed').fill('');
  await upload(
    'Market',
    file('market.yaml', `asOf: 2024-06-10\ncurrency: EUR\ncurve: { kind: zero, file: ${tape} }\n`),
  );
  expect(await errorOf('Market')).toMatch(/reads no files but its bundled ones/);
});

test('long work shows progress and can be cancelled, by keyboard alone', async () => {
  const { page, desk } = await open('hedge', '8192');
  await page.keyboard.press('Enter');
  await until(
    async () =>
      (await desk.textContent()).includes('Sizing the hedge') && (await desk.locator('progress[value]').count()) > 0,
  );
  while ((await page.locator(':focus').textContent()) !== 'Cancel') await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await desk.getByText('These inputs have not been run').waitFor();

  await page.getByRole('link', { name: 'Stress' }).press('Enter');
  await desk.getByRole('heading', { name: 'Stress' }).waitFor();
  expect(await desk.getByLabel('Paths', { exact: true }).inputValue()).toBe('8192');
});
