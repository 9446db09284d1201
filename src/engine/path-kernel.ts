import { type RecentCache, recentCache } from '../base/cache.ts';
import { lastingFingerprint } from '../compute/fingerprint.ts';
import type { Input } from '../formula/graph.ts';
import type { Hoisted } from '../formula/hoist.ts';
import { Kernel } from '../formula/kernel/kernel.ts';
import { type Extent, rootsOf } from '../formula/sweep.ts';
import { inputsOf } from '../formula/traverse.ts';
import { productOf } from '../products/catalogue.ts';
import type { CohortTerms, Contracts, Schedule } from '../products/product.ts';
import { isMarketInput, isPathInput, marketValues, type PathInput, type PathKey, pathRow } from '../rates/inputs.ts';
import type { Paths } from '../rates/paths.ts';
import type { Plan } from './plan.ts';
import { pathsOf, rateModelOf, rateStructureOf, type Simulation } from './simulation.ts';

/** Copies `width` paths, from `first` on. */
function copyTile(tile: Float64Array, key: PathKey, paths: Paths, first: number, width: number): void {
  for (let row = 0; row * width < tile.length; row++)
    tile.set(pathRow(key, paths, row).subarray(first, first + width), row * width);
}

/** Sweeps that read rates, compiled so that what all contracts share is computed once for a market and a tile of paths. */
export class PathKernel extends Kernel {
  private readonly inputs: readonly Input[];
  private readonly sharedSweep: number;
  private loaded?: { simulation: Simulation; schedule: Schedule; first: number; paths: Paths; extent: Extent };

  constructor({ sweeps, shared }: Hoisted, extent: Extent) {
    const all = [...sweeps, { carried: [], sums: [], writes: shared }];
    super(all, extent);
    this.inputs = inputsOf(all.flatMap(rootsOf));
    this.sharedSweep = sweeps.length;
  }

  get pathInputs(): PathInput[] {
    return this.inputs.filter(isPathInput);
  }

  /** Makes the tile that starts at path `first` the one that sweeps run on. */
  load(simulation: Simulation, schedule: Schedule, first: number): Paths {
    const { extent } = this;
    if (this.loaded?.extent !== extent) this.loaded = undefined;
    const loaded =
      this.loaded?.simulation === simulation && this.loaded.schedule === schedule ? this.loaded : undefined;
    if (loaded?.first === first) return loaded.paths;
    if (!loaded) {
      const valuesOf = marketValues(simulation.market, rateModelOf(simulation), schedule.timeline);
      this.fill(schedule.inputs);
      this.fill(this.inputs.filter(isMarketInput).map(({ name, market }) => [name, valuesOf(market)]));
    }
    const paths = loaded?.paths ?? pathsOf(simulation, schedule.timeline);
    // A shift of the curve runs on the same paths.
    const isCopied = this.loaded?.paths === paths && this.loaded.first === first;
    for (const { name, path } of isCopied ? [] : this.pathInputs)
      copyTile(this.field(name), path, paths, first, extent.groups * extent.groupSize);
    this.runByMonth(this.sharedSweep, extent.months);
    this.loaded = { simulation, schedule, first, paths, extent };
    return paths;
  }

  /** A function that makes one of the contracts the one that sweeps run on. */
  contractLoader({ inputs, ownInputs }: Contracts): (contract: number) => void {
    const loadRow = this.loader(inputs);
    return (contract) => {
      loadRow(contract);
      if (ownInputs) this.fill(ownInputs[contract]);
    };
  }
}

/** All that a cohort's graph depends on. */
export function graphKeyOf(plan: Plan, { product, shape }: CohortTerms): string {
  const model = lastingFingerprint(plan.model);
  return JSON.stringify([product, shape, model, plan.adjustment, plan.compounding, rateStructureOf(plan)]);
}

/**
 * Along the forward curve kernels are small. On paths, only the cohorts of one position keep theirs side by side. One
 * that holds all the paths keeps two, as a bond's figures take faster prepayment too.
 */
const KERNELS_KEPT = { static: 8, cohorts: 4, allPaths: 2 };

type KernelCache<Compiled> = (
  plan: Plan,
  cohort: CohortTerms,
  wanted: { readonly purpose: string; readonly extent: Extent },
  compile: () => Compiled,
) => Compiled;

/**
 * A function that compiles a cohort for some purpose, unless it has lately done so for as many paths or more. Scenarios
 * then follow one another on the same kernel, as the market's numbers are no part of it.
 */
export function kernelCache<Compiled extends { readonly kernel: PathKernel }>(): KernelCache<Compiled> {
  const caches = new Map<string, RecentCache<{ compiled?: Compiled }>>();
  return (plan, cohort, { purpose, extent }, compile) => {
    const { sampling, cohorts } = plan;
    const shelf = sampling === 'static' ? sampling : cohort.product;
    const cache = caches.get(shelf) ?? recentCache();
    caches.set(shelf, cache);
    const each = productOf(cohort).needsAllPaths ? KERNELS_KEPT.allPaths : 1;
    const kept = sampling === 'static' ? KERNELS_KEPT.static : Math.min(each * cohorts.length, KERNELS_KEPT.cohorts);
    const place = cache(JSON.stringify([purpose, graphKeyOf(plan, cohort), extent.months]), kept, () => ({}));
    // One that is too small goes before the next is made.
    if (!place.compiled?.kernel.reshape(extent)) place.compiled = undefined;
    return (place.compiled ??= compile());
  };
}
