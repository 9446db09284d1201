import { expect, test } from 'vitest';
import { sample } from '../../src/jobs/sample.ts';

test.each(['dutch', 'us'])('a %s sample is seeded, labelled synthetic, and the start of a longer one', (kind) => {
  const loans = [...sample({ kind, loans: 20 })];
  expect([...sample({ kind, loans: 30 })].slice(0, 20)).toEqual(loans);
  expect([...sample({ kind, loans: 20, seed: 2 })]).not.toEqual(loans);
  expect(loans.at(-1).id).toBe('synthetic-20');
});
