import { assume, type Input, type Node, operate, pick, table } from './graph.ts';

/** Every node that the roots need, each once and after its arguments. Those that are `known` are left out. */
export function inOrder<T extends { readonly args: readonly T[] } = Node>(
  roots: readonly T[],
  known?: ReadonlyMap<T, unknown>,
): T[] {
  const ordered: T[] = [];
  const seen = new Set<T>();
  // The way down from the roots: each node on it, and how many of its arguments have had their turn.
  const way: T[] = [];
  const turns = [0];
  while (turns.length > 0) {
    const depth = way.length;
    const args = depth === 0 ? roots : way[depth - 1].args;
    if (turns[depth] < args.length) {
      const arg = args[turns[depth]++];
      if (seen.has(arg) || known?.has(arg)) continue;
      seen.add(arg);
      way.push(arg);
      turns.push(0);
    } else {
      turns.pop();
      const finished = way.pop();
      if (finished) ordered.push(finished);
    }
  }
  return ordered;
}

export function inputsOf(roots: readonly Node[]): Input[] {
  const inputs = inOrder(roots).filter((node) => node.op === 'input');
  return [...new Map(inputs.map((node) => [node.name, node])).values()];
}

/** What a pass over the graph has already worked out for a node. */
export function known<T, Key extends { readonly op: string } = Node>(results: ReadonlyMap<Key, T>, node: Key): T {
  const result = results.get(node);
  if (result === undefined) throw new Error(`a ${node.op} node was used before it was visited`);
  return result;
}

function hasArgs(node: Node, args: readonly Node[]): boolean {
  for (let i = 0; i < args.length; i++) if (args[i] !== node.args[i]) return false;
  return true;
}

/** The same operation on other arguments. */
export function withArgs(node: Node, args: readonly Node[]): Node {
  if (node.op === 'input' || node.op === 'constant' || hasArgs(node, args)) return node;
  if (node.op === 'assume') return assume(args[0], node.range.low, node.range.high);
  if (node.op === 'pick') return pick(args[0], args.slice(1));
  if (node.op === 'table') return table(args[0], node.entries);
  return operate(node.op, ...args);
}

/** Rebuilds the graph from the leaves up. `change` gets each node on its new arguments, and the node as it was. */
export function rewrite(roots: readonly Node[], change: (node: Node, original: Node) => Node): Node[] {
  const rewritten = new Map<Node, Node>();
  const newFor = (node: Node): Node => known(rewritten, node);
  for (const node of inOrder(roots)) rewritten.set(node, change(withArgs(node, node.args.map(newFor)), node));
  return roots.map(newFor);
}

function labelOf(node: Node): string {
  if (node.op === 'input') return node.name;
  if (node.op === 'constant') return String(node.value);
  if (node.op === 'assume') return `${node.range.low} ${node.range.high}`;
  return node.op === 'table' ? node.entries.join() : '';
}

/** A function that returns one and the same node for equal ones, given that their arguments have been through it. */
export function interner(): (node: Node) => Node {
  const byKey = new Map<string, Node>();
  const ids = new Map<Node, number>();
  const idOf = (node: Node): number => known(ids, node);
  const keyOf = (node: Node, args: readonly Node[]): string => {
    if (node.op !== 'add' && node.op !== 'mul') return `${node.op} ${labelOf(node)} ${args.map(idOf).join()}`;
    const first = idOf(args[0]);
    const second = idOf(args[1]);
    return `${node.op} ${Math.min(first, second)} ${Math.max(first, second)}`;
  };
  return function intern(node: Node): Node {
    if (ids.has(node)) return node;
    const args = node.args.map(intern);
    const key = keyOf(node, args);
    const found = byKey.get(key);
    if (found) return found;
    // A node that stays as it is spares all above it from being built again.
    const kept = hasArgs(node, args) ? node : { ...node, args };
    byKey.set(key, kept);
    ids.set(kept, ids.size);
    return kept;
  };
}

/** Merges equal subexpressions. */
export function share(roots: readonly Node[]): Node[] {
  return rewrite(roots, interner());
}
