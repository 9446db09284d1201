/** V8's settings for a short run. They hold for the whole process, so they are for the command line, and never the library. */
import { createRequire } from 'node:module';
import { setFlagsFromString } from 'node:v8';

/** The version in Node 20, on which they were measured. */
const TUNED_V8 = '11.';

const FLAGS = [
  // The passes over a graph are hot for a moment only, and inlining all but their smallest functions costs more than it saves.
  '--max-inlined-bytecode-size=60',
  // The young generation reaches its usual size at once, in place of doubling over several collections.
  '--semi-space-growth-factor=16',
];

/** Once a flag has changed, V8 refuses the bytecode that Node has of its own modules. Every run needs these. */
const LOADED_FIRST = ['child_process', 'fs/promises', 'stream/consumers', 'timers/promises', 'worker_threads', 'zlib'];

export function tuneV8(): void {
  if (!process.versions.v8.startsWith(TUNED_V8)) return;
  const load = createRequire(import.meta.url);
  for (const name of LOADED_FIRST) load(`node:${name}`);
  for (const flag of FLAGS) setFlagsFromString(flag);
}
