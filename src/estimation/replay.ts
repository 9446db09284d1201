/** Runs a model's own formulas down each loan's rows. */
import { inputError } from '../base/errors.ts';
import { listOf } from '../base/words.ts';
import { type Day, formatMonth, monthNumber } from '../calendar/day.ts';
import { givenInput, givenNames } from '../formula/build.ts';
import { type Input, mul, type Node } from '../formula/graph.ts';
import { Kernel } from '../formula/kernel/kernel.ts';
import { rowKernel } from '../formula/kernel/rows.ts';
import { type Carried, rootsOf, type Sweep } from '../formula/sweep.ts';
import { inputsOf } from '../formula/traverse.ts';
import { indices, type Numbers, rank, sum } from '../numerics/vectors.ts';
import { loanAt, type LoanHistory, nounOf, weightAt } from './history.ts';
import { MARKET_RATE, MONTH_OF_YEAR, type Observed, PAYMENT, POSITION, sweepOf } from './covariates.ts';
import { paymentLookUp, noRate } from './past-payments.ts';

function checkColumns(history: LoanHistory, wanted: readonly string[]): void {
  const missing = wanted.filter((name) => !history.columns.has(name));
  if (missing.length === 0) return;
  const rateCure = history.stretches ? 'add it' : `${history.payments ? '' : 'add it, or '}pass --mortgage-rates FILE`;
  const cure = missing.includes('mortgageRate') ? rateCure : 'add it, or a column for the variable that it goes into';
  throw inputError(history.name, `the model needs ${listOf(missing)}, which the history has no column for; ${cure}`);
}

/** Some successive loans. `values[n][row + shift]` is the n-th output in a row of theirs, until the next batch. */
export interface Batch {
  readonly firstLoan: number;
  readonly endLoan: number;
  readonly values: readonly Float64Array[];
  readonly shift: number;
}

/** A compiled sweep, with a place for each month in its inputs and outputs. */
interface Runner {
  readonly field: (name: string) => Float64Array | undefined;
  readonly outputs: readonly Float64Array[];
  readonly run: (months: number) => void;
}

/** For one loan at a time. A kernel has at least two paths, so each gives half of a sum. */
function monthAfterMonth(sweep: Sweep, months: number): Runner {
  const halves = sweep.sums.map((output) => mul(0.5, output));
  const kernel = new Kernel([{ ...sweep, sums: halves }], { months, groups: 1, groupSize: 2 });
  return {
    field: (name) => (kernel.has(name) ? kernel.field(name) : undefined),
    outputs: kernel.sums,
    run: (length) => kernel.run(0, 0, length),
  };
}

/** Where no row depends on another, those of many loans run side by side. */
function sideBySide({ sums }: Sweep, rows: number): Runner {
  const { inputs, outputs, run } = rowKernel(sums, rows);
  return { field: (name) => inputs.get(name), outputs, run };
}

const ROWS_SIDE_BY_SIDE = 2048;

/** For each row, the months just before it that have no row, and are replayed on its contract. */
function monthsReplayed({ firstRows, columns, payments, pools, days }: LoanHistory): Int16Array {
  const ages = payments ?? columns.get('age')?.values;
  const months = new Int16Array(days.length);
  for (let loan = 0; ages && loan + 1 < firstRows.length; loan++) {
    const first = firstRows[loan];
    months[first] = Math.max(ages[first] - 1, 0);
    for (let row = first + 1; pools && row < firstRows[loan + 1]; row++) {
      const missing = monthNumber(days[row]) - monthNumber(days[row - 1]) - 1;
      months[row] = Math.max(Math.min(missing, ages[row] - 1), 0);
    }
  }
  return months;
}

/** Formulas compiled once, to be run down every loan's rows. */
export class Replay {
  /** The most that a batch has. */
  readonly months: number;
  private readonly history: LoanHistory;
  private readonly runner: Runner;
  private readonly isSideBySide: boolean;
  private readonly replayed?: Int16Array;
  private readonly slots: readonly { values: Numbers; field: Float64Array }[];
  private readonly clock: Readonly<Record<'k' | 'month' | 'rate', Float64Array>>;
  private readonly paymentAt: ReturnType<typeof paymentLookUp>;
  private readonly needsRates: boolean;

  /** `parameters` name the given values that `set` supplies, and no column. */
  constructor(
    { history, replays }: Observed,
    outputs: readonly Node[],
    states: readonly Carried[],
    parameters: readonly string[] = [],
  ) {
    const sweep = sweepOf(history, outputs, states);
    const inputs = inputsOf(rootsOf(sweep)).map(({ name }) => name);
    const wanted = givenNames(inputs).filter((name) => !parameters.includes(name));
    checkColumns(history, wanted);

    this.history = history;
    this.replayed = replays && sweep.carried.length > 0 ? monthsReplayed(history) : undefined;
    this.isSideBySide = sweep.carried.length === 0 && !history.payments && !inputs.includes(POSITION.name);
    this.months = Math.max(this.longestRun(), this.isSideBySide ? ROWS_SIDE_BY_SIDE : 1);
    this.runner = (this.isSideBySide ? sideBySide : monthAfterMonth)(sweep, this.months);
    this.slots = wanted.flatMap((name) =>
      [history.columns.get(name) ?? []].flat().map(({ values }) => ({ values, field: this.field(givenInput(name)) })),
    );
    this.clock = { k: this.field(PAYMENT), month: this.field(MONTH_OF_YEAR), rate: this.field(MARKET_RATE) };
    this.field(POSITION).set(indices(this.months));
    this.paymentAt = paymentLookUp(history);
    this.needsRates = inputs.includes(MARKET_RATE.name);
  }

