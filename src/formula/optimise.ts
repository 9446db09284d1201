/**
 * Moves work out of the inner loop by algebra. A node belongs to the inner loop if it varies with both the loan and
 * the path; each rule here trades such nodes for ones that vary with only one of the two.
 */
import { add, constant, div, exp, isConstant, LOAN, log, max, min, mul, type Node, PATH, pick, sub } from './graph.ts';
import { isComparison } from './operations.ts';
import { magnitude, TINY } from './range.ts';
import { inOrder, interner, rewrite, share, withArgs } from './traverse.ts';

export const isInner = (node: Node): boolean => (node.varies & (LOAN | PATH)) === (LOAN | PATH);

interface Term {
  readonly weight: number;
  readonly node: Node;
}

/** A sum as weighted terms. `opens` says which nodes may be taken apart. */
function termsOf(node: Node, weight: number, opens: (node: Node) => boolean): Term[] {
  const [a, b] = node.args;
  const scales = (by: Node): by is Node & { value: number } =>
    by.op === 'constant' && by.value !== 0 && isFinite(by.value);
  const of = (arg: Node, by: number): Term[] =>
    opens(arg) ? termsOf(arg, weight * by, opens) : [{ weight: weight * by, node: arg }];
  if (node.op === 'add') return [...of(a, 1), ...of(b, 1)];
  if (node.op === 'sub') return [...of(a, 1), ...of(b, -1)];
  if (node.op === 'mul' && scales(a)) return of(b, a.value);
  if (node.op === 'mul' && scales(b)) return of(a, b.value);
  return [{ weight, node }];
}

function sumOf(terms: readonly Term[], start: Node = constant(0)): Node {
  const addTerm = (total: Node, { weight, node }: Term): Node =>
    weight === -1 ? sub(total, node) : add(total, mul(node, weight));
  return terms.toSorted((a, b) => a.node.varies - b.node.varies).reduce(addTerm, start);
}

/** The terms that do not vary with the path, summed; those that vary with it but not with the loan, summed; the rest. */
function bySide(terms: readonly Term[]): { loanSide: Node; pathSide: Node; inner: Term[] } {
  return {
    loanSide: sumOf(terms.filter(({ node }) => !(node.varies & PATH))),
    pathSide: sumOf(terms.filter(({ node }) => node.varies & PATH && !isInner(node))),
    inner: terms.filter(({ node }) => isInner(node)),
  };
}

/** Adds up the terms of a long sum from the least varying to the most. */
function regroup(node: Node, opens: (node: Node) => boolean): Node {
  const terms = termsOf(node, 1, opens);
  if (terms.length < 3) return node;
  const { loanSide, pathSide, inner } = bySide(terms);
  return sumOf(inner, add(loanSide, pathSide));
}

/** Sums that share their parts could be taken apart without end. */
const MOST_OPENED = 100;

/** What a hinge may add to a score and take away again: this costs a probability its last digit at most. */
const LARGEST_KNOT = 10;

/** exp of anything up to this size is a normal number, and so is every partial product of its factors. */
const SAFE_EXPONENT = 700;

/**
 * exp(weight · node) with no exponential left in the inner loop, if the node is made of sums, minima and maxima.
 * `reach` bounds the size of the logarithm of every partial product.
 */
function factoredExp(node: Node, weight: number, depth = 0): { value: Node; reach: number } | undefined {
  if (!isInner(node)) return { value: exp(mul(node, weight)), reach: Math.abs(weight) * magnitude(node.range) };
  if (depth > 6) return undefined;
  const isExtreme = node.op === 'min' || node.op === 'max';
  let terms = node.args.map((arg) => ({ weight, node: arg }));
  if (!isExtreme) {
    let opened = 0;
    const { loanSide, pathSide, inner } = bySide(
      termsOf(node, weight, (arg) => isInner(arg) && opened++ < MOST_OPENED),
    );
    if (inner.length > 2 || inner.some((term) => term.node === node)) return undefined;
    terms = [{ weight: 1, node: loanSide }, { weight: 1, node: pathSide }, ...inner];
  }
  const factors = terms.flatMap((term) => factoredExp(term.node, term.weight, depth + 1) ?? []);
  if (factors.length < terms.length) return undefined;
  const combine = !isExtreme ? mul : (node.op === 'min') === weight > 0 ? min : max;
  const [first, ...rest] = factors.map(({ value }) => value);
  return { value: combine(first, ...rest), reach: factors.reduce((total, { reach }) => total + reach, 0) };
}

function safeExp(node: Node, weight: number): Node | undefined {
  const factored = factoredExp(node, weight);
  return factored && factored.reach <= SAFE_EXPONENT ? factored.value : undefined;
}

/** f(pick(i, a, b)) is pick(i, f(a), f(b)), whose options no longer vary with the loan. */
function throughPick(node: Node): Node | undefined {
  const picks = node.args.filter((arg) => arg.varies & LOAN);
  const [index, ...options] = picks[0].args;
  const fits = ({ op, args }: Node): boolean =>
    op === 'pick' && args[0] === index && args.length === options.length + 1 && !args.slice(1).some(isInner);
  if (node.op === 'pick' || !picks.every(fits)) return undefined;
  const optionArgs = (i: number): Node[] => node.args.map((arg) => (arg.varies & LOAN ? arg.args[i + 1] : arg));
  const applied = options.map((_, i) => withArgs(node, optionArgs(i)));
  return pick(index, applied);
}

