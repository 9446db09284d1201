import { recentCache } from '../../base/cache.ts';
import type { Input } from '../graph.ts';
import { type Extent, mapSweeps, type Sweep } from '../sweep.ts';
import { share } from '../traverse.ts';
import type { Backend, CompiledSweep } from './backend.ts';
import { currentBackend } from './choice.ts';
import { fieldOf, type Layout, layOut, narrowed, pathsIn, type Region } from './layout.ts';
import { lower } from './lower.ts';
import type { Loops } from './vectors.ts';

const PAGE = 65_536;

/** Some successive sweeps of a kernel, counted from the first of them, for code that runs them a month at a time. */
export interface KernelPart {
  readonly paths: number;
  readonly sums: readonly Float64Array[];
  field(of: Input): Float64Array;
  run(sweep: number, month: number): void;
  from(sweep: number): KernelPart;
}

/** A kernel on one number of paths. */
interface Shape {
  readonly layout: Layout;
  readonly sums: readonly Float64Array[];
  readonly fields: Map<string, Float64Array>;
  readonly compiled: ({ backend: Backend; run: CompiledSweep } | undefined)[];
}

const keyOf = ({ months, groups, groupSize }: Extent): string => [months, groups, groupSize].join();

function checkGroups({ groups, groupSize }: Extent): void {
  if (groupSize % 2 !== 0 || !(groupSize * groups > 0)) throw new RangeError('a group has an even number of paths');
}

/** A bond's figures take three numbers of paths. */
const SHAPES_KEPT = 4;

/** Sweeps compiled over one memory. Fill the fields, run a sweep, and read the sums. */
export class Kernel {
  private readonly sweeps: readonly Sweep[];
  private readonly widest: Layout;
  private readonly memory: WebAssembly.Memory;
  private readonly lowered: Loops[] = [];
  private readonly shapes = recentCache<Shape>();
  private shape: Shape;

  constructor(
    sweeps: readonly Sweep[],
    extent: Extent,
    /** The thread's own, unless one is given. */
    private readonly backend?: Backend,
  ) {
    checkGroups(extent);
    this.sweeps = mapSweeps(sweeps, share);
    this.widest = layOut(this.sweeps, extent);
    this.memory = new WebAssembly.Memory({ initial: Math.ceil(this.widest.bytes / PAGE) || 1 });
    (backend ?? currentBackend()).prepare?.(this.memory.buffer);
    this.shape = this.shapeOf(this.widest);
  }

  get extent(): Extent {
    return this.shape.layout.extent;
  }

  /** After a run, `sums[n][month * groups + group]` is the sweep's n-th sum. */
  get sums(): readonly Float64Array[] {
    return this.shape.sums;
  }

  /**
   * Goes over to another number of paths if it has room for them, which is much quicker than making a kernel. Fields
   * that vary with the path must then be filled again.
   */
  reshape(extent: Extent): boolean {
    if (keyOf(extent) === keyOf(this.extent)) return true;
    checkGroups(extent);
    const layout = narrowed(this.widest, extent);
    if (layout) this.shape = this.shapeOf(layout);
    return layout !== undefined;
  }

  /** Whether any sweep reads or writes this input. */
  has(name: string): boolean {
    return this.widest.fields.has(name);
  }

  /** An input's numbers, in place; for a carried state, each path's value after the last month that ran. */
  field(name: string): Float64Array {
    const { fields, layout } = this.shape;
    const field = fields.get(name) ?? this.view(fieldOf(layout, name));
    fields.set(name, field);
    return field;
  }

  /** Sets those of the named inputs that any sweep reads. Numbers beyond a field's length are left out. */
  fill(values: Iterable<readonly [string, readonly number[]]>): void {
    for (const [name, numbers] of values) {
      const field = this.has(name) ? this.field(name) : undefined;
      field?.set(numbers.length > field.length ? numbers.slice(0, field.length) : numbers);
    }
  }

  /** A function that sets the named inputs, as far as any sweep reads them, to one row of their columns. */
  loader(columns: Iterable<readonly [string, ArrayLike<number>]>): (row: number) => void {
    const slots = [...columns].flatMap(([name, values]) => (this.has(name) ? { values, slot: this.field(name) } : []));
    return (row) => {
      for (const { values, slot } of slots) slot[0] = values[row];
    };
  }

  /** Runs a sweep, by its position, over the months from `first` up to but not including `end`. */
  run(sweep: number, first: number, end: number): void {
    if (end <= first) return;
    // Machine code checks no address.
    if (!(Number.isInteger(first) && Number.isInteger(end) && first >= 0 && end <= this.widest.extent.months))
      throw new RangeError(`the kernel has no months from ${first} to ${end}`);
    const backend = this.backend ?? currentBackend();
    const known = this.shape.compiled[sweep];
    (known?.backend === backend ? known.run : this.compile(sweep, backend))(first, end - 1);
  }

  /** Runs a sweep that carries nothing, from the first month. */
  runByMonth(sweep: number, end: number): void {
    const step = (this.backend ?? currentBackend()).prefersShortCalls ? 1 : end;
    for (let month = 0; month < end; month += step) this.run(sweep, month, month + step);
  }

  from(first: number): KernelPart {
    return {
      paths: pathsIn(this.extent),
      sums: this.sums,
      field: ({ name }) => this.field(name),
      run: (sweep, month) => this.run(first + sweep, month, month + 1),
      from: (sweep) => this.from(first + sweep),
    };
  }

  private shapeOf(layout: Layout): Shape {
    return this.shapes(keyOf(layout.extent), SHAPES_KEPT, () => ({
      layout,
      sums: layout.sums.map((region) => this.view(region)),
      fields: new Map(),
      compiled: [],
    }));
  }

  private lower(sweep: number): Loops {
    const room = this.widest.literals[sweep];
    const { program, literals } = lower(this.sweeps[sweep], this.widest, room);
    this.view(room).set(literals);
    return program;
  }

  private compile(sweep: number, backend: Backend): CompiledSweep {
    const { months } = this.extent;
    const extent = this.sweeps[sweep].isUngrouped ? { months, groups: 1, groupSize: pathsIn(this.extent) } : this.extent;
    const run = backend.compile({ ...(this.lowered[sweep] ??= this.lower(sweep)), extent }, this.memory);
    this.shape.compiled[sweep] = { backend, run };
    return run;
  }

  private view({ address, length }: Region): Float64Array {
    return new Float64Array(this.memory.buffer, address, length);
  }
}
