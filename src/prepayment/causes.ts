import {
  add,
  constant,
  div,
  exp,
  less,
  log,
  max,
  min,
  mul,
  type Node,
  type Operand,
  select,
  sub,
} from '../formula/graph.ts';
import type { Cause } from './model.ts';

export type Causes = Readonly<Record<Cause, Node>>;

/** A negative probability becomes NaN, so that it cannot pass unnoticed. So does an infinite one. */
function checked(probability: Node): Node {
  const { low, high } = probability.range;
  const signed = low < 0 ? select(less(probability, 0), NaN, max(probability, 0)) : probability;
  return high < Infinity ? signed : select(less(signed, Infinity), signed, NaN);
}

/** The model's causes, each times its speed, with moving and refinancing scaled to 1 where they sum above it. */
export function probabilities(causes: Causes, speeds: Readonly<Partial<Record<Cause, Operand>>> = {}): Causes {
  const sped = (cause: Cause): Node => mul(checked(causes[cause]), speeds[cause] ?? 1);
  const [move, refinance, curtail] = [sped('move'), sped('refinance'), sped('curtail')];
  const total = add(move, refinance);
  const scale = total.range.high > 1 ? div(1, max(total, 1)) : constant(1);
  return { move: mul(move, scale), refinance: mul(refinance, scale), curtail };
}

/** The same probabilities at a multiple of their yearly rate. */
export function scaleCpr({ move, refinance, curtail }: Causes, multiple: number, stepsPerYear: number): Causes {
  const scaled = (smm: Node): Node => {
    const cpr = sub(1, exp(mul(log(max(sub(1, smm), 0)), stepsPerYear)));
    return sub(1, exp(div(log(sub(1, min(mul(cpr, multiple), 1))), stepsPerYear)));
  };
  const total = add(move, refinance);
  const ratio = div(scaled(total), max(total, 1e-100));
  return { move: mul(move, ratio), refinance: mul(refinance, ratio), curtail: scaled(curtail) };
}
