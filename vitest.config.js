import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 60_000,
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          isolate: false,
          include: ['test/**/*.test.js'],
          exclude: ['test/system'],
          setupFiles: 'test/support/seed.js',
        },
      },
      {
        extends: true,
        test: { name: 'system', include: ['test/system/**/*.test.js'], fileParallelism: false, testTimeout: 240_000 },
      },
    ],
  },
});
