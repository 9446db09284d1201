/**
 * Turns a sweep into a program of vector operations. Each node is computed in the outermost loop that what it varies
 * with allows, and reaches the loops within through memory.
 */
import { isConstant, MONTH, type Node, PATH } from '../graph.ts';
import { factorSum, rootsOf, type Sweep } from '../sweep.ts';
import { inOrder, known } from '../traverse.ts';
import { type Context, instructionFor, maskOf } from './instructions.ts';
import { DOUBLE, fieldOf, type Layout, type Level, levelOf, monthRow, type Region } from './layout.ts';
import { PARTIALS, type Loops, type Place, type Store, v, type Vector } from './vectors.ts';

/** A pick among stored rows is one load, from an address that is worked out once a month. */
const picksByAddress = (node: Node): boolean =>
  node.op === 'pick' && node.args.slice(1).every((option) => option.op === 'input' && option.varies === (MONTH | PATH));

/** The double whose bits are those of a small whole number. */
const withBitsOf = (whole: number): number => whole * Number.MIN_VALUE;

class Lowering {
  readonly once: Store[] = [];
  readonly months: Store[] = [];
  readonly literals: number[] = [];
  private readonly vectors = new Map<Node, Vector>();
  private readonly handedOver = new Map<Node, Vector & { place: Place }>();
  private readonly constants = new Map<string, Vector & { place: Place }>();
  private readonly masks = { computed: new Map<Node, Vector>(), kept: new Map<Node, Vector>() };
  private readonly rows = new Map<Node, Place>();

  constructor(
    private readonly layout: Layout,
    private readonly room: Region,
    private readonly states: ReadonlySet<string>,
  ) {}

  readonly constant = (value: number): Vector & { place: Place } => {
    const key = Object.is(value, -0) ? '-0' : String(value);
    const vector = this.constants.get(key) ?? { op: 'splat', args: [], place: { address: this.literal([value]) } };
    this.constants.set(key, vector);
    return vector;
  };

  /** Every node comes after its arguments. */
  compute(node: Node): void {
    this.vectors.set(node, this.vectorFor(node));
  }

  /** A node as a loop at this level sees it. */
  at(level: Level, node: Node): Vector {
    return levelOf(node) === level ? known(this.vectors, node) : this.scalarOf(node);
  }

  /** A node that does not vary with the path, as one double in memory. */
  scalarOf(node: Node): Vector & { place: Place } {
    if (node.op === 'constant') return this.constant(node.value);
    if (node.op === 'assume') return this.scalarOf(node.args[0]);
    const place = (): Place =>
      node.op === 'input' ? this.placeOf(node) : this.keep(levelOf(node), known(this.vectors, node));
    const vector = this.handedOver.get(node) ?? { op: 'splat', args: [], place: place() };
    this.handedOver.set(node, vector);
    return vector;
  }

  /** Of an input, or of a pick among rows. */
  placeOf(node: Node): Place {
    if (node.op === 'input') {
      const byPath = this.states.has(node.name) || !(node.varies & MONTH) ? 'path' : 'cell';
      const along = node.varies & PATH ? byPath : node.varies & MONTH ? 'month' : undefined;
      return { address: fieldOf(this.layout, node.name).address, along };
    }
    const [index, ...options] = node.args;
    const level = levelOf(index);
    const addresses = options.map((option) => withBitsOf(this.placeOf(option).address));
    const row = this.rows.get(node) ?? this.keep(level, this.lookUp(this.at(level, index), addresses));
    this.rows.set(node, row);
    return { address: 0, along: 'cell', row };
  }

