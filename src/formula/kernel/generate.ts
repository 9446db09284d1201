/**
 * Writes a sweep as a WebAssembly function: three nested loops, over months, groups of paths, and pairs of paths.
 * Each node is computed in the outermost place that what it varies with allows. What varies with the month but not
 * with the path comes first, in a loop of its own that takes two months at a time.
 */
import { constant, type Input, isConstant, MONTH, type Node, PATH } from '../graph.ts';
import { rootsOf, type Sweep } from '../sweep.ts';
import { inOrder, known } from '../traverse.ts';
import { type Context, instructionFor } from './instructions.ts';
import { DOUBLE, fieldOf, type Layout, type Level, levelOf, monthRow, type Region } from './layout.ts';
import { type Code, v } from './vector-math.ts';

/** Where a line goes. Lanes are two months in `month`; in `eachMonth`, just outside the paths, both are one month. */
type Place = Level | 'eachMonth';

const int = (value: number): string => `(i32.const ${value})`;
const get = (name: string): string => `(local.get $${name})`;
const times = (code: string, factor: number): string => `(i32.mul ${code} ${int(factor)})`;
const advance = (name: string, by: number): string => `(local.set $${name} (i32.add ${get(name)} ${int(by)}))`;
const lane = (code: Code, index: number): string => `(f64x2.extract_lane ${index} ${code})`;
const MONTH_OFFSET = times(get('month'), DOUBLE);

/** A pick among stored rows is one load, from an address that is worked out once a month. */
const picksByAddress = (node: Node): boolean =>
  node.op === 'pick' && node.args.slice(1).every((option) => option.op === 'input' && option.varies === (MONTH | PATH));

class Writer implements Context {
  readonly lines: Record<Place, string[]> = { loan: [], month: [], eachMonth: [], path: [] };
  readonly locals: string[] = [];
  readonly literals: number[] = [];
  private readonly codes = new Map<Node, Code>();
  private readonly handedOver = new Map<Node, Code>();
  private readonly constants = new Map<number, Code>();
  private level: Level = 'loan';

  constructor(
    private readonly layout: Layout,
    private readonly room: Region,
    private readonly states: ReadonlySet<string>,
  ) {}

  /** Constants are read from memory: V8 rebuilds a vector literal from two integers each time it is used. */
  constant(value: number): Code {
    const code = this.constants.get(value) ?? this.local(`(v128.load64_splat ${int(this.store([value]))})`, 'loan');
    this.constants.set(value, code);
    return code;
  }

  keep(code: Code): Code {
    return this.local(code, this.level);
  }

  codeOf(node: Node): Code {
    return this.level === 'path' ? this.onPaths(node) : this.atOwnLevel(node);
  }

  /** A node as the loop over paths sees it. */
  onPaths(node: Node): Code {
    if (levelOf(node) !== 'month') return this.atOwnLevel(node);
    if (!this.handedOver.has(node)) {
      const address = node.op === 'input' ? fieldOf(this.layout, node.name).address : this.storeByMonth(node);
      this.handedOver.set(node, this.local(`(v128.load64_splat offset=${address} ${MONTH_OFFSET})`, 'eachMonth'));
    }
    return known(this.handedOver, node);
  }

  compute(node: Node): void {
    if (node.op === 'input') return;
    this.level = levelOf(node);
    if (node.op === 'constant') this.codes.set(node, this.constant(node.value));
    else if (node.op === 'assume') this.codes.set(node, this.codeOf(node.args[0]));
    else if (node.op === 'pick') this.codes.set(node, this.keep(this.pick(node)));
    else if (node.op === 'table') this.codes.set(node, this.keep(this.lookUp(node.args[0], node.entries)));
    else this.codes.set(node, this.keep(instructionFor(this, node.op, node)));
  }

  /** The operands of a load or a store that reach this month's current pair of paths. */
  placeOf(node: Node): string {
    if (node.op === 'input') {
      return `offset=${fieldOf(this.layout, node.name).address} ${get(this.states.has(node.name) ? 'path' : 'cell')}`;
    }
    const [index, ...options] = node.args;
    const addresses = options.flatMap((option) =>
      option.op === 'input' ? fieldOf(this.layout, option.name).address : [],
    );
    const start = this.local(
      `(i32.trunc_sat_f64_u ${this.entry(this.store(addresses), this.onPaths(index), 0)})`,
      'eachMonth',
      'i32',
    );
    return `(i32.add ${start} ${get('cell')})`;
  }

  private atOwnLevel(node: Node): Code {
    if (!this.codes.has(node) && node.op === 'input') this.codes.set(node, this.local(this.load(node), levelOf(node)));
    return known(this.codes, node);
  }

  private storeByMonth(node: Node): number {
    const address = this.layout.monthly.address + DOUBLE * monthRow(this.layout.extent) * this.handedOver.size;
    this.lines.month.push(`(v128.store offset=${address} ${MONTH_OFFSET} ${this.atOwnLevel(node)})`);
    return address;
  }

  private local(code: string, place: Place, type = 'v128'): string {
    const name = `v${this.locals.length}`;
    this.locals.push(`(local $${name} ${type})`);
    this.lines[place].push(`(local.set $${name} ${code})`);
    return get(name);
  }

  private store(values: readonly number[]): number {
    const address = this.room.address + DOUBLE * this.literals.length;
    for (const value of values) this.literals.push(value);
    return address;
  }

