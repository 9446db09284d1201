import { add, constant, max, mul, type Node, sub } from '../formula/graph.ts';
import { probabilities } from '../prepayment/causes.ts';
import type { Model } from '../prepayment/model.ts';
import { SURVIVAL } from '../products/flows.ts';
import { columnsOf, observe } from './covariates.ts';
import type { LoanHistory } from './history.ts';

/** A model's probabilities for every row of a history, and each row's balance. */
export interface Predictions {
  readonly move: Float64Array;
  readonly refinance: Float64Array;
  readonly balance: Float64Array;
}

export function predict(history: LoanHistory, model: Model): Predictions {
  const observed = observe(history, model);
  const causes = probabilities(observed.bound.causes);
  const weight = history.columns.has('balance') ? (observed.names.get('balance') as Node) : constant(1);
  const survival = {
    state: SURVIVAL,
    start: constant(1),
    next: mul(SURVIVAL, max(sub(1, add(causes.move, causes.refinance)), 0)),
  };
  const outputs = new Map([
    ['the probability of moving', causes.move],
    ['the probability of refinancing', causes.refinance],
    ['the balance', weight],
  ]);
  const [move, refinance, balance] = columnsOf(observed, outputs, [survival]);
  return { move, refinance, balance };
}
