import { formatDay, rollMonths } from '../calendar/day.ts';
import { expectedFlows } from './expected-flows.ts';
import type { LoanRun } from './loan-pass.ts';
import { balancesOf } from './totals.ts';

/** Expected amounts, undiscounted. */
export interface MonthlyFlows {
  readonly date: string;
  readonly interest: number;
  readonly scheduled: number;
  /** The sum of `moved`, `refinanced` and `curtailed`. */
  readonly prepaid: number;
  readonly moved: number;
  readonly refinanced: number;
  readonly curtailed: number;
  readonly penalty: number;
  readonly total: number;
  /** After this month's payments. */
  readonly balance: number;
  /** What is prepaid, as a share of what is left after the scheduled payment. */
  readonly smm: number;
  readonly cpr: number;
  /** With `variables`: each one's mean over the paths. */
  readonly variables?: Readonly<Record<string, number>>;
}

export async function monthlyFlows(run: LoanRun): Promise<MonthlyFlows[]> {
  const flows = await expectedFlows(run);
  const balances = balancesOf([flows.scheduled, flows.moved, flows.refinanced, flows.curtailed]);
  return Array.from(balances, (balance, k) => {
    const [interest, scheduled, penalty] = [flows.interest[k], flows.scheduled[k], flows.penalty[k]];
    const causes = { moved: flows.moved[k], refinanced: flows.refinanced[k], curtailed: flows.curtailed[k] };
    const prepaid = causes.moved + causes.refinanced + causes.curtailed;
    const smm = prepaid > 0 ? prepaid / (prepaid + balance) : 0;
    const date = formatDay(rollMonths(run.plan.market.asOf, k + 1));
    const total = interest + scheduled + prepaid + penalty;
    return { date, interest, scheduled, prepaid, ...causes, penalty, total, balance, smm, cpr: 1 - (1 - smm) ** 12 };
  });
}
