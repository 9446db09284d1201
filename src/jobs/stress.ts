import type * as z from 'zod';
import { listOf } from '../base/words.ts';
import { readScenarioDocument, scenariosOf, type ScenarioSource } from '../io/scenario-file.ts';
import { mapping } from '../io/validate.ts';
import { parallel } from '../market/curve.ts';
import { withShift } from '../market/market.ts';
import { incomeOfAll, valueOfAll } from '../risk/instruments.ts';
import type { Change, Figures, Holding, Portfolio } from '../risk/portfolio.ts';
import { changeOf, type Scenario, shockedMarket } from '../risk/scenario.ts';
import { GREEK_SHIFT, greeksOf } from '../valuation/greeks.ts';
import { type Context, defineJob, type Job, type Recorded } from './job.ts';
import { byField, existingField, type Hedges, loadHedges, loadPositions, positionFields } from './positions.ts';
import { documentSource, flag, numberBetween } from './request.ts';

const schema = mapping({
  ...positionFields,
  scenarios: documentSource<ScenarioSource>('a scenario file, or the name of a built-in set such as irrbb-eu'),
  by: byField,
  existing: existingField,
  tier1: numberBetween(1, 1e18, 'Tier 1 capital as an amount, such as 500000000').optional(),
  greeks: flag,
});

export type StressRequest = z.input<typeof schema>;

/** The book under a scenario, without its hedges. */
export interface Stressed extends Figures {
  readonly change: number;
  readonly duration?: number;
}

export interface ScenarioResult extends Stressed {
  readonly name: string;
  /** With `existing`: the hedges' own change, and the book's and theirs together. */
  readonly hedgeChange?: number;
  readonly hedgedChange?: number;
  /** Where the scenario asks for it: in twelve months' income of the assets and their hedges. */
  readonly incomeChange?: number;
  readonly groups?: readonly (Stressed & { readonly group: string })[];
}

export interface OutlierTest {
  readonly test: 'value' | 'income';
  /** The scenario that loses most, hedges included. */
  readonly scenario: string;
  readonly loss: number;
  /** Of Tier 1 capital. */
  readonly share: number;
  readonly limit: number;
  readonly outlier: boolean;
}

export interface StressResult extends Recorded {
  readonly base: Holding & { readonly duration?: number; readonly hedgeValue?: number; readonly income?: number };
  readonly scenarios: readonly ScenarioResult[];
  /** With `tier1`. */
  readonly outlierTests?: readonly OutlierTest[];
}

/** For the whole and each subtotal. */
async function durationsAt(portfolio: Portfolio, change: Change, figures: readonly Figures[]): Promise<number[]> {
  const at = (size: number): Promise<readonly Figures[]> =>
    portfolio.revalue({ ...change, market: withShift(change.market ?? portfolio.market, parallel(size)) });
  const [up, down] = [await at(GREEK_SHIFT), await at(-GREEK_SHIFT)];
  return figures.map(({ value }, group) => greeksOf(value, up[group].value, down[group].value).duration);
}

function outlierTests(results: readonly ScenarioResult[], tier1: number): OutlierTest[] {
  const test = (
    name: OutlierTest['test'],
    limit: number,
    of: (result: ScenarioResult) => number | undefined,
  ): OutlierTest[] => {
    const [worst] = results.filter((result) => of(result) !== undefined).sort((a, b) => (of(a) ?? 0) - (of(b) ?? 0));
    const loss = worst && Math.max(-(of(worst) ?? 0), 0);
    return worst
      ? [{ test: name, scenario: worst.name, loss, share: loss / tier1, limit, outlier: loss > limit * tier1 }]
      : [];
  };
  return [
    ...test('value', 0.15, ({ hedgedChange, change }) => hedgedChange ?? change),
    ...test('income', 0.05, ({ incomeChange }) => incomeChange),
  ];
}

