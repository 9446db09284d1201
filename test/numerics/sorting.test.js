// The language's own sort is stable, and gives the expected orders.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { byGroup, sortByKey } from '../../src/numerics/sorting.ts';

const withTies = fc.array(fc.integer({ min: 0, max: 9 }), { maxLength: 70, size: 'max' });

test('positions by group are those of a stable sort, and each group ends after its last', () => {
  fc.assert(
    fc.property(withTies, (groups) => {
      const { order, ends } = byGroup(Int32Array.from(groups), 10);
      expect([...order]).toEqual([...groups.keys()].sort((a, b) => groups[a] - groups[b]));
      for (let group = 0; group < 10; group++) expect(ends[group]).toBe(groups.filter((own) => own <= group).length);
    }),
  );
});

test('a sort by key keeps ties in the order that they had', () => {
  fc.assert(
    fc.property(withTies, (numbers) => {
      const keys = Float64Array.from(numbers, (number) => 1 - number / 4);
      const before = [...keys.keys()].reverse();
      const positions = Int32Array.from(before);
      sortByKey(positions, keys, new Int32Array(80));
      expect([...positions]).toEqual(before.sort((a, b) => keys[a] - keys[b]));
    }),
  );
});
