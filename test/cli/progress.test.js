// The clock is a fake, so each time left is plain arithmetic.
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { progressBar } from '../../src/cli/progress.ts';

beforeEach(() => vi.useFakeTimers({ toFake: ['performance'] }));
afterEach(() => vi.useRealTimers());

/** What is written when the work reaches each share after so many more milliseconds, and then ends. */
function written(isTTY, ...steps) {
  const texts = [];
  const bar = progressBar({ isTTY, write: (text) => texts.push(text) });
  for (const [milliseconds, share] of steps) {
    vi.advanceTimersByTime(milliseconds);
    bar.show(share);
  }
  bar.clear();
  return texts;
}

test('the time left follows the pace since the first block, and the bar is wiped at the end', () => {
  // After a minute of reading files: a quarter in 10 s, so 20 s for the other half.
  const [first, second, last] = written(true, [60_000, 0.25], [10_000, 0.5]);
  expect(first).toContain('25%');
  expect(first).not.toContain('left');
  expect(second).toContain(`${'█'.repeat(15)}${'░'.repeat(15)} 50%, 20 s left`);
  expect(last).toBe('\r\x1b[K');
});

test('a long wait is in minutes', () => {
  expect(written(true, [1000, 0], [60_000, 0.25])[1]).toContain('25%, 3 min left');
});

test('nothing is written to a pipe, or for a short run', () => {
  expect(written(false, [1000, 0.25], [10_000, 0.5])).toEqual([]);
  expect(written(true, [100, 0.5], [100, 1])).toEqual([]);
});
