// Installs and builds whatever is missing or out of date, so that every npm script works on a fresh clone.
import { execSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const run = (command) => execSync(command, { stdio: ['ignore', process.stderr, process.stderr] });

if (changed('node_modules/.package-lock.json') < changed('package-lock.json')) {
  run('npm ci --include=dev --ignore-scripts');
}
const sources = readdirSync('src', { recursive: true }).map((file) => join('src', file));
if (
  [...sources, 'scripts/build.js', 'scripts/api-schemas.js', 'scripts/bytecode.js', 'package-lock.json'].some(
    (file) => changed(file) > changed('dist/workbench.js'),
  )
) {
  run('npm run --silent build');
}
