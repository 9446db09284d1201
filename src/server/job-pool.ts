/** Each job runs on a thread of its own, so that none blocks the server, and cancelling one ends it at once. */
import { randomUUID } from 'node:crypto';
import { MessageChannel } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { bundled } from '../base/package.ts';
import { type Outcome, resultOf } from '../compute/outcome.ts';
import type { JobName } from '../jobs/catalogue.ts';
import type { Conversion, Kept, Run } from './protocol.ts';

/** The latest results stay for download, up to so many and so many characters in all. */
const KEPT = { results: 64, characters: 2 ** 28 };

export class JobPool {
  private readonly pool: Piscina<Run | Conversion, Outcome>;
  private readonly kept = new Map<string, Kept>();

  constructor(
    jobs: number,
    private readonly threads?: number,
  ) {
    const filename = bundled('dist', 'job-thread.js');
    this.pool = new Piscina({
      filename,
      name: 'run',
      minThreads: 1,
      maxThreads: jobs,
      idleTimeout: 60_000,
      // An idle thread must stay awake, to let its spare workers go.
      atomics: 'disabled',
      execArgv: [],
    });
  }

  /** The result's JSON, and the id that it is kept under. */
  async run(
    name: JobName,
    body: ArrayBuffer,
    signal: AbortSignal,
    onProgress?: (share: number) => void,
  ): Promise<{ id: string; json: string }> {
    const { port1, port2: progress } = new MessageChannel();
    port1.on('message', (share: number) => onProgress?.(share));
    const task = { name, body, threads: this.threads, progress };
    const outcome = await this.pool
      .run(task, { signal, transferList: [body, progress] as never })
      .finally(() => port1.close());
    const json = resultOf(outcome) as string;
    return { id: this.keep({ name, json, ranAt: new Date().toISOString() }), json };
  }

  find(id: string): Kept | undefined {
    return this.kept.get(id);
  }

  async convert(conversion: Conversion, signal: AbortSignal): Promise<Uint8Array<ArrayBuffer>> {
    return resultOf(await this.pool.run(conversion, { name: 'convert', signal })) as Uint8Array<ArrayBuffer>;
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }

  private keep(result: Kept): string {
    let characters = [result, ...this.kept.values()].reduce((total, { json }) => total + json.length, 0);
    for (const [id, { json }] of this.kept) {
      if (this.kept.size < KEPT.results && characters <= KEPT.characters) break;
      this.kept.delete(id);
      characters -= json.length;
    }
    const id = randomUUID();
    this.kept.set(id, result);
    return id;
  }
}
