import { input, MONTH, type Node, PATH } from '../graph.ts';
import { inputsOf, rewrite } from '../traverse.ts';
import { Kernel } from './kernel.ts';

/** Formulas compiled to run on many independent rows at once. */
export interface RowKernel {
  /** By name, a value for each row. */
  readonly inputs: ReadonlyMap<string, Float64Array>;
  readonly outputs: readonly Float64Array[];
  readonly run: () => void;
}

export function rowKernel(formulas: readonly Node[], rows: number): RowKernel {
  const values = rewrite(formulas, (node) => (node.op === 'input' ? input(node.name, MONTH | PATH, node.range) : node));
  const writes = values.map((value, i) => ({ target: input(`output:${i}`, MONTH | PATH), value }));
  const kernel = new Kernel([{ carried: [], sums: [], writes }], {
    months: 1,
    groups: 1,
    groupSize: rows + (rows % 2),
  });
  const field = (name: string): Float64Array => kernel.field(name).subarray(0, rows);
  return {
    inputs: new Map(inputsOf(values).map(({ name }) => [name, field(name)])),
    outputs: writes.map(({ target }) => field(target.name)),
    run: () => kernel.run(0, 0, 1),
  };
}
