import { readText } from '../io/document.ts';
import { Intake } from '../io/intake.ts';
import { builtInNames, builtInPath, exampleNames, type Shelf } from '../io/library.ts';
import { models } from './models.ts';

export interface BundledFile {
  readonly name: string;
  readonly text: string;
}

/** What a request can name, without sending it. */
export interface Bundled {
  readonly markets: readonly BundledFile[];
  readonly models: readonly BundledFile[];
  readonly scenarios: readonly BundledFile[];
  readonly examples: readonly string[];
}

function filesOn(shelf: Shelf): Promise<BundledFile[]> {
  const fileOf = async (name: string): Promise<BundledFile> => ({
    name,
    text: await readText(builtInPath(shelf, name) ?? name, shelf, new Intake()),
  });
  return Promise.all(builtInNames(shelf).map(fileOf));
}

export async function bundledFiles(): Promise<Bundled> {
  return {
    markets: await filesOn('curves'),
    models: (await models()).map(({ name, text }) => ({ name, text })),
    scenarios: await filesOn('scenarios'),
    examples: exampleNames(),
  };
}