/** A function for a year's income under a scenario, if any scenario wants it and the market can give it. */
function incomeUnder(
  portfolio: Portfolio,
  hedges: Hedges,
  scenarios: readonly Scenario[],
  { intake }: Context,
): ((scenario: Scenario) => Promise<number>) | undefined {
  if (!scenarios.some(({ income }) => income)) return undefined;
  if (portfolio.market.mortgageRates.length === 0) {
    intake.warn('The market has no mortgageRates to lend run-off at, so the change in income is left out.');
    return undefined;
  }
  intake.warn(
    'Income is that of these assets and their hedges only, on a constant balance sheet: it leaves out the cost of funding.',
  );
  return async (scenario) =>
    (await portfolio.income(changeOf(portfolio, scenario))) +
    incomeOfAll(shockedMarket(hedges.market, scenario), hedges.instruments);
}

/** A change of zero can read as safety where the model merely lacks the behaviour that a scenario shocks. */
function idleWarnings(scenarios: readonly Scenario[], results: readonly ScenarioResult[], model: string): string[] {
  const idle = scenarios.filter(({ speeds = {}, penaltyMultiple = 1 }, i) => {
    const isShocked = [...Object.values(speeds), penaltyMultiple].some((multiple) => multiple !== 1);
    return isShocked && Math.abs(results[i].change) <= 1e-12 * Math.abs(results[i].value);
  });
  if (idle.length === 0) return [];
  return [
    `Nothing changes under ${listOf(idle.map(({ name }) => name))}: with ${model}, this book has none of the prepayment or penalties that are shocked there.`,
  ];
}

export const stressJob: Job<StressRequest, StressResult> = defineJob(schema, async (request, context) => {
  const { greeks = true, tier1 } = request;
  const document = await readScenarioDocument(request.scenarios, context.intake);
  const positions = await loadPositions(request, context, document.data.scenarios.length);
  const { portfolio, settings } = positions;
  const scenarios = scenariosOf(document, portfolio.market.currency, portfolio.model);
  portfolio.expect(scenarios.length - document.data.scenarios.length + (greeks ? 2 * (scenarios.length + 1) : 0));
  const hedges = await loadHedges(request, positions, context);
  if (document.data.caution) context.intake.warn(document.data.caution);
  if (portfolio.sampling === 'static' && scenarios.some(({ volatility }) => volatility)) {
    context.intake.warn(
      'Along the forward curve the book has no volatility to shock; leave --static out to see that part.',
    );
  }

  const hedgeValue = request.existing === undefined ? undefined : valueOfAll(hedges.market, hedges.instruments);
  const incomeOf = incomeUnder(portfolio, hedges, scenarios, context);
  const income = await incomeOf?.({ name: 'base' });
  const base = {
    ...portfolio.base[0],
    duration: greeks ? (await durationsAt(portfolio, {}, portfolio.base))[0] : undefined,
    hedgeValue,
    income,
  };

  const results: ScenarioResult[] = [];
  for (const scenario of scenarios) {
    const change = changeOf(portfolio, scenario);
    const figures = await portfolio.revalue(change);
    const durations = greeks ? await durationsAt(portfolio, change, figures) : [];
    const [whole, ...parts] = figures.map((own, group) => ({
      ...own,
      change: own.value - portfolio.base[group].value,
      duration: durations[group],
    }));
    const hedgeChange =
      hedgeValue !== undefined
        ? valueOfAll(shockedMarket(hedges.market, scenario), hedges.instruments) - hedgeValue
        : undefined;
    results.push({
      name: scenario.name,
      ...whole,
      ...(hedgeChange !== undefined && { hedgeChange, hedgedChange: whole.change + hedgeChange }),
      ...(parts.length > 0 && { groups: parts.map((part, i) => ({ group: portfolio.groupNames[i], ...part })) }),
    });
  }
  context.intake.warn(...idleWarnings(scenarios, results, portfolio.model.name));
  // After the values, so that the two kernels do not take turns.
  for (const [i, scenario] of scenarios.entries()) {
    if (scenario.income && incomeOf)
      results[i] = { ...results[i], incomeChange: (await incomeOf(scenario)) - (income ?? 0) };
  }
  return {
    base,
    scenarios: results,
    ...(tier1 !== undefined && { outlierTests: outlierTests(results, tier1) }),
    settings: { ...settings, greeks, tier1 },
  };
});
