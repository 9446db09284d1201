import { createRequire } from 'node:module';
import { setFlagsFromString } from 'node:v8';

/** The version in Node 20, on which this was measured. */
const TUNED_V8 = '11.';

/** Once a flag has changed, V8 refuses the bytecode that Node has of its own modules. Every run needs these. */
const LOADED_FIRST = ['child_process', 'fs/promises', 'stream/consumers', 'timers/promises', 'worker_threads', 'zlib'];

/**
 * Most of our functions are hot for a moment only, while a graph is built or compiled, and V8 spends more on optimising
 * them than that saves. It spends far less if it inlines only the smallest. This holds for the whole process, so it is
 * for the command line, and never for the library.
 */
export function tuneV8(): void {
  if (!process.versions.v8.startsWith(TUNED_V8)) return;
  for (const name of LOADED_FIRST) createRequire(import.meta.url)(`node:${name}`);
  setFlagsFromString('--max-inlined-bytecode-size=60');
}
