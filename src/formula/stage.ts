import { EVERY_AXIS, type Input, input, type Node } from './graph.ts';
import { isInner } from './optimise.ts';
import { mapSweeps, type Sweep } from './sweep.ts';
import { rewrite, share } from './traverse.ts';

/**
 * Splits a sweep that runs many times on one loan. The first part stores what the runs have in common: all that needs
 * neither a state nor one of the `changing` inputs. The second is the sweep itself, reading those stores.
 */
export function stage(sweep: Sweep, changing: readonly Input[]): [Sweep, Sweep] {
  const names = new Set([...changing, ...sweep.carried.map(({ state }) => state)].map(({ name }) => name));
  const moving = new Set<Node>();
  const stored = new Map<Node, Input>();
  const read = (node: Node): Node => {
    if (moving.has(node) || !isInner(node) || node.op === 'input') return node;
    const target = stored.get(node) ?? input(`staged.${stored.size}`, EVERY_AXIS, node.range);
    stored.set(node, target);
    return target;
  };
  const cut = (node: Node): Node => {
    if (!(node.op === 'input' ? names.has(node.name) : node.args.some((arg) => moving.has(arg)))) return node;
    const made = { ...node, args: node.args.map(read) };
    moving.add(made);
    return made;
  };
  const [repeated] = mapSweeps([sweep], (roots) => rewrite(share(roots), cut).map(read));
  return [{ carried: [], sums: [], writes: [...stored].map(([value, target]) => ({ target, value })) }, repeated];
}
