// Builds the package into dist/. The argument "programs" builds only the command line and the threads, and "bench" the
// benchmarks into bench/build/.
import { writeFileSync } from 'node:fs';
import { build } from 'tsdown';
import { writeApiSchemas } from './api-schemas.js';
import { writeBytecode } from './bytecode.js';

// mathjs is a development dependency so that only its parser is bundled: the whole library takes a second to load.
// Preact, Plot and linkedom are bundled too, so that an installation has only the parts that pages use.
const common = {
  config: false,
  platform: 'node',
  target: 'node20',
  fixedExtension: false,
  logLevel: 'error',
  dts: false,
  // Node takes most of a second to load these from their hundreds of files.
  deps: {
    onlyBundle: false,
    alwaysBundle: [/^(zod|yaml|date-fns|@date-fns\/utc|commander|papaparse|seedrandom|watr|ml-matrix)($|\/)/],
  },
};

/** Importing one of Node's own modules loads all that it might offer, which requiring it does not. */
const COMMAND = `#!/usr/bin/env node
import { createRequire } from 'node:module';

createRequire(import.meta.url)('./cli.cjs');
`;

/** The command line and the threads, as CommonJS with its bytecode, and the small files that launch them. */
async function buildPrograms() {
  await build({
    ...common,
    entry: { cli: 'src/cli/main.ts', worker: 'src/worker.ts', 'job-thread': 'src/server/job-thread.ts' },
    outDir: 'dist/programs',
    format: 'cjs',
    // Node cannot require the Parquet packages, which come only as ES modules.
    deps: { ...common.deps, alwaysBundle: [...common.deps.alwaysBundle, /^hyparquet/] },
    outputOptions: { dynamicImportInCjs: false, comments: { jsdoc: false } },
  });
  await build({ ...common, entry: ['src/launch/programs.ts', 'src/launch/tuning.ts'], outDir: 'dist/launch' });
  await writeBytecode('dist/programs');
  for (const [name, format] of Object.entries({ cli: 'cjs', worker: 'cjs', 'job-thread': 'esm' }))
    await build({ ...common, entry: `src/launch/${name}.ts`, format, clean: false });
  writeFileSync('dist/cli.js', COMMAND, { mode: 0o755 });
}

async function buildPackage() {
  await build({ ...common, entry: 'src/index.ts' });
  await buildPrograms();
  await build({
    ...common,
    entry: 'src/index.ts',
    deps: { onlyBundle: false },
    clean: false,
    dts: { emitDtsOnly: true },
  });
  writeApiSchemas('dist/index.d.ts', 'dist/api-schemas.json');
  await build({
    ...common,
    platform: 'browser',
    target: 'es2023',
    entry: { workbench: 'src/web/workbench/main.tsx' },
    minify: true,
    clean: false,
  });
}

if (process.argv[2] === 'bench') await build({ ...common, entry: 'bench/main.js', outDir: 'bench/build' });
else if (process.argv[2] === 'programs') await buildPrograms();
else await buildPackage();
