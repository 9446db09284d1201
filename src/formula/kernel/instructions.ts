/** The vector operations for one operation of the graph. */
import { isConstant, isTruth, type Node } from '../graph.ts';
import { isComparison, type Operation } from '../operations.ts';
import { isFinite } from '../range.ts';
import { v, type Vector } from './vectors.ts';
import { type Constants, exp, expm1, log, log1p, logistic, magnitudeOf, normalCdf } from './vector-math.ts';

export interface Context extends Constants {
  /** A node that has already been computed. */
  vectorOf(node: Node): Vector;
  /** `maskOf` a condition, wherever that is best worked out. */
  maskFor(condition: Node): Vector;
}

/** All ones in the lanes where the condition holds. */
export function maskOf(context: Context, condition: Node): Vector {
  if (isComparison(condition.op)) return v[condition.op](...condition.args.map((arg) => context.vectorOf(arg)));
  if (isTruth(condition)) return v.and(...condition.args.map((arg) => context.maskFor(arg)));
  return v.unequal(context.vectorOf(condition), context.constant(0));
}

/** A number times a truth is that number under a mask. */
function masked(context: Context, { args }: Node): Vector | undefined {
  const at = args.findIndex((arg, i) => isTruth(arg) && isFinite(args[1 - i].range));
  return at < 0 ? undefined : v.and(context.vectorOf(args[1 - at]), context.maskFor(args[at]));
}

export function instructionFor(context: Context, op: Operation, node: Node): Vector {
  const product = op === 'mul' && masked(context, node);
  if (product) return product;
  // A condition is needed only as a mask.
  const [a, b, c] = node.args.map((arg, i) =>
    op === 'select' && i === 0 ? context.maskFor(arg) : context.vectorOf(arg),
  );
  const [first, second, third] = node.args;
  switch (op) {
    case 'add':
    case 'sub':
    case 'mul':
    case 'div':
      return v[op](a, b);
    case 'abs':
      return magnitudeOf(context, a);
    case 'sqrt':
    case 'floor':
      return v[op](a);
    case 'min':
    case 'max': {
      const quick = op === 'min' ? v.quickMin : v.quickMax;
      // A mask's ones are a NaN.
      return !second.range.nan ? quick(a, b) : !first.range.nan ? quick(b, a) : v.or(quick(a, b), v.unequal(b, b));
    }
    case 'less':
    case 'atMost':
    case 'equal':
      return v.and(maskOf(context, node), context.constant(1));
    case 'select':
      return isConstant(third, 0) ? v.and(b, a) : isConstant(second, 0) ? v.andNot(c, a) : v.choose(b, c, a);
    case 'normalCdf':
      return normalCdf(context, a);
    default:
      return { exp, expm1, log, log1p, logistic }[op](context, a, first.range);
  }
}