  private load(node: Input): Code {
    if (node.varies & PATH) return `(v128.load ${this.placeOf(node)})`;
    const { address } = fieldOf(this.layout, node.name);
    return node.varies & MONTH
      ? `(v128.load offset=${address} ${MONTH_OFFSET})`
      : `(v128.load64_splat ${int(address)})`;
  }

  private entry(address: number, position: Code, index: number): string {
    return `(f64.load offset=${address} ${times(`(i32.trunc_sat_f64_u ${lane(position, index)})`, DOUBLE)})`;
  }

  private pick(node: Node): Code {
    if (picksByAddress(node)) return `(v128.load ${this.placeOf(node)})`;
    const [index, ...options] = node.args.map((arg) => this.codeOf(arg));
    return options.reduce((earlier, option, i) => v.choose(option, earlier, v.equal(index, this.constant(i))));
  }

  private lookUp(position: Node, entries: readonly number[]): Code {
    const address = this.store(entries);
    const at = this.keep(v.quickMin(this.codeOf(position), this.constant(entries.length - 1)));
    const found = `(f64x2.replace_lane 1 (f64x2.splat ${this.entry(address, at, 0)}) ${this.entry(address, at, 1)})`;
    return position.range.nan ? v.choose(found, at, v.equal(at, at)) : found;
  }
}

/** A sum's factor that is the same on every path is applied once, after adding up. */
function factorSum(node: Node): { term: Node; factor: Node } {
  const fixed = node.op === 'mul' ? node.args.findIndex((arg) => !(arg.varies & PATH)) : -1;
  return fixed < 0 ? { term: node, factor: constant(1) } : { term: node.args[1 - fixed], factor: node.args[fixed] };
}

/** The text of a module that exports `run(first, last)`, and the numbers that it expects to find in `room`. */
export function generate(sweep: Sweep, layout: Layout, room: Region): { text: string; literals: number[] } {
  const { groups, groupSize } = layout.extent;
  const rowBytes = DOUBLE * groups * groupSize;
  const writer = new Writer(layout, room, new Set(sweep.carried.map(({ state }) => state.name)));
  const sums = sweep.sums.map(factorSum);
  const summed = sums.flatMap(({ term, factor }) => [term, factor]);
  for (const node of inOrder(rootsOf({ ...sweep, sums: summed }))) writer.compute(node);

  const put = (target: Node, code: Code): string => `(v128.store ${writer.placeOf(target)} ${code})`;
  const starts = sweep.carried.map(({ state, start }) => put(state, writer.onPaths(start)));
  const effects = [
    ...sums.flatMap(({ term }, i) =>
      isConstant(term, 0) ? [] : `(local.set $sum${i} ${v.add(get(`sum${i}`), writer.onPaths(term))})`,
    ),
    ...sweep.writes.map(({ target, value, adds }) =>
      put(target, adds ? v.add(`(v128.load ${writer.placeOf(target)})`, writer.onPaths(value)) : writer.onPaths(value)),
    ),
    ...sweep.carried.map(({ state, next }) => put(state, writer.onPaths(next))),
  ];
  const totals = sums.map(({ factor }, i) => {
    const bothLanes = `(f64.add ${lane(get(`sum${i}`), 0)} ${lane(get(`sum${i}`), 1)})`;
    const total = `(f64.mul ${bothLanes} ${lane(writer.onPaths(factor), 0)})`;
    return `(f64.store offset=${layout.sums[i].address} ${get('total')} ${total})`;
  });
  const zero = writer.constant(0);
  const [from, to, step] = sweep.backwards ? ['last', 'first', -1] : ['first', 'last', 1];
  const block = (lines: readonly string[], depth: number): string => lines.join(`\n${'  '.repeat(depth)}`);

  const text = `(module
  (import "kernel" "memory" (memory 1))
  (func (export "run") (param $first i32) (param $last i32)
    (local $month i32) (local $path i32) (local $cell i32) (local $groupEnd i32) (local $total i32)
    ${block([...sweep.sums.map((_, i) => `(local $sum${i} v128)`), ...writer.locals], 2)}
    ${block(writer.lines.loan, 2)}
    (loop $starts
      ${block(starts, 3)}
      ${advance('path', 2 * DOUBLE)}
      (br_if $starts (i32.lt_u ${get('path')} ${int(rowBytes)})))
    (local.set $month (i32.and ${get('first')} ${int(-2)}))
    (loop $pairs
      ${block(writer.lines.month, 3)}
      ${advance('month', 2)}
      (br_if $pairs (i32.le_u ${get('month')} ${get('last')})))
    (local.set $month ${get(from)})
    (loop $months
      ${block(writer.lines.eachMonth, 3)}
      (local.set $path ${int(0)})
      (local.set $cell ${times(get('month'), rowBytes)})
      (local.set $total ${times(get('month'), DOUBLE * groups)})
      (loop $groups
        ${block(
          sweep.sums.map((_, i) => `(local.set $sum${i} ${zero})`),
          4,
        )}
        (local.set $groupEnd (i32.add ${get('path')} ${int(DOUBLE * groupSize)}))
        (loop $paths
          ${block([...writer.lines.path, ...effects], 5)}
          ${advance('path', 2 * DOUBLE)}
          ${advance('cell', 2 * DOUBLE)}
          (br_if $paths (i32.lt_u ${get('path')} ${get('groupEnd')})))
        ${block(totals, 4)}
        ${advance('total', DOUBLE)}
        (br_if $groups (i32.lt_u ${get('path')} ${int(rowBytes)})))
      ${advance('month', step)}
      (br_if $months (i32.ne ${get('month')} (i32.add ${get(to)} ${int(step)}))))))`;
  return { text, literals: writer.literals };
}
