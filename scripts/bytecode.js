// Compiles each file of a folder of programs, and leaves its bytecode beside it for src/launch/programs.ts.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';

export async function writeBytecode(folder) {
  const { bytecodeFileOf, scriptOf, sealed } = await import('../dist/launch.js');
  for (const file of readdirSync(folder).map((name) => resolve(folder, name))) {
    const source = readFileSync(file);
    // V8 would leave each function until its first call. Bytecode records the flags, so they are put back before it is taken.
    setFlagsFromString('--no-lazy');
    const script = scriptOf(file, source);
    setFlagsFromString('--lazy');
    writeFileSync(bytecodeFileOf(file), sealed(source, script.createCachedData()));
  }
}
