/** Market, model, scenario and portfolio files: YAML or JSON, or the same as a program's own object. */
import type * as z from 'zod';
import { recentCache } from '../base/cache.ts';
import { at, inputError } from '../base/errors.ts';
import { LIMITS } from '../base/limits.ts';
import { limited } from './bytes.ts';
import { decode, wholeText } from './decode.ts';
import { beside, type Intake, isSource, nameOf, type Source } from './intake.ts';
import { type Path, validate } from './validate.ts';
import { type ParsedYaml, parseYaml } from './yaml.ts';

export interface Document<T> {
  readonly data: T;
  readonly source?: Source;
  /** `file:line key.key`. */
  readonly placeOf: (...path: Path) => string;
  /** Runs `action`, and names this place in any input error. */
  readonly at: <R>(path: Path, action: () => R) => R;
  /** Adds a warning about this place to the job's. */
  readonly warn: (path: Path, doubt: string) => void;
}

/** No format has keys further down, and a program's own object may refer to itself. */
const DEEPEST_KEY = 6;

/** The schemas' library drops this key with no word, as a plain object cannot hold it. */
function refuseProto(data: unknown, placeOf: (...path: Path) => string, path: Path = []): void {
  if (typeof data !== 'object' || data === null || ArrayBuffer.isView(data) || path.length > DEEPEST_KEY) return;
  if (Object.hasOwn(data, '__proto__'))
    throw inputError(placeOf(...path, '__proto__'), '__proto__ cannot be a name; choose another');
  for (const [key, part] of Object.entries(data))
    if (typeof part === 'object') refuseProto(part, placeOf, [...path, key]);
}

export async function readText(
  source: Source,
  role: string,
  intake: Intake,
  name = nameOf(source),
  limit: number = LIMITS.documentBytes,
): Promise<string> {
  return wholeText((await decode(limited(intake.chunks(role, source, name), name, limit), name)).text, name);
}

/** A server reads the same market and model for every quote. */
const lately = recentCache<ParsedYaml>();
const CHARACTERS_KEPT = 2 ** 15;

function parsedOnce(text: string, name: string): ParsedYaml {
  if (text.length > CHARACTERS_KEPT) return parseYaml(text, name);
  const key = JSON.stringify([name, text]);
  const parsed = lately(key, CHARACTERS_KEPT, () => parseYaml(text, name), key.length);
  return { ...parsed, data: structuredClone(parsed.data) };
}

interface DocumentOptions<T> {
  readonly role: string;
  readonly shownAs?: string;
  /** What is hashed of a program's own object, if not all of it. */
  readonly recorded?: (data: T) => unknown;
}

export async function readDocument<T>(
  given: Source | object,
  schema: z.ZodType<T>,
  { role, shownAs, recorded }: DocumentOptions<T>,
  intake: Intake,
): Promise<Document<T>> {
  const source = isSource(given) ? given : undefined;
  const name = shownAs ?? (source === undefined ? role : nameOf(source));
  const parsed = source === undefined ? undefined : parsedOnce(await readText(source, role, intake, name), name);
  const placeOf = (...path: Path): string =>
    `${name}${parsed ? `:${parsed.lineOf(path)}` : ''} ${path.map(String).join('.')}`.trim();
  intake.warn(...(parsed?.warnings ?? []));
  refuseProto(parsed ? parsed.data : given, placeOf);
  const data = validate(schema, parsed ? parsed.data : given, (path) => placeOf(...path));
  if (!parsed) intake.note(role, name, recorded?.(data) ?? data);
  return {
    data,
    source,
    placeOf,
    at: (path, action) => at(placeOf(...path), action),
    warn: (path, doubt) => intake.warn(`${placeOf(...path)}: ${doubt}.`),
  };
}

/** The path of a file that a document names under `key`. If it may not be read, the error names that line. */
export function fileNamedIn(document: Document<unknown>, key: string, file: string, intake: Intake): string {
  const path = beside(document.source, file);
  document.at([key], () => intake.checkAllowed(path));
  return path;
}
