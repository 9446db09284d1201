/** Market, model and scenario files: YAML or JSON, or the same as a program's own object. */
import { type Document as Yaml, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from 'yaml';
import type * as z from 'zod';
import { at, InputError, inputError, messageOf } from '../base/errors.ts';
import { LIMITS } from '../base/limits.ts';
import { limited } from './bytes.ts';
import { decode, wholeText } from './decode.ts';
import { beside, type Intake, isSource, nameOf, type Source } from './intake.ts';
import { type Path, validate } from './validate.ts';

export interface Document<T> {
  readonly data: T;
  readonly source?: Source;
  /** `file:line key.key`. */
  readonly placeOf: (...path: Path) => string;
  /** Runs `action`, and names this place in any input error. */
  readonly at: <R>(path: Path, action: () => R) => R;
}

/** Where the last key of the path that is present stands. */
function offsetOf(yaml: Yaml, path: Path): number {
  let [node, offset]: [unknown, number] = [yaml.contents, 0];
  for (const key of path) {
    const pair = isMap(node)
      ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === String(key))
      : undefined;
    node = isSeq(node) ? node.items[Number(key)] : pair?.value;
    const marker = pair?.key ?? node;
    if (isNode(marker) && marker.range) offset = marker.range[0];
  }
  return offset;
}

const CURES: Partial<Record<string, string>> = {
  TAB_AS_INDENT: 'indent with spaces',
  BLOCK_AS_IMPLICIT_KEY: 'check the indentation, and put quotes round a formula that holds " : "',
};

function parseYaml(text: string, name: string): { data: unknown; lineOf: (path: Path) => number } {
  const lineCounter = new LineCounter();
  const refuse = (offset: number, problem: string): never => {
    throw inputError(`${name}:${lineCounter.linePos(offset).line}`, problem);
  };
  try {
    const yaml = parseDocument(text, { lineCounter, prettyErrors: false, logLevel: 'silent', uniqueKeys: false });
    for (const { code, message, pos } of yaml.errors)
      refuse(pos[0], `${message}; ${CURES[code] ?? 'check the indentation, brackets and quotes'}`);
    visit(yaml, {
      Map: (_, { items }) => {
        const seen = new Set<string>();
        for (const { key } of items) {
          if (!isScalar(key)) continue;
          if (seen.has(String(key.value)))
            refuse(key.range?.[0] ?? 0, `found ${String(key.value)} twice; keep one of them`);
          seen.add(String(key.value));
        }
      },
    });
    return {
      data: yaml.toJS({ maxAliasCount: LIMITS.yamlAliases }),
      lineOf: (path) => lineCounter.linePos(offsetOf(yaml, path)).line,
    };
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw inputError(
      name,
      `the file cannot be read (${messageOf(error)}); use at most ${LIMITS.yamlAliases} aliases and little nesting`,
    );
  }
}

export async function readText(
  source: Source,
  role: string,
  intake: Intake,
  name = nameOf(source),
  limit: number = LIMITS.documentBytes,
): Promise<string> {
  return wholeText((await decode(limited(intake.chunks(role, source, name), name, limit), name)).text);
}

export async function readDocument<T>(
  given: Source | object,
  schema: z.ZodType<T>,
  { role, shownAs }: { role: string; shownAs?: string },
  intake: Intake,
): Promise<Document<T>> {
  const source = isSource(given) ? given : undefined;
  const name = shownAs ?? (source === undefined ? role : nameOf(source));
  const parsed = source === undefined ? undefined : parseYaml(await readText(source, role, intake, name), name);
  const placeOf = (...path: Path): string =>
    `${name}${parsed ? `:${parsed.lineOf(path)}` : ''} ${path.map(String).join('.')}`.trim();
  const data = validate(schema, parsed ? parsed.data : given, (path) => placeOf(...path));
  if (!parsed) intake.note(role, name, data);
  return { data, source, placeOf, at: (path, action) => at(placeOf(...path), action) };
}

/** The path of a file that a document names under `key`. If it may not be read, the error names that line. */
export function fileNamedIn(document: Document<unknown>, key: string, file: string, intake: Intake): string {
  const path = beside(document.source, file);
  document.at([key], () => intake.checkAllowed(path));
  return path;
}
