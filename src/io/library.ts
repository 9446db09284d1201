import { readdirSync } from 'node:fs';
import { basename, extname, sep } from 'node:path';
import { bundled } from '../base/package.ts';
import type { Intake } from './intake.ts';

export type Shelf = 'models' | 'curves' | 'scenarios';

/** The names of the files that ship in one of the package's folders. */
export function builtInNames(shelf: Shelf): string[] {
  const files = readdirSync(bundled(shelf)).filter((file) => extname(file) === '.yaml');
  return files.map((file) => basename(file, '.yaml')).sort();
}

/** The bundled examples, as paths from the package's root. */
export function exampleNames(): string[] {
  const files = readdirSync(bundled('examples'), { recursive: true, encoding: 'utf8' }).filter(extname);
  return files.map((file) => `examples/${file.replaceAll(sep, '/')}`).sort();
}

export function builtInPath(shelf: Shelf, name: unknown): string | undefined {
  return typeof name === 'string' && builtInNames(shelf).includes(name) ? bundled(shelf, `${name}.yaml`) : undefined;
}

/** Whether a word that is not a built-in name was meant as one, and not as a path. */
export function isUnknownName(given: unknown, intake: Intake): given is string {
  return typeof given === 'string' && given !== '-' && !/[\\/]|\.[a-z]+$/i.test(given) && !intake.finds(given);
}
