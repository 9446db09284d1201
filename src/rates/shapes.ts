/**
 * Gives paths their main shapes, in the kernel. With z a path's standard normals by month, e the orthonormal shapes and
 * d the draws that its coordinates along them are to be,
 *
 *     z ← z + Σ (dᵢ − eᵢ · z) eᵢ
 *
 * Independent standard normals stay so.
 */
import { recentCache } from '../base/cache.ts';
import { add, type Input, input, LOAN, MONTH, mul, PATH, sub } from '../formula/graph.ts';
import { Kernel } from '../formula/kernel/kernel.ts';
import { indices } from '../numerics/vectors.ts';

const NORMALS = input('normals', MONTH | PATH);
const shapeOf = (i: number): Input => input(`shape:${i}`, MONTH);
const changeOf = (i: number): Input => input(`change:${i}`, LOAN | PATH);

const SWEEP = { project: 0, impose: 1 };

function kernelFor(shapes: number, months: number, paths: number): Kernel {
  const projected = indices(shapes).map((i) => ({
    target: changeOf(i),
    value: sub(changeOf(i), mul(shapeOf(i), NORMALS)),
  }));
  const shaped = add(NORMALS, ...indices(shapes).map((i) => mul(shapeOf(i), changeOf(i))));
  const sweeps = [projected, [{ target: NORMALS, value: shaped }]].map((writes) => ({ carried: [], sums: [], writes }));
  return new Kernel(sweeps, { months, groups: 1, groupSize: paths });
}

const kernels = recentCache<Kernel>();

/** In place. `normals` has a row of an even number of paths for each month, and `draws` one for each shape. */
export function imposeShapes(
  normals: readonly Float64Array[],
  shapes: readonly Float64Array[],
  draws: readonly Float64Array[],
): void {
  const months = normals.length;
  const paths = normals[0].length;
  const kernel = kernels([shapes.length, months, paths].join(), 1, () => kernelFor(shapes.length, months, paths));
  const rows = kernel.field(NORMALS.name);
  normals.forEach((row, k) => rows.set(row, k * paths));
  shapes.forEach((shape, i) => {
    kernel.field(shapeOf(i).name).set(shape);
    kernel.field(changeOf(i).name).set(draws[i]);
  });
  kernel.run(SWEEP.project, 0, months);
  kernel.run(SWEEP.impose, 0, months);
  normals.forEach((row, k) => row.set(rows.subarray(k * paths, (k + 1) * paths)));
}
