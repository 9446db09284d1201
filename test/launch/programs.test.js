import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bundled, VERSION } from '../../src/base/package.ts';
import { bytecodeFileOf, load, scriptOf, sealed } from '../../src/launch/programs.ts';
import { folderWith } from '../support/cli.js';

/** A program whose answer is 1, with its bytecode. */
function program() {
  const file = join(folderWith({ 'one.cjs': 'exports.answer = 1;' }), 'one.cjs');
  const source = readFileSync(file);
  writeFileSync(bytecodeFileOf(file), sealed(source, scriptOf(file, source).createCachedData()));
  return file;
}

/** Whether V8 refused the bytecode; undefined if it was given none. */
const rejection = (file) => scriptOf(file, readFileSync(file)).cachedDataRejected;

test('bytecode is used where it fits', () => expect(rejection(program())).toBe(false));

test('the command line takes the bytecode of the build, and runs without it under other flags', () => {
  const spy = `const vm = require('node:vm');
    vm.Script = class extends vm.Script {
      runInThisContext() { console.error(this.cachedDataRejected); return super.runInThisContext(); }
    };`;
  const preload = join(folderWith({ 'spy.cjs': spy }), 'spy.cjs');
  const run = (...flags) => {
    const words = [...flags, '--require', preload, bundled('dist', 'cli.js'), '--version'];
    const { stdout, stderr } = spawnSync(process.execPath, words, { encoding: 'utf8' });
    return [stdout.trim(), ...new Set(stderr.trim().split('\n'))];
  };
  expect(run()).toEqual([VERSION, 'false']);
  expect(run('--no-opt')).toEqual([VERSION, 'true']);
});

test('an edit that keeps the length of the source is run, and not the old bytecode', () => {
  const file = program();
  writeFileSync(file, 'exports.answer = 2;');
  expect(load(file)).toEqual({ answer: 2 });
});

test.each([
  ['empty', () => ''],
  ['cut short', (bytes) => bytes.subarray(0, -8)],
  ['damaged', (bytes) => bytes.map((byte, i) => (i === bytes.length - 20 ? ~byte : byte))],
])('bytecode that is %s is passed over', (_, spoil) => {
  const file = program();
  writeFileSync(bytecodeFileOf(file), spoil(readFileSync(bytecodeFileOf(file))));
  expect(rejection(file)).toBeUndefined();
  expect(load(file)).toEqual({ answer: 1 });
});

test('files with no bytecode run once each, and may require one another and Node', () => {
  const folder = folderWith({
    'a.cjs': "exports.runs = []; require('./b.cjs'); require('./b.cjs');",
    'b.cjs': "require('./a.cjs').runs.push(require('node:path').basename(__filename));",
  });
  expect(load(join(folder, 'a.cjs'))).toEqual({ runs: ['b.cjs'] });
});
