/** A command that runs a job and shows its result. */
import { once } from 'node:events';
import { extname } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { Command, type Option } from 'commander';
import { Intake } from '../io/intake.ts';
import { checkTarget, type Content, ROW_FORMATS, rowsAs, writeWhole } from '../io/output/write-file.ts';
import type { Job, Recorded } from '../jobs/job.ts';
import { rowsOf, subtitleOf, type View } from '../views/view.ts';
import { interrupted } from './interrupt.ts';
import { OUTPUT } from './options.ts';
import { progressBar } from './progress.ts';
import { printable, viewText } from './terminal.ts';

export type Flags = Record<string, unknown>;

export interface JobCommand<Request, Result extends Recorded> {
  readonly name: string;
  readonly summary: string;
  /** The request's key for each argument, with what it is. */
  readonly args: Readonly<Record<string, string>>;
  readonly optionalArgs?: boolean;
  readonly options: readonly Option[];
  readonly job: Job<Request, Result>;
  readonly view: (result: Result) => View;
  /** What to add to the request so that `--out` has its rows; they are then written, not printed. */
  readonly forRows?: (flags: Flags) => { request: Flags; omit: keyof Result } | undefined;
  /** Another kind of file that `--out` can be. */
  readonly document?: {
    endings: readonly string[];
    text: (result: Result, flags: Flags, target: string) => Promise<string> | string;
  };
}

export async function print(content: Content): Promise<void> {
  for (const part of content) {
    if (!process.stdout.write(part)) await once(process.stdout, 'drain');
    await setImmediate(undefined, { signal: interrupted });
  }
}

/** As `JSON.stringify` lays it out, but a list item at a time, since no string can hold a few million loans. */
export function* jsonText(result: object): Generator<string> {
  const text = (value: unknown, indent: string): string =>
    JSON.stringify(value, null, 2).replaceAll('\n', `\n${indent}`);
  let part = '{';
  for (const [i, [key, value]] of Object.entries(result)
    .filter(([, each]) => each !== undefined)
    .entries()) {
    part += `${i > 0 ? ',' : ''}\n  ${JSON.stringify(key)}: `;
    if (!Array.isArray(value) || value.length === 0) part += text(value, '  ');
    else {
      for (const [j, item] of value.entries()) {
        part += `${j > 0 ? ',' : '['}\n    ${text(item, '    ')}`;
        if (part.length > 65_536) yield part;
        if (part.length > 65_536) part = '';
      }
      part += '\n  ]';
    }
  }
  yield `${part}\n}\n`;
}

async function perform<Request, Result extends Recorded>(
  definition: JobCommand<Request, Result>,
  { json, out, ...flags }: Flags,
): Promise<void> {
  const { job, view, document } = definition;
  const target = typeof out === 'string' ? out : undefined;
  const endings = [...(document?.endings ?? []), ...ROW_FORMATS];
  if (target)
    checkTarget(
      target,
      endings,
      Object.values(flags)
        .flat()
        .filter((value) => typeof value === 'string'),
    );

  const extra = target ? definition.forRows?.(flags) : undefined;
  const intake = new Intake();
  const bar = progressBar(process.stderr);
  const result = await job
    .run(
      { ...flags, ...extra?.request } as Request,
      { signal: interrupted, onProgress: bar.show, onNotice: (text) => process.stderr.write(`note: ${text}\n`) },
      intake,
    )
    .finally(bar.clear);
  for (const warning of result.warnings) process.stderr.write(`warning: ${printable(warning)}\n`);

  if (target) {
    checkTarget(target, endings, intake.paths);
    const isDocument = document?.endings.includes(extname(target).toLowerCase());
    await writeWhole(
      target,
      document && isDocument
        ? [await document.text(result, flags, target)]
        : await rowsAs(extname(target), rowsOf(view(result), result)),
    );
  }
  const printed = extra ? { ...result, [extra.omit]: undefined } : result;
  await print(json ? jsonText(printed) : [viewText(view(printed), subtitleOf(result))]);
}

export function jobCommand<Request, Result extends Recorded>(definition: JobCommand<Request, Result>): Command {
  const command = new Command(definition.name).description(definition.summary);
  const keys = Object.keys(definition.args);
  for (const key of keys) command.argument(definition.optionalArgs ? `[${key}]` : `<${key}>`, definition.args[key]);
  for (const each of [...definition.options, ...OUTPUT]) command.addOption(each);
  return command.action(() =>
    perform(definition, { ...command.opts(), ...Object.fromEntries(command.args.map((arg, i) => [keys[i], arg])) }),
  );
}
