import { constant, type Input, type Node, PATH } from './graph.ts';
import { inputsOf } from './traverse.ts';

/** A value that each path carries from one month to the next. */
export interface Carried {
  readonly state: Input;
  /** Varies with the loan at most. */
  readonly start: Node;
  readonly next: Node;
}

export interface Write {
  /** An input that varies with the path, or a `pick` of such. */
  readonly target: Node;
  readonly value: Node;
  /** Adds to what is there instead of replacing it. */
  readonly adds?: boolean;
}

/** One pass over the months, for one loan on many paths. */
export interface Sweep {
  readonly carried: readonly Carried[];
  /** Each is summed over the paths, for every month and group of paths. */
  readonly sums: readonly Node[];
  readonly writes: readonly Write[];
  readonly backwards?: boolean;
  /** Whether it takes all the paths as one group, so that a sum has one number for each month. */
  readonly isUngrouped?: boolean;
}

/** A sweep that carries nothing, and takes all the paths as one group. */
export function overAllPaths({ sums = [], writes = [] }: Partial<Pick<Sweep, 'sums' | 'writes'>>): Sweep {
  return { carried: [], sums, writes, isUngrouped: true };
}

/** The paths come in equal groups, each of an even size. */
export interface Extent {
  readonly months: number;
  readonly groups: number;
  readonly groupSize: number;
}

/** The sweeps with `change` applied to all their nodes at once, so that what they share stays shared. */
export function mapSweeps(sweeps: readonly Sweep[], change: (roots: Node[]) => Node[]): Sweep[] {
  const changed = change(sweeps.flatMap(rootsOf));
  let at = 0;
  const take = (): Node => changed[at++];
  return sweeps.map((sweep) => ({
    ...sweep,
    carried: sweep.carried.map(({ state }) => ({ state, start: take(), next: take() })),
    sums: sweep.sums.map(take),
    writes: sweep.writes.map(({ adds }) => ({ adds, target: take(), value: take() })),
  }));
}

export function rootsOf({ carried, sums, writes }: Sweep): Node[] {
  return [
    ...carried.flatMap(({ start, next }) => [start, next]),
    ...sums,
    ...writes.flatMap(({ target, value }) => [target, value]),
  ];
}

/** A sum's factor that is the same on every path is applied once, after adding up. */
export function factorSum(node: Node): { term: Node; factor: Node } {
  const fixed = node.op === 'mul' ? node.args.findIndex((arg) => !(arg.varies & PATH)) : -1;
  return fixed < 0 ? { term: node, factor: constant(1) } : { term: node.args[1 - fixed], factor: node.args[fixed] };
}

/** The carried states that some nodes need, directly or through each other, in their own order. */
export function carriedFor(carried: readonly Carried[], outputs: readonly Node[]): Carried[] {
  const needed = new Set(inputsOf(outputs).map(({ name }) => name));
  // A set's loop also visits what is added on the way.
  for (const name of needed) {
    const next = carried.find(({ state }) => state.name === name)?.next;
    if (next) inputsOf([next]).forEach((each) => needed.add(each.name));
  }
  return carried.filter(({ state }) => needed.has(state.name));
}

/** The sweep that gives these sums and writes, with no state that they do not need. */
export function sweepFor(carried: readonly Carried[], sums: readonly Node[], writes: readonly Write[] = []): Sweep {
  return { carried: carriedFor(carried, [...sums, ...writes.map(({ value }) => value)]), sums, writes };
}
