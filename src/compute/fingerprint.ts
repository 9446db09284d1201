import { createHash } from 'node:crypto';

/** Such a list is quicker to hash as bytes than as text. */
const isLongListOfNumbers = (value: unknown): value is number[] =>
  Array.isArray(value) && value.length > 16 && value.every((each) => typeof each === 'number' && !Number.isNaN(each));

/** A hash of plain data that is the same in every process. */
export function fingerprint(data: unknown): string {
  const hash = createHash('sha256');
  const text = JSON.stringify(data, (_, given: unknown) => {
    const value = isLongListOfNumbers(given) ? new Float64Array(given) : given;
    if (ArrayBuffer.isView(value)) {
      hash.update(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
      return `${value.constructor.name} ${value.byteLength}`;
    }
    return value instanceof Map
      ? [...value]
      : typeof value === 'number' && !Number.isFinite(value)
        ? String(value)
        : value;
  });
  return hash.update(text).digest('hex');
}

const known = new WeakMap<object, string>();

/** For a part that never changes, such as a model, and that many passes share. */
export function lastingFingerprint(part: object): string {
  const found = known.get(part) ?? fingerprint(part);
  known.set(part, found);
  return found;
}

const hasParts = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

/** Of a plan, whose parts never change and are mostly those of the plan before. */
export function planFingerprint(plan: unknown): string {
  const ofPart = (part: unknown): unknown => (hasParts(part) ? lastingFingerprint(part) : part);
  return fingerprint(hasParts(plan) ? Object.entries(plan).map(([key, part]) => [key, ofPart(part)]) : plan);
}