  private vectorFor(node: Node): Vector {
    const level = levelOf(node);
    const of = (arg: Node): Vector => this.at(level, arg);
    if (node.op === 'constant' || (node.op === 'input' && level === 'loan')) return this.scalarOf(node);
    if (node.op === 'input' || picksByAddress(node)) return { op: 'load', args: [], place: this.placeOf(node) };
    if (node.op === 'assume') return of(node.args[0]);
    if (node.op === 'pick') {
      const [index, ...options] = node.args.map(of);
      return options.reduce((earlier, option, i) => v.choose(option, earlier, v.equal(index, this.constant(i))));
    }
    if (node.op !== 'table') return instructionFor(this.contextAt(level), node.op, node);
    const position = of(node.args[0]);
    const found = this.lookUp(position, node.entries);
    return node.args[0].range.nan ? v.choose(found, position, v.equal(position, position)) : found;
  }

  private contextAt(level: Level): Context {
    const maskFor = (condition: Node): Vector => {
      const own = levelOf(condition);
      const masks = this.masks[own === level ? 'computed' : 'kept'];
      const mask =
        masks.get(condition) ??
        (own === level
          ? maskOf(context, condition)
          : { op: 'splat', args: [], place: this.keep(own, this.contextAt(own).maskFor(condition)) });
      masks.set(condition, mask);
      return mask;
    };
    const context: Context = { constant: this.constant, vectorOf: (node) => this.at(level, node), maskFor };
    return context;
  }

  /** Whatever the position is, NaN too, no entry outside the table is read. */
  private lookUp(position: Vector, entries: readonly number[]): Vector {
    const within = v.quickMin(v.quickMax(this.constant(0), position), this.constant(entries.length - 1));
    return { op: 'lookUp', args: [within], place: { address: this.literal(entries) }, entries: entries.length };
  }

  /** Stores a vector in its own loop, for the loops within. */
  private keep(level: Level, value: Vector): Place {
    const { monthly, extent } = this.layout;
    const place: Place =
      level === 'loan'
        ? { address: this.literal([0, 0]) }
        : { address: monthly.address + DOUBLE * monthRow(extent) * this.months.length, along: 'month' };
    (level === 'loan' ? this.once : this.months).push({ place, value });
    return place;
  }

  private literal(values: readonly number[]): number {
    const address = this.room.address + DOUBLE * this.literals.length;
    for (const value of values) this.literals.push(value);
    return address;
  }
}

/** A program for any number of paths, and the numbers that it expects to find in `room`. */
export function lower(sweep: Sweep, layout: Layout, room: Region): { program: Loops; literals: number[] } {
  const lowering = new Lowering(layout, room, new Set(sweep.carried.map(({ state }) => state.name)));
  const sums = sweep.sums.map(factorSum);
  const summed = sums.flatMap(({ term, factor }) => [term, factor]);
  for (const node of inOrder(rootsOf({ ...sweep, sums: summed }))) lowering.compute(node);

  const store = (target: Node, value: Node, adds?: boolean): Store => ({
    place: lowering.placeOf(target),
    value: lowering.at('path', value),
    adds,
  });
  const partialsOf = (n: number): number => layout.partials.address + DOUBLE * PARTIALS * n;
  const addends = sums.flatMap(({ term }, n): Store | [] =>
    isConstant(term, 0)
      ? []
      : { place: { address: partialsOf(n), along: 'partial' }, value: lowering.at('path', term), adds: true },
  );
  const starts = sweep.carried.map(({ state, start }) => store(state, start));
  const paths = [
    ...addends,
    ...sweep.writes.map(({ target, value, adds }) => store(target, value, adds)),
    ...sweep.carried.map(({ state, next }) => store(state, next)),
  ];
  const totals = sums.map(({ term, factor }, n) => ({
    partials: isConstant(term, 0) ? undefined : partialsOf(n),
    factor: lowering.scalarOf(factor).place,
    address: layout.sums[n].address,
  }));
  const { once, months, literals } = lowering;
  if (literals.length > room.length || months.length * monthRow(layout.extent) > layout.monthly.length)
    throw new Error('a sweep needs more room than the layout has for it');
  return { program: { once, starts, months, paths, totals, backwards: sweep.backwards ?? false }, literals };
}
