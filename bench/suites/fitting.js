import { appendFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { bundled } from '../../src/base/package.ts';
import { command, figure, python, quickest, scratch, target } from '../harness.js';

/** A synthetic loan is at risk for about 49 months, so these give just over a million rows. */
const LOANS = 20_500;
const THESIS_ROWS = 8.4e6;

function history() {
  const path = join(scratch, 'history.csv');
  command('sample', '--model', 'vasconcelos', '--loans', String(LOANS), '--out', path);
  return path;
}

/** The history, repeated under new ids until it has as many rows as the thesis's. */
function repeated(source) {
  const [header, ...rows] = readFileSync(source, 'utf8').trimEnd().split('\n');
  const path = join(scratch, 'repeated.csv');
  writeFileSync(path, `${header}\n`);
  for (let copy = 0; copy * rows.length < THESIS_ROWS; copy++) {
    const some = rows.slice(0, THESIS_ROWS - copy * rows.length);
    appendFileSync(path, `${copy}-${some.join(`\n${copy}-`)}\n`);
  }
  return path;
}

const fitted = (path) => command('fit', path, '--model', 'vasconcelos', '--json');
const rowsOf = ({ result }) => `${result.rows.toLocaleString('en-US')} rows`;

/** Both start from the thesis's coefficients and take turns. Our time includes starting Node; the peer's leaves out Python's. */
function againstStatsmodels(path) {
  const { scores } = parse(readFileSync(bundled('models', 'vasconcelos.yaml'), 'utf8'));
  const start = JSON.stringify(Object.values(scores).flatMap(Object.values));
  const rounds = [1, 2].map(() => ({ ours: fitted(path), peer: python('statsmodels', 'multinomial.py', path, start) }));
  const ours = quickest(rounds.map((round) => round.ours));
  figure(`pathwise, vasconcelos on ${rowsOf(ours)}, reading included`, ours.seconds, 's');
  if (!rounds[0].peer) return figure('statsmodels', 'not installed');

  const peer = quickest(rounds.map((round) => round.peer));
  figure('statsmodels, MNLogit on the same file and terms', peer.seconds, 's');
  figure('statsmodels, from its own start of zeros', python('statsmodels', 'multinomial.py', path).seconds, 's');
  const errors = Object.values(ours.result.scores).flatMap(Object.values);
  const gaps = errors.map(({ standardError }, j) => Math.abs(standardError / peer.errors[j] - 1));
  target(
    'gap between the log-likelihoods',
    Math.abs(ours.result.logLikelihood - peer.logLikelihood),
    { atMost: 1e-4 },
    '',
  );
  target('largest gap between the standard errors', 100 * Math.max(...gaps), { atMost: 0.01 }, '%');
  target('pathwise over statsmodels, from the same start', peer.seconds / ours.seconds, { atLeast: 4 });
}

function atThesisSize(path) {
  const run = fitted(path);
  rmSync(path);
  if (run.result.rows < THESIS_ROWS || !run.result.converged)
    throw new Error(`no converged fit of 8.4 million rows: ${rowsOf(run)}`);
  figure(`pathwise, vasconcelos on ${rowsOf(run)}`, run.seconds, 's');
  target('its peak memory', (run.megabytes * 2 ** 20) / 1e9, { atMost: 2 }, 'GB');
}

export function fitting() {
  const path = history();
  againstStatsmodels(path);
  atThesisSize(repeated(path));
}
