import type { Input } from '../formula/graph.ts';
import type { Hoisted } from '../formula/hoist.ts';
import { Kernel } from '../formula/kernel/kernel.ts';
import { type Extent, rootsOf } from '../formula/sweep.ts';
import { inputsOf } from '../formula/traverse.ts';
import { isMarketInput, isPathInput, marketValues, pathValues } from '../rates/inputs.ts';
import { type PartOfTimeline, pathsOf, rateModelOf, type World } from './world.ts';

/** Copies `width` paths, from `first` on, out of rows that are `count` long. */
function copyTile(tile: Float64Array, rows: Float64Array, count: number, first: number, width: number): void {
  for (let row = 0; row * width < tile.length && row * count < rows.length; row++) {
    tile.set(rows.subarray(row * count + first, row * count + first + width), row * width);
  }
}

/** Sweeps that read rates, compiled so that what all loans share is computed once for a world and a tile of paths. */
export class PathKernel {
  readonly kernel: Kernel;
  readonly inputs: readonly Input[];
  private readonly sharedSweep: number;
  private loaded?: { world: World; timeline: PartOfTimeline; first: number };

  constructor(
    { sweeps, shared }: Hoisted,
    private readonly extent: Extent,
  ) {
    const all = [...sweeps, { carried: [], sums: [], writes: shared }];
    this.kernel = new Kernel(all, extent);
    this.inputs = inputsOf(all.flatMap(rootsOf));
    this.sharedSweep = sweeps.length;
  }

  /** Sets an input that is the same on every path, if anything reads it. */
  set({ name }: Input, values: readonly number[]): void {
    if (this.kernel.has(name)) this.kernel.field(name).set(values.slice(0, this.extent.months));
  }

  /** Makes the tile that starts at path `first` the one that sweeps run on. */
  load(world: World, timeline: PartOfTimeline, first: number): void {
    const { loaded, kernel, extent } = this;
    const sameWorld = loaded?.world === world && loaded.timeline === timeline;
    if (sameWorld && loaded.first === first) return;
    if (!sameWorld) {
      const valuesOf = marketValues(world.market, rateModelOf(world), timeline);
      for (const input of this.inputs.filter(isMarketInput)) this.set(input, valuesOf(input));
    }
    const paths = pathsOf(world, timeline);
    for (const input of this.inputs.filter(isPathInput)) {
      copyTile(
        kernel.field(input.name),
        pathValues(input, paths),
        paths.count,
        first,
        extent.groups * extent.groupSize,
      );
    }
    kernel.runByMonth(this.sharedSweep, Math.min(extent.months, timeline.paid.length));
    this.loaded = { world, timeline, first };
  }
}
