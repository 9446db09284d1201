import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bundled } from '../src/base/package.ts';

export const scratch = mkdtempSync(join(tmpdir(), 'pathwise-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

export async function seconds(action) {
  const start = performance.now();
  await action();
  return (performance.now() - start) / 1000;
}

/** The best time of each action. They take turns, so that a busy moment on the machine hits all alike. */
export async function sideBySide(actions, rounds = 3) {
  const best = Object.fromEntries(Object.keys(actions).map((name) => [name, Infinity]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, action] of Object.entries(actions)) best[name] = Math.min(best[name], await seconds(action));
  }
  return best;
}

export const quickest = (runs) => runs.reduce((best, run) => (run.seconds < best.seconds ? run : best));

/** A program's output, or nothing if it is not installed or fails. */
export function output(command, ...args) {
  const { status, stdout } = spawnSync(command, args, {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    env: { ...process.env, OMP_NUM_THREADS: '1' },
  });
  return status === 0 ? stdout : undefined;
}

/** Runs a script of bench/peers with the first Python that has the module, and parses what it prints. */
export function python(module, script, ...args) {
  const found = ['python3', '/usr/bin/python3'].find(
    (command) => output(command, '-c', `import ${module}`) !== undefined,
  );
  return found && JSON.parse(output(found, bundled('bench', 'peers', script), ...args));
}

const USAGE =
  'data:text/javascript,process.on("exit",()=>console.error("\\nusage",JSON.stringify(process.resourceUsage())))';

export const command = (...args) => commandIn(bundled(), ...args);

/** Runs a build's command line in a process of its own, for its time, its peak memory and its JSON. */
export function commandIn(root, ...args) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['--import', USAGE, join(root, 'dist', 'cli.js'), ...args],
    { encoding: 'utf8', maxBuffer: 2 ** 28 },
  );
  if (status !== 0) throw new Error(`pathwise ${args.join(' ')}\n${stderr}`);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(stderr.match(/usage (.*)\s*$/)[1]);
  return {
    seconds: (performance.now() - start) / 1000,
    cpuSeconds: (userCPUTime + systemCPUTime) / 1e6,
    megabytes: maxRSS / 1024,
    result: args.includes('--json') ? JSON.parse(stdout) : undefined,
  };
}

/** Builds a commit of the repository's history beside this one, and gives its root. */
export function buildOf(commit) {
  const root = join(scratch, commit);
  mkdirSync(root);
  const archive = execFileSync('git', ['archive', commit], { cwd: bundled(), maxBuffer: 2 ** 28 });
  execFileSync('tar', ['-x', '-C', root], { input: archive });
  symlinkSync(bundled('node_modules'), join(root, 'node_modules'));
  execFileSync(process.execPath, ['scripts/build.js'], { cwd: root });
  return root;
}

const tapes = new Map();

export function sampleTape(kind, loans) {
  const path = join(scratch, `${kind}-${loans}.csv`);
  if (!tapes.has(path)) tapes.set(path, command('sample', '--kind', kind, '--loans', String(loans), '--out', path));
  return path;
}

export function figure(label, value, unit = '') {
  const text =
    typeof value === 'number'
      ? Number(value.toPrecision(3)).toLocaleString('en-US', { maximumFractionDigits: 6 })
      : value;
  console.log(`  ${label.padEnd(66)} ${text} ${unit}`.trimEnd());
}

export function target(label, value, { atLeast, atMost }, unit = '×') {
  const holds = value >= (atLeast ?? -Infinity) && value <= (atMost ?? Infinity);
  const goal = atLeast === undefined ? `at most ${atMost}` : `at least ${atLeast}`;
  figure(label, value, `${unit} (${goal}: ${holds ? 'met' : 'MISSED'})`);
  if (!holds) process.exitCode = 1;
}
