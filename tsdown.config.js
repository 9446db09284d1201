import { defineConfig } from 'tsdown';

// mathjs is a development dependency so that only its parser is bundled: the whole library takes a second to load.
export default defineConfig({
  entry: { index: 'src/index.ts', cli: 'src/cli/main.ts', worker: 'src/worker.ts' },
  platform: 'node',
  target: 'node20',
  fixedExtension: false,
  dts: true,
  deps: { onlyBundle: false },
  logLevel: 'warn',
});
