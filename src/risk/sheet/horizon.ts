/**
 * What a bond returns up to a horizon, if the curve shifts in parallel today and every quote then stays. With P the clean
 * price, A the accrued interest, L the share that is left, and ′ for the horizon,
 *
 *     return = (L · (P′ + A′) + the payments, grown at the money-market rate) ÷ (P + A) − 1
 *
 * Its parts, each over P + A, are
 *
 *     coupon   = the interest paid + the payments' growth + L · A′ − A
 *     drawings = the principal paid − (1 − L) · P
 *     price    = L · (P′ − P)
 */
import { BASIS_POINT } from '../../base/units.ts';
import { type Day, formatDay, yearsBetween } from '../../calendar/day.ts';
import { addTenor } from '../../calendar/tenor.ts';
import { passCost } from '../../engine/pass.ts';
import type { Position } from '../../engine/position.ts';
import { parallel, zeroRate } from '../../market/curve.ts';
import { type Market, withShift } from '../../market/market.ts';
import { rollMarket } from '../../market/roll.ts';
import { indices, sum } from '../../numerics/vectors.ts';
import { accruedInterest, type Bond } from '../../products/bond-list/bond.ts';
import type { BondHolding } from '../../products/bond-list/holding.ts';
import type { Sampling } from '../../rates/sampling.ts';
import { bondByBond, type KeyFigures } from '../../valuation/key-figures.ts';
import { type Ledger, netValue, spreadAt, valuePosition } from '../../valuation/ledger.ts';
import { wideningTo } from '../../valuation/spread-risk.ts';
import { oneIn } from '../../valuation/fewer-paths.ts';
import { RunOff } from './run-off.ts';

export interface HorizonDates {
  readonly asOf: Day;
  readonly settlement: Day;
}

export interface HorizonReturn {
  readonly shift: number;
  /** Clean, per 100 then outstanding. Absent for a bond that has matured. */
  readonly price?: number;
  /** The share of today's nominal that is outstanding then. */
  readonly outstanding: number;
  /** Over the horizon, not made yearly. The next three add up to it. */
  readonly return: number;
  readonly fromCoupon: number;
  readonly fromDrawings: number;
  readonly fromPrice: number;
}

export interface Horizon {
  readonly date: string;
  readonly settlement: string;
  readonly returns: readonly HorizonReturn[];
  /** Of today's one-month zero rate, over the horizon. */
  readonly moneyMarketReturn: number;
  /** The rise in the OAS by the horizon that leaves that return, with no shift. Absent where no spread would. */
  readonly breakEvenWidening?: number;
}

const SHIFTS = [-100, -50, 0, 50, 100].map((size) => size * BASIS_POINT);
const UNSHIFTED = SHIFTS.indexOf(0);

/** Horizon prices take one in so many of the paths. The par rule's take far fewer: where it is in doubt, a drawing costs next to nothing. */
const THINNED = { prices: 2, parRule: 32 };

/** A bond that has next to nothing left would need a spread of no meaning to change its return. */
const WIDEST_BREAK_EVEN = 0.2;

/** One bond of the list under one shift. */
interface ShiftedBond {
  readonly runOff: RunOff;
  readonly shift: number;
  readonly today: KeyFigures;
}

/** The list with 100 of each of some bonds, on a later market. */
function listOn(
  { plan, history, executor }: Position,
  bonds: readonly Bond[],
  settlement: Day,
  market: Market,
  sampling: Sampling,
): Position {
  return bondByBond(bonds, settlement, { ...plan, history, executor, market, sampling });
}

const spreadsOf = (scenarios: readonly ShiftedBond[]): Float64Array =>
  Float64Array.from(scenarios, ({ today }) => today.oas);

async function ledgersAtTodaysOas(list: Position, scenarios: readonly ShiftedBond[]): Promise<Ledger[]> {
  list.executor.expect(passCost(list.plan));
  return (await valuePosition(list, spreadsOf(scenarios))).segments.map(([ledger]) => ledger);
}

/** Term after term, the par rule sees the price of what that term leaves, on today's quotes at its notice date. */
async function settleParRules(position: Position, byShift: readonly (readonly ShiftedBond[])[]): Promise<void> {
  const { market, sampling } = position.plan;
  const terms = new Set(byShift[0].flatMap(({ runOff }) => runOff.periods.map(({ end }) => end)));
  for (const end of [...terms].sort((a, b) => a - b)) {
    const paymentOf = ({ runOff }: ShiftedBond): number => runOff.periods.findIndex((period) => period.end === end);
    for (const scenarios of byShift) {
      const asking = scenarios.filter((each) => paymentOf(each) >= 0 && each.runOff.needsPrice(paymentOf(each)));
      if (asking.length === 0) continue;
      const [{ runOff, shift }] = asking;
      const { decided } = runOff.periods[paymentOf(asking[0])];
      const atNotice = withShift(rollMarket(market, Math.max(decided, market.asOf)), parallel(shift));
      const bonds = asking.map((each) => each.runOff.bondAfter(paymentOf(each) + 1));
      const list = listOn(position, bonds, end, atNotice, oneIn(THINNED.parRule, sampling));
      const ledgers = await ledgersAtTodaysOas(list, asking);
      asking.forEach((each, i) => each.runOff.decide(paymentOf(each), netValue([ledgers[i]])));
    }
  }
}

