import { createHash } from 'node:crypto';

/** A hash of plain data that is the same in every process. */
export function fingerprint(data: unknown): string {
  const hash = createHash('sha256');
  const text = JSON.stringify(data, (_, value: unknown) => {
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
