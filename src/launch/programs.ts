/**
 * Loads the programs in dist/programs: the command line, and what its threads run. They are CommonJS, which V8 can take
 * as the bytecode that the build leaves beside each file. Where that is missing or does not fit, it reads the source.
 */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';

const DIGEST_BYTES = 20;

export const bytecodeFileOf = (file: string): string => `${file}.bytecode`;

/** V8 checks its own version and flags, but of the source only the length, and of the bytecode nothing. */
function digestOf(source: Buffer, bytecode: Buffer): Buffer {
  return createHash('sha1').update(`${process.version} ${process.arch}`).update(source).update(bytecode).digest();
}

/** What a bytecode file holds. */
export const sealed = (source: Buffer, bytecode: Buffer): Buffer =>
  Buffer.concat([digestOf(source, bytecode), bytecode]);

function bytecodeOf(file: string, source: Buffer): Buffer | undefined {
  try {
    const kept = readFileSync(bytecodeFileOf(file));
    const bytecode = kept.subarray(DIGEST_BYTES);
    return digestOf(source, bytecode).equals(kept.subarray(0, DIGEST_BYTES)) ? bytecode : undefined;
  } catch {
    return undefined;
  }
}

export function scriptOf(file: string, source: Buffer): Script {
  return new Script(`(function (exports, require, module, __filename) {${source.toString()}\n})`, {
    filename: file,
    cachedData: bytecodeOf(file, source),
  });
}

interface Module {
  readonly exports: object;
}

type Wrapped = (exports: object, require: (name: string) => unknown, module: Module, file: string) => void;

const loaded = new Map<string, Module>();

/** Runs a file once, and gives its exports. The files beside it that it requires are loaded in the same way. */
export function load(file: string): object {
  let module = loaded.get(file);
  if (!module) {
    loaded.set(file, (module = { exports: {} }));
    const require = (name: string): unknown =>
      name.startsWith('./') ? load(join(dirname(file), name)) : createRequire(file)(name);
    (scriptOf(file, readFileSync(file)).runInThisContext() as Wrapped)(module.exports, require, module, file);
  }
  return module.exports;
}

export function launch(program: string): object {
  return load(join(dirname(fileURLToPath(import.meta.url)), 'programs', `${program}.cjs`));
}
