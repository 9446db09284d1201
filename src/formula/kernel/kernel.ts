import { compile } from 'watr';
import { type Extent, mapSweeps, type Sweep } from '../sweep.ts';
import { share } from '../traverse.ts';
import { generate } from './generate.ts';
import { fieldOf, type Layout, layOut, type Region } from './layout.ts';

type Run = (first: number, last: number) => void;

const PAGE = 65_536;

/** Sweeps compiled to WebAssembly SIMD over one memory. Fill the fields, run a sweep, and read the sums. */
export class Kernel {
  /** After a run, `sums[n][month * groups + group]` is the sweep's n-th sum. */
  readonly sums: readonly Float64Array[];
  private readonly sweeps: readonly Sweep[];
  private readonly layout: Layout;
  private readonly memory: WebAssembly.Memory;
  private readonly compiled: Run[] = [];

  constructor(sweeps: readonly Sweep[], extent: Extent) {
    this.sweeps = mapSweeps(sweeps, share);
    this.layout = layOut(this.sweeps, extent);
    this.memory = new WebAssembly.Memory({ initial: Math.ceil(this.layout.bytes / PAGE) });
    this.sums = this.layout.sums.map((region) => this.view(region));
  }

  /** Whether any sweep reads or writes this input. */
  has(name: string): boolean {
    return this.layout.fields.has(name);
  }

  /** An input's numbers, in place; for a carried state, each path's value after the last month that ran. */
  field(name: string): Float64Array {
    return this.view(fieldOf(this.layout, name));
  }

  /** Runs a sweep, by its position, over the months from `first` up to but not including `end`. */
  run(sweep: number, first: number, end: number): void {
    if (end > first) (this.compiled[sweep] ??= this.compile(sweep))(first, end - 1);
  }

  /** Runs a sweep that carries nothing in short calls, as a running function never moves to the optimising compiler. */
  runByMonth(sweep: number, end: number): void {
    for (let month = 0; month < end; month++) this.run(sweep, month, month + 1);
  }

  private compile(sweep: number): Run {
    const room = this.layout.literals[sweep];
    const { text, literals } = generate(this.sweeps[sweep], this.layout, room);
    this.view(room).set(literals);
    const module = new WebAssembly.Module(compile(text) as Uint8Array<ArrayBuffer>);
    return new WebAssembly.Instance(module, { kernel: { memory: this.memory } }).exports.run as Run;
  }

  private view({ address, length }: Region): Float64Array {
    return new Float64Array(this.memory.buffer, address, length);
  }
}