/** A hinge max(x − c, 0) is max(x, c) − c, whose second part can join the terms that do not vary with the path. */
function openHinge({ weight, node }: Term): Term[] {
  const [difference, floor] = node.args;
  if (node.op !== 'max' || !isInner(node) || !isConstant(floor, 0) || difference.op !== 'sub')
    return [{ weight, node }];
  const [x, knot] = difference.args;
  if (knot.op !== 'constant' || !(Math.abs(weight * knot.value) <= LARGEST_KNOT)) return [{ weight, node }];
  return [
    { weight, node: max(x, knot) },
    { weight: -weight, node: knot },
  ];
}

/** The same score with a subtraction less for each hinge. */
function withHingesOpened(score: Node): Node {
  let opened = 0;
  const terms = termsOf(score, 1, (arg) => isInner(arg) && opened++ < MOST_OPENED);
  const open = terms.flatMap(openHinge);
  if (open.length === terms.length) return score;
  const { loanSide, pathSide, inner } = bySide(open);
  return sumOf(inner, add(loanSide, pathSide));
}

function cheaper(node: Node): Node | undefined {
  const [x, y] = node.args;
  if (node.op === 'exp') return safeExp(x, 1);
  if (node.op === 'logistic') {
    const odds = safeExp(x, -1);
    return odds ? div(1, add(1, odds)) : withArgs(node, [withHingesOpened(x)]);
  }
  if (node.op === 'log' && (x.op === 'div' || x.op === 'mul')) {
    const separable = x.args.every((arg) => (!isInner(arg) || arg.op === 'pick') && arg.range.low > 0);
    const [a, b] = x.args.map(log).map((part) => (isInner(part) && throughPick(part)) || part);
    return separable ? (x.op === 'div' ? sub(a, b) : add(a, b)) : undefined;
  }
  // Division is slow, and one reciprocal serves every path.
  if (node.op === 'div' && !isInner(y) && y.range.low > TINY) return mul(x, div(1, y));
  return undefined;
}

const ROUNDED_ANYWAY = new Set(['exp', 'expm1', 'log', 'log1p', 'logistic', 'normalCdf']);

/**
 * The plain arithmetic that decides a comparison, a floor or a look-up. It must round as written, as it often lands
 * right on the edge: 49 ÷ 49 is 1, but 49 × (1 ÷ 49) is less.
 */
function decidingNodes(nodes: readonly Node[]): Set<Node> {
  const inexact = new Set<Node>();
  for (const node of nodes) {
    if (ROUNDED_ANYWAY.has(node.op) || node.args.some((arg) => inexact.has(arg))) inexact.add(node);
  }
  const deciding = new Set<Node>();
  for (const node of nodes.toReversed()) {
    const decidesByAll = deciding.has(node) || isComparison(node.op);
    const decidesByFirst = ['floor', 'table', 'pick', 'select'].includes(node.op);
    const args = decidesByAll ? node.args : decidesByFirst ? node.args.slice(0, 1) : [];
    for (const arg of args) if (!inexact.has(arg)) deciding.add(arg);
  }
  return deciding;
}

export interface Optimising {
  /** Whether few loans share a pass. Working out every option of a pick for them costs more than it saves. */
  readonly hasFewLoans?: boolean;
}

export function optimise(roots: readonly Node[], { hasFewLoans = false }: Optimising = {}): Node[] {
  const shared = share(roots);
  const uses = new Map<Node, number>(shared.map((root) => [root, 1]));
  const nodes = inOrder(shared);
  const deciding = decidingNodes(nodes);
  for (const arg of nodes.flatMap(({ args }) => args)) uses.set(arg, (uses.get(arg) ?? 0) + 1);

  const isSum = (node: Node): boolean =>
    (node.op === 'add' || node.op === 'sub') && (node.varies & LOAN) !== 0 && !deciding.has(node);
  // A long sum is regrouped once, as a whole, and not again at each of its terms.
  const partialSums = new Set(nodes.filter(isSum).flatMap(({ args }) => args.filter((arg) => uses.get(arg) === 1)));

  // Taking apart a sum that is also used elsewhere would compute it twice.
  const reused = new Set<Node>();
  const opens = (node: Node): boolean => (node.varies & LOAN) !== 0 && !reused.has(node);
  const intern = interner();
  return rewrite(shared, (node, original) => {
    const mayRound = !deciding.has(original);
    const isWholeSum = mayRound && isSum(node) && !partialSums.has(original);
    const isOpen = isInner(node) && node.op !== 'input';
    const better =
      (isOpen && !hasFewLoans ? throughPick(node) : undefined) ?? (isOpen && mayRound ? cheaper(node) : undefined);
    const result = intern(better ?? (isWholeSum ? regroup(node, opens) : node));
    if ((uses.get(original) ?? 0) > 1) reused.add(result);
    return result;
  });
}
