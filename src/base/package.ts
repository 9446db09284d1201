import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const require = createRequire(import.meta.url);
const manifest = require.resolve('pathwise/package.json');

export const VERSION = (require(manifest) as { version: string }).version;

/** The path of a file that ships with the package, wherever that is installed. */
export function bundled(...parts: string[]): string {
  return join(dirname(manifest), ...parts);
}
