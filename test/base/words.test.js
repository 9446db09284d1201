import { expect, test } from 'vitest';
import { plainName, withCommas } from '../../src/base/words.ts';

test('numbers take their commas as in the American locale', () => {
  for (const number of [0, 999, 1000, -100, -123_456, 2 ** 32, 1234.5, 1e21])
    expect(withCommas(number)).toBe(number.toLocaleString('en-US'));
});

test('a plain name keeps only letters and digits, in any alphabet', () => {
  expect(['Original_Balance (2)', 'Løbetid, år', 'Срок 1'].map(plainName)).toEqual([
    'originalbalance2',
    'loebetidaar',
    'срок1',
  ]);
});
