// Compiles each file of a folder of programs, and leaves its bytecode beside it for src/launch/programs.ts.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';

export async function writeBytecode(folder) {
  const { bytecodeFileOf, scriptOf, sealed } = await import('../dist/launch/programs.js');
  const { tuneV8 } = await import('../dist/launch/tuning.js');
  // V8 takes bytecode only under the flags that it was made with, which are to be the command line's.
  tuneV8();
  for (const file of readdirSync(folder).map((name) => resolve(folder, name))) {
    const source = readFileSync(file);
    // V8 would leave each function until its first call.
    setFlagsFromString('--no-lazy');
    const script = scriptOf(file, source);
    setFlagsFromString('--lazy');
    writeFileSync(bytecodeFileOf(file), sealed(source, script.createCachedData()));
  }
}
