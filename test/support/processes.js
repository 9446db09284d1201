import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { bundled } from '../../src/base/package.ts';

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Waits for something to become true, for half a minute at most. */
export async function until(condition) {
  for (let tries = 0; tries < 1500; tries++) {
    const found = await condition();
    if (found) return found;
    await sleep(20);
  }
  throw new Error(`never happened: ${condition}`);
}

/** A process, with all that it has printed so far. */
export function start(command, args, env = {}) {
  const child = spawn(command, args, { env: { ...process.env, ...env } });
  const running = {
    pid: child.pid,
    stdout: '',
    stderr: '',
    ended: once(child, 'close').then(([status]) => status),
    says: (text) => until(() => (running.stdout + running.stderr).match(text)),
    stop: (signal = 'SIGKILL') => (child.kill(signal), running.ended),
  };
  for (const stream of ['stdout', 'stderr']) child[stream].on('data', (text) => (running[stream] += text));
  return running;
}

export const startPathwise = (args, env) => start(process.execPath, [bundled('dist', 'cli.js'), ...args], env);

/** A Redis of our own on loopback, which saves nothing. */
export async function startRedis(port, ...more) {
  const server = start('redis-server', ['--bind', '127.0.0.1', '--port', String(port), '--save', '', ...more]);
  await server.says(/Ready to accept connections/);
  return server;
}

export async function startWorker(url, env) {
  const worker = startPathwise(['worker', ...(url ? ['--redis', url] : []), '--threads', '1'], env);
  await worker.says(/is working for/);
  return worker;
}
