/** A loop's body as a list of steps. */
import { inOrder, known } from '../../traverse.ts';
import type { Body, Place, Store, Vector } from '../vectors.ts';

/** A vector to compute, or a store to make. */
export type BodyStep = Vector | Store;

export const isStore = (step: BodyStep): step is Store => 'value' in step;
export const inputsTo = (step: BodyStep): readonly Vector[] => (isStore(step) ? [step.value] : step.args);

const isSamePlace = (a: Place, b: Place): boolean => a.address === b.address && a.along === b.along && a.row === b.row;

export function lastUsesIn(steps: readonly BodyStep[]): Map<Vector, number> {
  const lastUses = new Map<Vector, number>();
  steps.forEach((step, at) => inputsTo(step).forEach((input) => lastUses.set(input, at)));
  return lastUses;
}

/** A load is a step only where its place is overwritten before its last use. Any other, like a splat, is read where it is needed. */
function withEarlyLoads(steps: readonly BodyStep[]): BodyStep[] {
  const stores = steps.flatMap((step, at) => (isStore(step) ? { place: step.place, at } : []));
  const ordered = [...steps];
  for (const [load, lastUse] of lastUsesIn(steps)) {
    const store = load.op === 'load' ? stores.find(({ place }) => isSamePlace(place, load.place)) : undefined;
    if (!store || store.at >= lastUse) continue;
    const before = ordered.findIndex((step) => step === steps[store.at] || inputsTo(step).includes(load));
    ordered.splice(before, 0, load);
  }
  return ordered;
}

/** Every store as early as it can be, which frees registers, unless they are to be `reordered`. */
export function stepsIn(body: Body, reordered = (steps: BodyStep[]) => steps): BodyStep[] {
  const seen = new Map<Vector, true>();
  const steps: BodyStep[] = [];
  for (const store of body) {
    for (const vector of inOrder([store.value], seen)) {
      seen.set(vector, true);
      if (vector.op !== 'load' && vector.op !== 'splat') steps.push(vector);
    }
    steps.push(store);
  }
  return withEarlyLoads(reordered(steps));
}

/** Before each step, and after the last: how many computed vectors are still to be used. */
export function aliveAt(
  steps: readonly BodyStep[],
  lastUses: ReadonlyMap<Vector, number> = lastUsesIn(steps),
): Int32Array {
  const changes = new Int32Array(steps.length + 1);
  steps.forEach((step, at) => {
    if (isStore(step)) return;
    changes[at + 1]++;
    changes[known(lastUses, step) + 1]--;
  });
  let alive = 0;
  return changes.map((change) => (alive += change));
}
