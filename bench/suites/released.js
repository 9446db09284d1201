/** Whole commands against the first release's, which is built beside this one from the repository's history. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundled } from '../../src/base/package.ts';
import { builtInNames } from '../../src/io/library.ts';
import {
  buildOf,
  command,
  commandIn,
  figure,
  output,
  quickest,
  sampleTape,
  scratch,
  sideBySide,
  target,
} from '../harness.js';
import { quotedList } from './bonds.js';

const RELEASE = '24c0492';

let root;

const release = () => (root ??= buildOf(RELEASE));

/** Runs a command on both builds in turn, takes the quickest run of each, and gives ours. */
function againstRelease(label, atLeast, name, file, flags, rounds = 3) {
  const args = [name, file, ...flags.split(' ')];
  const runs = Array.from({ length: rounds }, () => [commandIn(release(), ...args), command(...args)]);
  const [released, ours] = [0, 1].map((side) => quickest(runs.map((pair) => pair[side])));
  target(
    `${label}: ${released.seconds.toFixed(1)} s to ${ours.seconds.toFixed(1)} s`,
    released.seconds / ours.seconds,
    { atLeast },
  );
  return ours;
}

/** As many loans as take the release about ten seconds. */
const LOANS = { lacour: 4000, vasconcelos: 8000, charlier: 3000, green: 1000 };

export function releasedModels() {
  for (const model of builtInNames('models')) {
    const loans = LOANS[model.split('-')[0]];
    const [kind, market] = /^(vasconcelos|charlier)/.test(model)
      ? ['dutch', 'eur-2024-06-10']
      : ['us', 'usd-2024-06-10'];
    const flags = `--market ${market} --model ${model} --spread 50bp --no-greeks --threads 1`;
    if (loans && model !== 'lacour-little') againstRelease(model, 3, 'value', sampleTape(kind, loans), flags);
  }
}

/** Synthetic pools with coupons of 3% to 6.5%. */
function quotedPools() {
  const prices = [84.5, 88, 91.5, 95, 98, 101, 103, 105];
  const rows = prices.map((price, i) => `synthetic ${i},pass-through,${3 + i / 2}%,${3.7 + i / 2}%,340,20,24,${price}`);
  const path = join(scratch, 'pools.csv');
  writeFileSync(path, ['id,type,coupon,wac,term,age,delay,price', ...rows].join('\n'));
  return path;
}

export async function releasedBonds() {
  const danish = '--market dkk-2026-06-30 --model fipam --threads 2';
  againstRelease('twenty Danish bonds, every figure', 10, 'price', await quotedList(20), danish);
  againstRelease('the risk of eight', 10, 'risk', await quotedList(8), `${danish} --default nominal=1000000`, 1);
  againstRelease(
    'eight pools, every figure',
    6,
    'price',
    quotedPools(),
    '--market usd-2024-06-10 --model lacour-little --threads 2',
  );
}

/** A server that has priced the example list, and a function that makes its workbench's calls for a new quote. */
async function requoting(build, withGreeks) {
  const server = spawn(process.execPath, [join(build, 'dist', 'cli.js'), 'serve', '--port', '0', '--no-open']);
  process.on('exit', () => server.kill());
  const [address] = /http:\S+/.exec(await once(server.stderr, 'data'));
  const price = async (options) => {
    const request = { bonds: 'examples/danish-bonds.csv', market: 'dkk-2026-06-30', model: 'fipam', ...options };
    const post = { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(request) };
    const answer = await (await fetch(new URL('api/price', address), post)).json();
    if (answer.error) throw new Error(answer.error);
  };
  const id = 'synthetic 4% 2056';
  let quoted = 99;
  const requote = async () => {
    quoted += 0.1;
    for (const greeks of withGreeks) await price({ only: [id], quote: { [id]: quoted }, greeks });
  };
  await price({});
  return { requote, stop: () => server.kill() };
}

export async function releasedQuote() {
  // The release's workbench asks for the OAS first, and ours for every figure at once.
  const servers = [await requoting(release(), [false, true]), await requoting(bundled(), [true])];
  const { released, ours } = await sideBySide({ released: servers[0].requote, ours: servers[1].requote }, 8);
  for (const { stop } of servers) stop();
  target(`a new quote in the workbench: ${released.toFixed(1)} s to ${ours.toFixed(2)} s`, released / ours, {
    atLeast: 25,
  });
}

export function releasedBook() {
  const flags =
    '--market eur-2024-06-10 --model vasconcelos --spread 100bp --paths 4096 --paths-per-loan 16 --threads 2';
  const { megabytes } = againstRelease(
    'the risk of a million Dutch loans',
    4,
    'risk',
    sampleTape('dutch', 1e6),
    flags,
    1,
  );
  target('  its peak memory', megabytes, { atMost: 1000 }, 'MB');
}

export async function start() {
  const node =
    (...args) =>
    () =>
      output(process.execPath, ...args);
  const cli = bundled('dist', 'cli.js');
  const times = await sideBySide(
    { empty: node('-e', '0'), help: node(cli, '--help'), curve: node(cli, 'curve', 'usd-2024-06-10') },
    10,
  );
  figure('an empty Node', times.empty, 's');
  target('--help over that', times.help / times.empty, { atMost: 2.5 });
  target('curve on a bundled market over that', times.curve / times.empty, { atMost: 4 });
}
