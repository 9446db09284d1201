/** Brings a model's memories up to today, by replaying it over each loan's past on the mortgage rates of that time. */
import { countOf } from '../base/words.ts';
import { formatDay, rollMonths } from '../calendar/day.ts';
import { equal, input, MONTH, type Node } from '../formula/graph.ts';
import { Kernel } from '../formula/kernel/kernel.ts';
import { between } from '../formula/range.ts';
import { rootsOf, type Sweep } from '../formula/sweep.ts';
import { inputsOf } from '../formula/traverse.ts';
import type { History } from '../market/market.ts';
import { indices, rank } from '../numerics/vectors.ts';
import { bindModel, type BoundModel } from '../prepayment/bind.ts';
import { type Book, kindOf } from '../products/book.ts';
import { contractOf } from '../products/contract.ts';
import { SURVIVAL } from '../products/flows.ts';
import { isPathInput } from '../rates/inputs.ts';
import { clockValues, loanLoader, type LoanPlan, stepSettingOf } from './loan-plan.ts';
import { loanScope, paymentNumber, type StepSetting } from './loan-step.ts';

type Memories = BoundModel['memories'];

const PAST_RATE = input('past:mortgageRate', MONTH, between(-1, 1));

/** The memories that need nothing of the past but the contract, the mortgage rate and each other. */
function replayable(memories: Memories): Memories {
  const kept = memories.filter(({ next }) =>
    inputsOf([next]).every((needed) => {
      const isMemory = needed.name.startsWith('memory:');
      return isMemory
        ? memories.some(({ state }) => state.name === needed.name)
        : needed !== SURVIVAL && !isPathInput(needed);
    }),
  );
  return kept.length === memories.length ? kept : replayable(kept);
}

function pastMemories(kind: number, setting: StepSetting): Memories {
  const contract = contractOf(kindOf(kind).type, setting.shape.terms, setting.k);
  return bindModel(setting.model, { ...loanScope(contract, setting), isFirst: equal(contract.age, 1) }).memories;
}

/** The book with a column for each memory that could be replayed, which then starts from it. */
export function warmUp(plan: LoanPlan, book: Book, history: History): { book: Book; warnings: string[] } {
  const oldest = plan.shape.terms.age.high;
  if (oldest === 0) return { book, warnings: [] };
  const { asOf } = plan.market;
  const today = stepSettingOf({ ...plan, sampling: 'static' });
  const setting: StepSetting = {
    ...today,
    k: paymentNumber(1 - oldest, 0),
    rates: { ...today.rates, mortgageRate: (): Node => PAST_RATE },
    shape: { ...plan.shape, columns: plan.shape.columns.filter(({ name }) => !isSeed(plan, name)) },
  };
  const { kinds } = plan.shape;
  const all = kinds.map((kind) => pastMemories(kind, setting));
  const replayed = all.map(replayable);
  const isOpen = (name: string): boolean =>
    plan.shape.columns.find((column) => column.name === name)?.range.nan ?? true;
  const lacking = new Set(
    all.flatMap((memories, i) => memories.filter((m) => !replayed[i].includes(m)).map((m) => m.name)),
  );
  const warnings = [...lacking].filter(isOpen).map((name) => {
    return `The memory ${name} needs more of the past than mortgage rates, so it keeps its start; a tape column named ${name} would set it.`;
  });
  const names = [...new Set(replayed.flat().map(({ name }) => name))].filter(isOpen);
  if (names.length === 0) return { book, warnings };

  const sweeps = replayed.map((carried): Sweep => ({ carried, sums: [], writes: [] }));
  const kernel = new Kernel(sweeps, { months: oldest, groups: 1, groupSize: 2 });
  // Row i is month k = i + 1 − oldest, which sees the rates of date k − 1.
  const latest = indices(oldest).map((i) => rank(history.days, rollMonths(asOf, i - oldest)) - 1);
  const pastRates = latest.map((at) => history.rates[at]);
  for (const [{ name }, values] of [...clockValues(asOf, 1 - oldest, 0), [PAST_RATE, pastRates] as const]) {
    if (kernel.has(name)) kernel.field(name).set(values);
  }

  const loadLoan = loanLoader(inputsOf(sweeps.flatMap(rootsOf)), (name) => kernel.field(name), book);
  const seeds = new Map(
    names.map((name) => [
      name,
      Float64Array.from(book.columns.get(name)?.values ?? new Float64Array(book.size).fill(NaN)),
    ]),
  );
  const results = replayed.map((memories) =>
    memories.map(({ name, state }) => ({ seed: seeds.get(name), final: kernel.field(state.name) })),
  );
  let tooOld = 0;
  for (let loan = 0; loan < book.size; loan++) {
    const [first, sweep] = [oldest - book.terms.age[loan], kinds.indexOf(book.kinds[loan])];
    if (latest[first] < 0) tooOld++;
    if (first === oldest || latest[first] < 0) continue;
    loadLoan(loan);
    kernel.run(sweep, first, oldest);
    for (const { seed, final } of results[sweep]) if (seed && Number.isNaN(seed[loan])) seed[loan] = final[0];
  }

  const [begins, ends] = [history.days[0], history.days[history.days.length - 1]];
  if (tooOld > 0) {
    warnings.push(
      `The mortgage rate history begins on ${formatDay(begins)}, so the memories of ${countOf(tooOld, 'older loan')} keep their start.`,
    );
  }
  if (ends < rollMonths(asOf, -2)) {
    warnings.push(`The mortgage rate history ends on ${formatDay(ends)}; its last rate stands for the months since.`);
  }
  const columns = new Map([...book.columns, ...[...seeds].map(([name, values]) => [name, { values }] as const)]);
  return { book: { ...book, columns }, warnings };
}

/** A column named after a variable holds today's value of its memory, which says nothing of the loan's first month. */
function isSeed({ model }: LoanPlan, name: string): boolean {
  return [...model.variables, ...model.scores].some((defined) => defined.name === name);
}
