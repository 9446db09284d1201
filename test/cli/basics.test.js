import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, pathwise } from '../support/cli.js';

const TAPE = 'id,balance,rate,age,term\nA,100000,5%,0,360\n';

test('results are the same to the last bit on any number of threads, in any time zone', () => {
  // 130 loans are three blocks at the usual number of paths.
  const loans = Array.from(
    { length: 130 },
    (_, i) => `L${i},${1e5 + i},${3 + i / 50}%,2020-03-31,${2025 + (i % 9)}-01-01\n`,
  );
  const cwd = folderWith({ 'tape.csv': `id,balance,rate,origination,maturity\n${loans.join('')}` });
  const run = (threads, TZ) =>
    pathwise(
      `value tape.csv --market usd-2024-06-10 --model lacour-little --price 99 --no-greeks --json --threads ${threads}`,
      {
        cwd,
        env: { ...process.env, TZ },
      },
    ).stdout;
  const one = run(1, 'Pacific/Kiritimati');
  expect(JSON.parse(one).book.loans).toBe(130);
  expect(run(2, 'America/Los_Angeles')).toBe(one);
});

test.each([
  ['a bad tape', 'value bad.csv --market usd-2024-06-10 --model none --static', /bad\.csv:2 rate/],
  ['a bad market', 'curve market.yaml', /market\.yaml:5.*3\.5%/],
  [
    'a bad model',
    'value tape.csv --market usd-2024-06-10 --model model.yaml --static',
    /model\.yaml:2.*did you mean age/,
  ],
  ['an unknown flag', 'value tape.csv --sprad 1', /--spread/],
])('%s exits with 2, the place and the cure', (_, command, message) => {
  const cwd = folderWith({
    'tape.csv': TAPE,
    'bad.csv': TAPE.replace('5%', 'five'),
    'market.yaml': 'asOf: 2024-06-10\ncurrency: EUR\ncurve:\n  kind: zero\n  quotes: { 1Y: 3.5 }\n',
    'model.yaml': 'smm:\n  move: agee / 1000\n',
  });
  const { status, stdout, stderr } = pathwise(command, { cwd });
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at |NaN/m);
});

test('calibrate --out writes a market with numbers in place of calibrate', () => {
  const cwd = folderWith();
  const { status, stdout } = pathwise('calibrate eur-2024-06-10 --out fitted.yaml --json', { cwd });
  expect(status).toBe(0);
  const written = /meanReversion: ([\d.]+)/.exec(readFileSync(join(cwd, 'fitted.yaml'), 'utf8'));
  expect(Number(written[1])).toBeCloseTo(JSON.parse(stdout).rates.meanReversion, 8);
});