  set(parameter: string, value: number): void {
    this.field(givenInput(parameter)).fill(value);
  }

  run(visit: (batch: Batch) => void): void {
    const { history, runner, replayed } = this;
    const { firstRows, payments } = history;
    for (let loan = 0, end; loan + 1 < firstRows.length; loan = end) {
      end = this.isSideBySide ? rank(firstRows, firstRows[loan] + this.months) - 1 : loan + 1;
      const length = payments ? this.loadTape(loan, payments) : this.loadRows(firstRows[loan], firstRows[end]);
      const lead = replayed?.[firstRows[loan]] ?? 0;
      runner.run(length);
      if (replayed && length > lead + firstRows[end] - firstRows[loan]) this.closeGaps(loan, replayed);
      visit({ firstLoan: loan, endLoan: end, values: runner.outputs, shift: lead - firstRows[loan] });
    }
  }

  private field({ name }: Input): Float64Array {
    return this.runner.field(name) ?? new Float64Array(this.months);
  }

  private longestRun(): number {
    const { firstRows } = this.history;
    let longest = 1;
    for (let loan = 0; loan + 1 < firstRows.length; loan++) {
      const replayed = sum(this.replayed?.subarray(firstRows[loan], firstRows[loan + 1]) ?? []);
      longest = Math.max(longest, replayed + firstRows[loan + 1] - firstRows[loan]);
    }
    return longest;
  }

  /** The kernel's month `at` is the payment k months after `day`. */
  private setClock(row: number, at: number, day: Day, k: number): void {
    const { month, rate, start } = this.paymentAt(day, k);
    if (this.needsRates && Number.isNaN(rate)) throw noRate(this.history, loanAt(this.history, row), start);
    this.clock.k[at] = k;
    this.clock.month[at] = month;
    this.clock.rate[at] = rate;
  }

  /** Gives the number of months that it loaded, as `loadRows` does. */
  private loadTape(loan: number, payments: Int16Array): number {
    const { firstRows, originations = [] } = this.history;
    const first = firstRows[loan];
    const lead = this.replayed?.[first] ?? 0;
    const length = lead + firstRows[loan + 1] - first;
    for (const { values, field } of this.slots) field.fill(values[loan], 0, length);
    for (let at = 0; at < length; at++) this.setClock(first, at, originations[loan], payments[first] + at - lead);
    return length;
  }

  private loadRows(first: number, end: number): number {
    const { replayed } = this;
    const { days } = this.history;
    for (const { values, field } of this.slots) {
      if (!replayed) field.set(values.subarray(first, end));
      else for (let row = first, at = 0; row < end; row++) field.fill(values[row], at, (at += replayed[row] + 1));
    }
    let at = 0;
    for (let row = first; row < end; row++)
      for (let back = replayed ? replayed[row] : 0; back >= 0; back--) this.setClock(row, at++, days[row], 0 - back);
    return at;
  }

  /** Moves each row's outputs next to those of the row before. */
  private closeGaps(loan: number, replayed: Int16Array): void {
    const first = this.history.firstRows[loan];
    const end = this.history.firstRows[loan + 1];
    for (const values of this.runner.outputs) {
      for (let row = first, at = -1; row < end; row++) {
        at += replayed[row] + 1;
        values[replayed[first] + row - first] = values[at];
      }
    }
  }
}

/** An error for a value that a row cannot have. */
export function badRow(history: LoanHistory, row: number, problem: string): Error {
  const { name, idOf, days, stretches } = history;
  const month = stretches ? '' : ` in ${formatMonth(days[row])}`;
  return inputError(name, `for ${nounOf(history)} ${idOf(loanAt(history, row))}${month}, ${problem}`);
}

/** Each output for every row. */
export function columnsOf(
  observed: Observed,
  outputs: ReadonlyMap<string, Node>,
  more: readonly Carried[] = [],
): Float64Array[] {
  const { history } = observed;
  const names = [...outputs.keys()];
  const columns = names.map(() => new Float64Array(history.size));
  const replay = new Replay(observed, [...outputs.values()], [...observed.bound.memories, ...more]);
  replay.run(({ firstLoan, endLoan, values, shift }) => {
    columns.forEach((column, n) => {
      for (let row = history.firstRows[firstLoan]; row < history.firstRows[endLoan]; row++) {
        // Adding zero drops the sign of −0.
        column[row] = values[n][row + shift] + 0;
        if (!Number.isFinite(column[row]) && weightAt(history, row) > 0)
          throw badRow(history, row, `${names[n]} is ${column[row]}; check that row and the formula`);
      }
    });
  });
  return columns;
}
