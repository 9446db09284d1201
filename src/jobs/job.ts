/** What every job shares: a request checked once, a record of its inputs, and the same envelope round its result. */
import { availableParallelism } from 'node:os';
import type * as z from 'zod';
import { VERSION } from '../base/package.ts';
import { Executor, type Watching } from '../compute/executor.ts';
import type { Runner } from '../compute/task.ts';
import { threadRunner } from '../compute/thread-runner.ts';
import type { BackendChoice } from '../formula/kernel/backend.ts';
import { chooseBackend, currentBackend } from '../formula/kernel/choice.ts';
import { type InputRecord, Intake } from '../io/intake.ts';
import { validate } from '../io/validate.ts';
import type { Charts } from './charts.ts';
import { flagOf } from './flags.ts';
import { GivenOptions, misplacedOptions } from './unused-options.ts';
import { wideSpreadWarnings } from './wide-spreads.ts';

export interface JobOptions extends Watching {
  /** Called with advice that cannot wait for the result, such as that the run will be long. */
  readonly onNotice?: (message: string) => void;
}

export type Settings = Readonly<
  Record<string, string | number | boolean | undefined | Readonly<Record<string, string | number>>>
>;

/** What every result records. */
export interface Recorded {
  readonly version: string;
  readonly settings: Settings;
  readonly inputs: readonly InputRecord[];
  readonly warnings: readonly string[];
  /** If the request asks for `charts`. */
  readonly charts?: Charts;
}

export interface Context {
  readonly intake: Intake;
  readonly executor: Executor;
  readonly notify: (message: string) => void;
  /** Warns that the run does not use these keys of the request, if the caller gave them. A default does not count. */
  readonly unused: (options: readonly string[], because: string) => void;
  /** Adds series to the result. They are computed only if the request asks for `charts`. */
  readonly illustrate: (draw: () => Charts | Promise<Charts>) => Promise<void>;
}

interface Keyed {
  readonly shape: z.ZodRawShape;
}

export interface Job<Request, Result extends Recorded> {
  readonly schema: z.ZodType<unknown, Request> & Keyed;
  readonly run: (request: Request, options?: JobOptions, intake?: Intake) => Promise<Result>;
}

/** Where a request's work runs. None of it changes a result. */
interface Placement {
  readonly threads?: number;
  readonly cluster?: string | true;
  readonly backend?: BackendChoice;
}

/** Redis's packages are loaded only for a cluster. */
async function runnerFor({ threads = availableParallelism(), cluster }: Placement): Promise<Runner | undefined> {
  if (cluster !== undefined) return (await import('../compute/cluster/runner.ts')).clusterRunner(cluster);
  return threads > 1 ? threadRunner(threads) : undefined;
}

/** `Request` is the type that callers see, which must allow all that the schema does. */
export function defineJob<Request, Checked extends object, Result>(
  schema: z.ZodType<Checked, NoInfer<Request>> & Keyed,
  work: (request: Checked, context: Context) => Promise<Result & { settings: Settings }>,
): Job<Request, Result & Recorded> {
  const run = async (request: Request, options: JobOptions = {}, intake = new Intake()): Promise<Result & Recorded> => {
    options.signal?.throwIfAborted();
    const checked = validate(schema, request, flagOf);
    const given = new GivenOptions(request as object);
    intake.warn(...given.warnings(checked as Record<string, unknown>), ...misplacedOptions(options, schema.shape));
    intake.warn(...wideSpreadWarnings(checked));
    const unused: Context['unused'] = (keys, because) => intake.warn(...given.unused(keys, because));
    const { backend }: Placement = checked;
    chooseBackend(backend);
    const ranOn = 'backend' in schema.shape ? currentBackend().name : undefined;
    const executor = new Executor(await runnerFor(checked), options, backend);
    let charts: Charts | undefined;
    const illustrate: Context['illustrate'] = async (draw) => {
      if ('charts' in checked && checked.charts) charts = { ...charts, ...(await draw()) };
    };
    const notify = (message: string): void => options.onNotice?.(message);
    let isFinished = false;
    try {
      const result = await work(checked, { intake, executor, notify, unused, illustrate });
      isFinished = true;
      options.signal?.throwIfAborted();
      options.onProgress?.(1);
      const settings = Object.fromEntries(
        Object.entries({ ...result.settings, backend: ranOn }).filter(([, value]) => value !== undefined),
      );
      return {
        ...result,
        ...(charts && { charts }),
        version: VERSION,
        settings,
        inputs: intake.inputs,
        warnings: intake.warnings,
      };
    } finally {
      await executor.close(isFinished);
    }
  };
  return { schema, run };
}
