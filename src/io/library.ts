import { existsSync, readdirSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { bundled } from '../base/package.ts';

export type Shelf = 'models' | 'curves' | 'scenarios';

/** The names of the files that ship in one of the package's folders. */
export function builtInNames(shelf: Shelf): string[] {
  const files = readdirSync(bundled(shelf)).filter((file) => extname(file) === '.yaml');
  return files.map((file) => basename(file, '.yaml')).sort();
}

export function builtInPath(shelf: Shelf, name: unknown): string | undefined {
  return typeof name === 'string' && builtInNames(shelf).includes(name) ? bundled(shelf, `${name}.yaml`) : undefined;
}

/** Whether a word that is not a built-in name was meant as one, and not as a path. */
export function isUnknownName(given: unknown): given is string {
  return typeof given === 'string' && given !== '-' && !/[\\/]|\.[a-z]+$/i.test(given) && !existsSync(given);
}
