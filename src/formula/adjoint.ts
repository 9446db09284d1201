/** The sweeps that differentiate a sweep: one forwards that records its states, and one backwards that uses them. */
import { gradient } from './derivative.ts';
import { constant, EVERY_AXIS, type Input, input, MONTH, type Node, PATH } from './graph.ts';
import type { Hoisted } from './hoist.ts';
import { ANYTHING } from './range.ts';
import { mapSweeps, type Sweep } from './sweep.ts';
import { rewrite, share } from './traverse.ts';

/** Where the derivative by a row of path values is kept. */
export const adjointOf = ({ name }: Input): Input => input(`adjoint:${name}`, MONTH | PATH);

const isRows = (node: Node): node is Input => node.op === 'input' && node.varies === (MONTH | PATH);
const isPickOfRows = (node: Node): boolean => node.op === 'pick' && node.args.slice(1).every(isRows);

/** Derivatives by rows of path values are added to their adjoint rows; those by the other inputs are the sweep's sums. */
function collect(derivatives: ReadonlyMap<Node, Node>, summed: readonly Input[]): Pick<Sweep, 'sums' | 'writes'> {
  const byName = new Map(
    [...derivatives].flatMap(([leaf, value]) => (leaf.op === 'input' ? [[leaf.name, value] as const] : [])),
  );
  const target = (leaf: Node): Node =>
    isRows(leaf)
      ? adjointOf(leaf)
      : { ...leaf, range: ANYTHING, args: leaf.args.map((arg) => (isRows(arg) ? adjointOf(arg) : arg)) };
  return {
    sums: summed.map(({ name }) => byName.get(name) ?? constant(0)),
    writes: [...derivatives].flatMap(([leaf, value]) =>
      isRows(leaf) || isPickOfRows(leaf) ? { target: target(leaf), value, adds: true } : [],
    ),
  };
}

const among =
  (inputs: readonly Input[]) =>
  (node: Node): boolean =>
    node.op === 'input' && inputs.some(({ name }) => name === node.name);

/** For a hoisted sweep, the derivative of its first sum, added up over months and paths. */
export function adjointSweeps(sweep: Sweep, summed: readonly Input[]): { forwards: Sweep; backwards: Sweep } {
  const recorded = new Map(
    sweep.carried.map(({ state }) => [state.name, input(`recorded:${state.name}`, EVERY_AXIS, state.range)]),
  );
  const recordOf = (node: Node): Node => (node.op === 'input' && recorded.get(node.name)) || node;
  const [replay] = mapSweeps([sweep], (roots) => share(rewrite(roots, recordOf)));
  const later = sweep.carried.map(({ state }) => input(`adjoint:${state.name}`, EVERY_AXIS));

  const seeds = [
    { output: replay.sums[0], adjoint: constant(1) },
    ...replay.carried.map(({ next }, i) => ({ output: next, adjoint: later[i] })),
  ];
  const isNamed = among([...summed, ...recorded.values()]);
  const derivatives = gradient(seeds, (node) => isNamed(node) || isRows(node) || isPickOfRows(node));
  const earlier = collect(derivatives, [...recorded.values()]).sums;
  return {
    forwards: {
      carried: sweep.carried,
      sums: [],
      writes: sweep.carried.map(({ state }) => ({ target: recordOf(state), value: state })),
    },
    backwards: {
      ...collect(derivatives, summed),
      carried: later.map((state, i) => ({ state, start: constant(0), next: earlier[i] })),
      backwards: true,
    },
  };
}

/** Carries the adjoints of the shared rows on to the inputs that they were computed from. */
export function sharedAdjoint(shared: Hoisted['shared'], summed: readonly Input[]): Sweep {
  const values = share(shared.map(({ value }) => value));
  const seeds = shared.map(({ target }, i) => ({ output: values[i], adjoint: adjointOf(target) }));
  const isNamed = among(summed);
  return {
    carried: [],
    ...collect(
      gradient(seeds, (node) => isNamed(node) || isRows(node)),
      summed,
    ),
  };
}
