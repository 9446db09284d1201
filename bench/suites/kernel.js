import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundled } from '../../src/base/package.ts';
import { stepSettingOf } from '../../src/engine/plan.ts';
import { tracedOf } from '../../src/engine/position.ts';
import { traceContract } from '../../src/engine/trace.ts';
import { constant } from '../../src/formula/graph.ts';
import { sample, value } from '../../src/index.ts';
import { builtInNames } from '../../src/io/library.ts';
import { sum } from '../../src/numerics/vectors.ts';
import { valueOfTotals } from '../../src/valuation/totals.ts';
import { valueTask } from '../../src/valuation/value-task.ts';
import { positionFor } from '../../test/support/positions.js';
import { command, figure, output, python, quickest, scratch, seconds, sideBySide, target } from '../harness.js';
import { plainLoop } from '../peers/plain-loop.js';

const [MONTHS, PATHS] = [360, 1024];

const newLoans = (count) =>
  Array.from({ length: count }, (_, i) => ({
    id: i,
    balance: 2e5 + 100 * i,
    rate: 0.055 + (0.03 * i) / count,
    age: 0,
    term: MONTHS,
  }));

/** A function that values the tape on this thread. The paths and their rates are made in its first call only. */
async function ready(tape, market, model) {
  const position = await positionFor({ tape, market, model });
  const [{ contracts }] = position.cohorts;
  const perform = valueTask.prepare({ ...position.plan, perRow: false, withCash: false });
  const block = { cohort: 0, contracts, firstPath: 0, spreads: new Float64Array(contracts.size) };
  const once = () => valueOfTotals(perform(block).totals);
  return { position, once, value: once(), steps: sum(contracts.payments) * PATHS };
}

/** A function that runs the C loop on a file, so many times, unless there is no compiler. */
function compiledC(...flags) {
  const program = join(scratch, `loop${flags[0]}`);
  const built = output('cc', ...flags, '-o', program, bundled('bench', 'peers', 'loop.c'), '-lm') !== undefined;
  return built ? (file, rounds = 3) => JSON.parse(output(program, file, String(rounds))) : undefined;
}

/** The logarithm of the mortgage rate, and the discount factor: a row of paths for each month. */
function pathsOf(position) {
  const { rates } = stepSettingOf(position.plan);
  const [logRates, discounts] = [new Float64Array(MONTHS * PATHS), new Float64Array(MONTHS * PATHS)];
  const outputs = [rates.mortgageRate(constant(30)), rates.discount];
  let k = 0;
  for (const [m, d] of traceContract(tracedOf(position, 0), { carried: [], outputs })) {
    logRates.set(
      m.map((rate) => Math.log(Math.max(rate, 0.001))),
      k * PATHS,
    );
    discounts.set(d, k++ * PATHS);
  }
  return { logRates, discounts };
}

function fileForPeers(loans, { logRates, discounts }) {
  const file = join(scratch, `paths-${loans.length}.bin`);
  const head = Float64Array.from([
    loans.length,
    MONTHS,
    PATHS,
    ...loans.flatMap(({ balance, rate }) => [balance, rate]),
  ]);
  writeFileSync(file, Buffer.concat([head, logRates, discounts].map(({ buffer }) => Buffer.from(buffer))));
  return file;
}

function checkValue(name, peer, value) {
  if (Math.abs(peer.value / value - 1) > 1e-9) throw new Error(`${name} gives ${peer.value}, pathwise ${value}`);
}

/** The quickest run of each, when they take turns. */
async function inTurns(runs, rounds) {
  const all = runs.map(() => []);
  for (let round = 0; round < rounds; round++) for (const [i, run] of runs.entries()) all[i].push(await run());
  return all.map(quickest);
}

/** Both value the same loans. Our time is from starting Node to the result, and the peer's is that of its loop alone. */
async function commandAgainst(vectorised, paths) {
  const loans = newLoans(10_000);
  const tape = join(scratch, 'new-loans.csv');
  writeFileSync(tape, [Object.keys(loans[0]), ...loans.map(Object.values)].join('\n'));
  const file = fileForPeers(loans, paths);
  const flags = '--market usd-2024-06-10 --model lacour-little --spread 0 --no-greeks --threads 1 --json'.split(' ');
  const [peer, ours] = await inTurns([() => vectorised(file, 1), () => command('value', tape, ...flags)], 3);
  checkValue('C', peer, ours.result.book.value);
  const times = `${peer.seconds.toFixed(1)} s to ${ours.seconds.toFixed(1)} s`;
  target(`the command line over the same, on 10,000 loans: ${times}`, peer.seconds / ours.seconds, { atLeast: 1.2 });
}

export async function kernel() {
  const loans = newLoans(200);
  const ours = await ready(loans, 'usd-2024-06-10', 'lacour-little');
  const paths = pathsOf(ours.position);
  const file = fileForPeers(loans, paths);
  const problem = { loans, months: MONTHS, paths: PATHS, ...paths };
  const vectorised = compiledC('-O3', '-march=native', '-ffast-math', '-fopenmp-simd');
  const timed = async () => ({ seconds: await seconds(ours.once) });
  const [own, strongest] = await inTurns([timed, ...(vectorised ? [() => vectorised(file, 1)] : [])], 10);
  const { plain } = await sideBySide({ plain: () => plainLoop(problem) });
  const peers = {
    'JavaScript loop': { value: plainLoop(problem), seconds: plain },
    'C at -O2': compiledC('-O2')?.(file),
    'C with native vectors': strongest,
    NumPy: python('numpy', 'loop.py', 'numpy', file),
    Numba: python('numba', 'loop.py', 'numba', file),
  };
  figure('pathwise', ours.steps / own.seconds / 1e6, 'million steps a second');
  for (const [name, peer] of Object.entries(peers)) {
    if (peer) checkValue(name, peer, ours.value);
    figure(
      name,
      peer ? ours.steps / peer.seconds / 1e6 : 'not installed',
      peer ? 'million steps a second, same price' : '',
    );
  }
  if (!vectorised) return;
  figure('the kernel over C with native vectors', strongest.seconds / own.seconds, '×');
  await commandAgainst(vectorised, paths);
}

export async function threads() {
  const request = {
    tape: newLoans(12_000),
    market: 'usd-2024-06-10',
    model: 'lacour-little',
    spread: 0,
    greeks: false,
  };
  const times = await sideBySide(
    { one: () => value({ ...request, threads: 1 }), two: () => value({ ...request, threads: 2 }) },
    2,
  );
  figure('12,000 loans on one thread, from request to result', times.one, 's');
  target('two threads over one', times.one / times.two, { atLeast: 1.7 });
}

export async function models() {
  const speeds = {};
  for (const model of builtInNames('models').filter((name) => /^(lacour|vasconcelos|charlier|green)/.test(name))) {
    const isDutch = /^(vasconcelos|charlier)/.test(model);
    const tape = isDutch ? [...sample({ kind: 'dutch', loans: 600 })] : newLoans(200);
    const { once, steps } = await ready(tape, isDutch ? 'eur-2024-06-10' : 'usd-2024-06-10', model);
    speeds[model] = steps / (await sideBySide({ once })).once;
    figure(`${model}${isDutch ? ', with present-value penalties' : ''}`, speeds[model] / 1e6, 'million steps a second');
  }
}
