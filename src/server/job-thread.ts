/** The entry of the threads that run the server's jobs. */
import { type Outcome, refusalOf } from '../compute/outcome.ts';
import { Intake } from '../io/intake.ts';
import { type Content, rowsAs } from '../io/output/write-file.ts';
import { type JobName, type Results, runJob, takesOption } from '../jobs/catalogue.ts';
import { rowsToWrite } from '../views/workbook.ts';
import type { Conversion, Run } from './protocol.ts';
import { requestOf } from './request-body.ts';

const refusing = (action: () => Promise<unknown>): Promise<Outcome> =>
  action().then((result) => ({ result }), refusalOf);

export function run({ name, body, threads, progress }: Run): Promise<Outcome> {
  let reported = 0;
  const onProgress = (share: number): void => {
    if (share >= reported + 0.01) progress.postMessage((reported = share));
  };
  return refusing(async () => {
    const intake = new Intake(true);
    const given = requestOf(body, intake);
    // Any other fit would warn that the threads are not used, which the caller never asked for.
    const usesThreads = name === 'fit' ? given.method === 'prices' : await takesOption(name, 'threads');
    const request = { ...given, ...(usesThreads && { threads }) };
    return JSON.stringify(await runJob(name, request, { onProgress }, intake));
  }).finally(() => progress.close());
}

export function convert({ name, json, format, ...cover }: Conversion): Promise<Outcome> {
  // JSON has written every NaN as null.
  const result = JSON.parse(json, (_, value: unknown) => value ?? NaN) as Results[JobName];
  return refusing(async () => {
    const content: Content =
      format === 'html'
        ? [(await import('../web/report.tsx')).reportHtml(name, result, cover)]
        : await rowsAs(`.${format}`, rowsToWrite(name, result, cover));
    return Buffer.concat(Array.from(content, (part) => Buffer.from(part)));
  });
}
