/** What risk, hedges and stress tests need of a book, whether it holds loans or bonds. */
import type { Model } from '../prepayment/model.ts';
import type { Step } from '../valuation/linearise.ts';
import type { Adjustment } from '../valuation/loan-step.ts';
import type { World } from '../valuation/world.ts';

/** What is different from today. The paths' draws and every OAS stay. */
export interface Change extends Step, Omit<Adjustment, 'speeds'> {
  readonly model?: Model;
}

export interface Figures {
  readonly value: number;
  /** In years. */
  readonly averageLife: number;
  /** Over the next twelve months. */
  readonly cpr: number;
}

/** The whole first, and then each subtotal. */
export type ByGroup<T> = readonly T[];

/** Today's figures. For bonds the balance is the nominal, and value and price include accrued interest. */
export interface Holding extends Figures {
  readonly balance: number;
  readonly price: number;
  readonly priceError: number;
  readonly oas: number;
}

export interface Portfolio extends World {
  readonly model: Model;
  readonly groupNames: readonly string[];
  readonly base: ByGroup<Holding>;
  /** Whether the value is smooth enough in rates for derivatives and small shifts. */
  readonly isSmooth: boolean;
  /** Announces so many revaluations, for progress. */
  expect(revaluations: number): void;
  revalue(change: Change): Promise<ByGroup<Figures>>;
  /** Runs the adjoint pass, if there is one, and gives the first-order change in value for any step. */
  readonly linearise?: () => Promise<(step: Step) => ByGroup<number>>;
  /** Interest and penalties in the next twelve months, with what runs off lent again at that time's mortgage rate. */
  income(change: Change): Promise<number>;
}

/** Nothing where a change leaves the model alone, so that it runs on today's kernel and gives today's bits. */
export function adjustmentOf({ speeds, cprMultiple, penaltyMultiple }: Change): Adjustment | undefined {
  return [speeds, cprMultiple, penaltyMultiple].some((given) => given !== undefined)
    ? { speeds, cprMultiple, penaltyMultiple }
    : undefined;
}
