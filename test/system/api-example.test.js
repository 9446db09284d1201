import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { inspect, value } from '../../src/index.ts';
import { serve } from '../server/support.js';
import { file, folderWith } from '../support/cli.js';
import { blocksOf } from '../support/docs.js';

const [EXAMPLE] = blocksOf('docs/api.md', 'python');
const TOKEN = 'a-token-for-this-test';

/** Runs the example against a server of our own. */
async function runExample(code, token, sent = token) {
  const { child, url } = await serve(['--threads', '1', '--max-body', '1'], token);
  onTestFinished(() => child.stop());
  expect(code).toContain('http://127.0.0.1:8410');
  const cwd = folderWith({ 'example.py': code.replace('http://127.0.0.1:8410', url) });
  const options = { cwd, env: { PATHWISE_TOKEN: sent }, encoding: 'utf8', timeout: 50_000 };
  return { cwd, ...spawnSync('/usr/bin/python3', ['example.py'], options) };
}

test.each([
  ['without', ''],
  ['with', TOKEN],
])(
  "the Python example of docs/api.md prints the library's figures and saves a workbook, %s a token",
  async (_, token) => {
    const { cwd, status, stdout, stderr } = await runExample(EXAMPLE, token);
    expect([status, stderr]).toEqual([0, '']);
    const tape = file('tape.csv', EXAMPLE.split('"""')[1]);
    const { book } = await value({
      tape,
      market: 'usd-2024-06-10',
      model: 'lacour-little',
      spread: '50bp',
      paths: 64,
      threads: 1,
    });
    expect(stdout).toBe(`price ${book.price.toFixed(4)}, duration ${book.duration.toFixed(2)}\n`);
    expect((await inspect({ tape: join(cwd, 'value.xlsx') })).file.rows).toBe(2);
  },
);

// Python sends the whole request before it reads the answer.
test.each([
  ['too large', TOKEN, /^the request is over 1 MB/],
  ['sent with a wrong token', 'wrong', /^this server needs its token/],
])('the example shows why an upload that is %s is refused', async (_, sent, message) => {
  const { status, stderr } = await runExample(EXAMPLE.replace('"text": tape', '"text": tape * 300_000'), TOKEN, sent);
  expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
});
