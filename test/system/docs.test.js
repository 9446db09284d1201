// Runs what the manual shows, as a reader would: each page from its top, in a folder with the bundled files.
import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { bundled } from '../../src/base/package.ts';
import { folderWith } from '../support/cli.js';
import { blocksOf, PAGES } from '../support/docs.js';

const COMMAND_MILLISECONDS = 120_000;

/** `serve` and `worker` run until they are stopped, and have system tests of their own. */
const commandsOf = (page) =>
  blocksOf(page, 'sh')
    .flatMap((block) => block.replaceAll('\\\n', '').split('\n'))
    .map((line) => line.trim())
    .filter((line) => /^pathwise (?!(serve|worker)\b)/.test(line));

const WITH_COMMANDS = PAGES.filter((page) => commandsOf(page).length > 0);
const EXAMPLES = blocksOf('docs/library.md', 'js');

function readersFolder() {
  const folder = folderWith();
  for (const name of ['curves', 'examples', 'models', 'scenarios', 'schemas']) {
    cpSync(bundled(name), join(folder, name), { recursive: true });
  }
  return folder;
}

function expectSuccess(what, command, args, options) {
  const run = spawnSync(command, args, {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    timeout: COMMAND_MILLISECONDS,
    ...options,
  });
  expect.soft(run.status, `${what}\n${run.error ?? run.stderr}`).toBe(0);
  return run.stdout;
}

test('the manual has commands and library examples to run', () => {
  expect(WITH_COMMANDS).toEqual(expect.arrayContaining(['docs/commands.md', 'docs/bonds.md', 'docs/hedging.md']));
  expect(EXAMPLES.length).toBeGreaterThan(0);
});

test.each(WITH_COMMANDS)('every command of %s exits with 0', { timeout: 5 * COMMAND_MILLISECONDS }, (page) => {
  const bin = folderWith({ pathwise: `#!/bin/sh\nexec "${process.execPath}" "${bundled('dist', 'cli.js')}" "$@"\n` });
  chmodSync(join(bin, 'pathwise'), 0o755);
  const options = { cwd: readersFolder(), env: { ...process.env, PATH: `${bin}${delimiter}${process.env.PATH}` } };
  // Without pipefail, the last command of a pipe would hide a failure.
  for (const line of commandsOf(page)) expectSuccess(line, 'bash', ['-o', 'pipefail', '-c', line], options);
});

test.each(EXAMPLES.map((code, i) => [i + 1, code]))('example %i of docs/library.md runs and prints', (_, code) => {
  const cwd = readersFolder();
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(bundled(), join(cwd, 'node_modules', 'pathwise'), 'junction');
  writeFileSync(join(cwd, 'example.mjs'), code);
  expect(expectSuccess(code, process.execPath, ['example.mjs'], { cwd })).not.toBe('');
});
