/**
 * Sums of dummies, such as a score has for calendar months or bands of age. Interval arithmetic takes it that they can all
 * be 1 together, and so keeps checks that cannot fail. Those that test the same quantity are given their true range.
 */
import { indices } from '../numerics/vectors.ts';
import { add, assume, equal, floor, mul, type Node, select, sub, table } from './graph.ts';
import { isComparison, meaningOf } from './operations.ts';
import { rangeOf } from './range.ts';

interface WeightedTerm {
  readonly node: Node;
  readonly weight: number;
}

/** A dummy that compares one quantity with fixed edges. */
interface Band {
  readonly subject: Node;
  readonly edges: readonly number[];
  /** 1 or 0. */
  readonly at: (value: number) => number;
}

function bandOf({ op, args }: Node): Band | undefined {
  const [left, right] = args;
  if (isComparison(op)) {
    const { apply } = meaningOf(op);
    if (right.op === 'constant') return { subject: left, edges: [right.value], at: (x) => apply(x, right.value, 0) };
    if (left.op === 'constant') return { subject: right, edges: [left.value], at: (x) => apply(left.value, x, 0) };
  }
  if (op !== 'mul') return undefined;
  const [first, second] = args.map(bandOf);
  if (!first || first.subject !== second?.subject) return undefined;
  return { subject: first.subject, edges: [...first.edges, ...second.edges], at: (x) => first.at(x) * second.at(x) };
}

/** A value from every stretch in which no dummy changes. */
function casesOf(edges: readonly number[]): number[] {
  const sorted = [...new Set(edges)].sort((a, b) => a - b);
  const between = sorted.slice(1).map((edge, i) => sorted[i] / 2 + edge / 2);
  return [NaN, -Infinity, -Number.MAX_VALUE, ...sorted, ...between, 0, Number.MAX_VALUE, Infinity];
}

/** So many dummies of single values, as of calendar months, take longer than a look-up in a table of up to so many entries. */
const TABLE = { fewestDummies: 8, mostEntries: 16 };

/** The same sum as a look-up, if it is zero at all but a few whole numbers. */
function asTable(terms: readonly (WeightedTerm & Band)[], totalAt: (value: number) => number): Node | undefined {
  const [{ subject }] = terms;
  const first = Math.floor(subject.range.low);
  const entries = Math.floor(subject.range.high) - first + 1;
  const isOfWholeValues = terms.every(({ node, edges }) => node.op === 'equal' && Number.isInteger(edges[0]));
  if (!isOfWholeValues || terms.length < TABLE.fewestDummies || !(entries <= TABLE.mostEntries)) return undefined;
  const totals = indices(entries).map((i) => totalAt(first + i));
  return select(equal(floor(subject), subject), table(sub(subject, first), totals), 0);
}

function sumOfBands(terms: readonly (WeightedTerm & Band)[]): Node {
  const totalAt = (value: number): number => terms.reduce((total, { at, weight }) => total + at(value) * weight, 0);
  const { low, high } = rangeOf(casesOf(terms.flatMap(({ edges }) => edges)).map(totalAt));
  return assume(asTable(terms, totalAt) ?? add(0, ...terms.map(({ node, weight }) => mul(node, weight))), low, high);
}

/** Σ weight × node. */
export function weightedSum(terms: readonly WeightedTerm[]): Node {
  const bySubject = new Map<Node, (WeightedTerm & Band)[]>();
  const others: Node[] = [];
  for (const term of terms) {
    const band = bandOf(term.node);
    if (band) bySubject.set(band.subject, [...(bySubject.get(band.subject) ?? []), { ...term, ...band }]);
    else others.push(mul(term.node, term.weight));
  }
  return add(0, ...others, ...[...bySubject.values()].map(sumOfBands));
}
