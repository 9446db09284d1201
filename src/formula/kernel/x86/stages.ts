/**
 * Splits a long body into short ones, each to run over many paths or months before the next starts. A path's arithmetic is one
 * long chain, and a processor looks only some hundred instructions ahead. In a short loop that reaches over many rounds,
 * whose chains then overlap.
 */
import { known } from '../../traverse.ts';
import type { Place, Vector } from '../vectors.ts';
import { aliveAt, type BodyStep, isStore, lastUsesIn } from './steps.ts';

/** A stage has about so many operations. */
const STAGE_LENGTH = { least: 20, most: 40 };

/** Where each stage ends: within its allowed length, at the point that the fewest vectors cross. */
function stageEnds(steps: readonly BodyStep[], lastUses: ReadonlyMap<Vector, number>): number[] {
  const crossing = aliveAt(steps, lastUses);
  const ends: number[] = [];
  for (let start = 0; steps.length - start > STAGE_LENGTH.most; start = ends[ends.length - 1]) {
    const candidates = crossing.subarray(start + STAGE_LENGTH.least, start + STAGE_LENGTH.most + 1);
    ends.push(start + STAGE_LENGTH.least + candidates.lastIndexOf(Math.min(...candidates)));
  }
  return [...ends, steps.length];
}

/** The steps of each stage. They pass vectors on in rows, and `rowAt` gives the place of each. */
export function stagesOf(steps: readonly BodyStep[], rowAt: (row: number) => Place): BodyStep[][] {
  const lastUses = lastUsesIn(steps);
  /** For each row, the last step that reads what it holds. */
  const rows: number[] = [];
  const passed = new Map<Vector, Vector>();
  const ends = stageEnds(steps, lastUses);
  return ends.map((end, stage) => {
    const start = ends[stage - 1] ?? 0;
    const own = new Map<Vector, Vector>();
    const read = (vector: Vector): Vector => own.get(vector) ?? passed.get(vector) ?? vector;
    return steps.slice(start, end).flatMap((step): BodyStep[] => {
      if (isStore(step)) return [{ ...step, value: read(step.value) }];
      const value = { ...step, args: step.args.map(read) };
      own.set(step, value);
      if (known(lastUses, step) < end) return [value];
      const free = rows.findIndex((lastRead) => lastRead < start);
      const row = free < 0 ? rows.length : free;
      rows[row] = known(lastUses, step);
      const place = rowAt(row);
      passed.set(step, { op: 'load', args: [], place });
      return [value, { place, value }];
    });
  });
}