/** What is left of the bonds that have not matured, at the horizon. */
interface Remainder {
  readonly scenarios: readonly ShiftedBond[];
  readonly list: Position;
  readonly ledgers: readonly Ledger[];
}

async function remainderOf(position: Position, all: readonly ShiftedBond[], dates: HorizonDates): Promise<Remainder> {
  const { market, sampling } = position.plan;
  const scenarios = all.filter(({ runOff }) => !runOff.hasMatured);
  const bonds = scenarios.map(({ runOff }) => runOff.bondAfter());
  const later = withShift(rollMarket(market, dates.asOf), parallel(all[0].shift));
  const list = listOn(position, bonds, dates.settlement, later, oneIn(THINNED.prices, sampling));
  return { scenarios, list, ledgers: await ledgersAtTodaysOas(list, scenarios) };
}

/** `growthFrom` takes a payment to the horizon's settlement. */
function returnOf(scenario: ShiftedBond, { scenarios, list, ledgers }: Remainder, growthFrom: (paid: Day) => number) {
  const { runOff, shift, today } = scenario;
  const { payments, left } = runOff;
  const place = scenarios.indexOf(scenario);
  const accrued = list.accrued?.[place] ?? 0;
  const price = place < 0 ? undefined : netValue([ledgers[place]]) - accrued;
  const grown = sum(payments.map(({ cash, paid }) => cash * growthFrom(paid)));
  const principal = sum(payments.map(({ cash, interest }) => cash - interest));
  const parts = {
    fromCoupon: (grown - principal + left * accrued - today.accrued) / today.dirtyPrice,
    fromDrawings: (principal - (1 - left) * today.price) / today.dirtyPrice,
    fromPrice: price === undefined ? 0 : (left * (price - today.price)) / today.dirtyPrice,
  };
  return { shift, price, outstanding: left, return: sum(Object.values(parts)), ...parts };
}

/** For each bond that is left: the widening that takes its excess return away. The par rule answers to it. */
async function breakEvens({ scenarios, list, ledgers }: Remainder, excessOf: (scenario: ShiftedBond) => number) {
  const { bonds, settlement } = list.holding as BondHolding;
  const prices = Float64Array.from(scenarios, (scenario, i) => {
    const dirty = netValue([ledgers[i]]) - (excessOf(scenario) * scenario.today.dirtyPrice) / scenario.runOff.left;
    const isInReach = Math.abs(wideningTo(ledgers[i], dirty) ?? Infinity) < WIDEST_BREAK_EVEN;
    return isInReach ? dirty - accruedInterest(bonds[i], settlement) : NaN;
  });
  list.executor.expect(passCost(list.plan));
  const { spreads } = await valuePosition(list, spreadsOf(scenarios), { prices });
  return new Map(
    scenarios.map(({ today }, i) => [today, Number.isNaN(prices[i]) ? undefined : spreadAt(spreads, i) - today.oas]),
  );
}

/** `position` comes from `bondByBond`, and `figures` are its rows'. */
export async function horizonsOf(
  position: Position,
  figures: readonly KeyFigures[],
  dates: HorizonDates,
): Promise<Horizon[]> {
  const { market } = position.plan;
  const oneMonth = yearsBetween(market.asOf, addTenor(market.asOf, { months: 1, days: 0 }));
  const growthAt = (shift: number) => (from: Day) =>
    Math.exp((zeroRate(market.curve, oneMonth) + shift) * yearsBetween(from, dates.settlement));
  const moneyMarketReturn = growthAt(0)((position.holding as BondHolding).settlement) - 1;
  const byShift = SHIFTS.map((shift) => {
    const shifted = withShift(market, parallel(shift));
    return figures.map((today, row) => ({
      today,
      shift,
      runOff: new RunOff(position, row, shifted, dates.settlement),
    }));
  });
  await settleParRules(position, byShift);

  const remainders: Remainder[] = [];
  for (const scenarios of byShift) remainders.push(await remainderOf(position, scenarios, dates));
  const returnIn = (scenario: ShiftedBond, i: number): HorizonReturn =>
    returnOf(scenario, remainders[i], growthAt(SHIFTS[i]));
  const widenings = await breakEvens(
    remainders[UNSHIFTED],
    (each) => returnIn(each, UNSHIFTED).return - moneyMarketReturn,
  );
  return figures.map((today, row) => ({
    date: formatDay(dates.asOf),
    settlement: formatDay(dates.settlement),
    returns: indices(SHIFTS.length).map((i) => returnIn(byShift[i][row], i)),
    moneyMarketReturn,
    breakEvenWidening: widenings.get(today),
  }));
}
