/** What stays in registers for the whole of a stage's loop: running totals first, and then the numbers that it only reads. */
import { indices } from '../../../numerics/vectors.ts';
import { PARTIALS, type Place, type Store, type Vector } from '../vectors.ts';
import { type Lanes, registersFor } from './assembler.ts';
import { aliveAt, type BodyStep, inputsTo, isStore } from './steps.ts';

export interface Residents {
  /** The registers that hold each sum's running totals. */
  readonly totals: ReadonlyMap<Store, readonly number[]>;
  readonly splats: ReadonlyMap<Vector & { readonly place: Place }, number>;
  /** The first so many are for everything else. */
  readonly registersLeft: number;
}

/** Beside the vectors that are alive, an instruction may need this many for what it reads from memory. */
const FOR_OPERANDS = 4;

export function residentsOf(
  steps: readonly BodyStep[],
  { lanes, copies }: { readonly lanes: Lanes; readonly copies: number },
  isInLoop: boolean,
): Residents {
  const totals = new Map<Store, number[]>();
  const splats = new Map<Vector & { readonly place: Place }, number>();
  let registersLeft = registersFor(lanes);
  if (!isInLoop) return { totals, splats, registersLeft };

  const needed = copies * Math.max(...aliveAt(steps)) + FOR_OPERANDS;
  const forTotal = PARTIALS / lanes;
  for (const step of steps) {
    if (isStore(step) && step.place.along === 'partial' && registersLeft - forTotal >= needed)
      totals.set(
        step,
        indices(forTotal).map(() => --registersLeft),
      );
  }
  for (const input of steps.flatMap(inputsTo)) {
    if (input.op === 'splat' && !splats.has(input) && registersLeft > needed) splats.set(input, --registersLeft);
  }
  return { totals, splats, registersLeft };
}
