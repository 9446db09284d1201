/** Rows from objects: a program's own, or those of a JSON file. */
import { inputError, messageOf } from '../../base/errors.ts';
import { LIMITS } from '../../base/limits.ts';
import { cellText } from './cells.ts';
import type { Row } from './table.ts';

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** The keys make a header, which counts as line 0 so that the first object is line 1. */
export function* recordRows(records: readonly unknown[], name: string): Generator<Row[]> {
  const keys = new Set<string>();
  for (const [i, record] of records.entries()) {
    if (!isRecord(record)) throw inputError(`${name}:${i + 1}`, 'expected an object with a key for each column');
    for (const key of Object.keys(record)) keys.add(key);
    if (keys.size > LIMITS.columns)
      throw inputError(name, `found more than ${LIMITS.columns} columns; keep those that are needed`);
  }
  const headers = [...keys];
  yield [{ line: 0, cells: headers }];
  const cellsOf = (record: Record<string, unknown>): string[] =>
    headers.map((key) => (Object.hasOwn(record, key) ? cellText(record[key]) : ''));
  for (let first = 0; first < records.length; first += 4096) {
    const batch = records.slice(first, first + 4096).filter(isRecord);
    yield batch.map((record, i) => ({ line: first + i + 1, cells: cellsOf(record) }));
  }
}

export const looksLikeJson = (start: string): boolean => /^\s*(\[\s*[{\]]|\{\s*")/.test(start);

/** A list of objects, an object with one such list, or one object a line. */
export function parseJsonRecords(text: string, name: string): unknown[] {
  const lines = text.split('\n').flatMap((line) => line.trim() || []);
  const isOneALine = lines.length > 1 && lines.every((line) => line.startsWith('{') && line.endsWith('}'));
  let parsed: unknown;
  try {
    parsed = JSON.parse(isOneALine ? `[${lines.join(',')}]` : text);
  } catch (error) {
    throw inputError(name, `the JSON cannot be read (${messageOf(error)}); expected a list of objects, one a row`);
  }
  if (!isRecord(parsed)) return parsed as unknown[];
  const lists = Object.values(parsed).filter((value): value is unknown[] => Array.isArray(value) && isRecord(value[0]));
  if (lists.length > 1) throw inputError(name, 'found several lists, expected one list of objects, one a row');
  return lists[0] ?? [parsed];
}
