/** The WebAssembly for one operation. */
import { isConstant, type Node } from '../graph.ts';
import { isComparison, type Operation } from '../operations.ts';
import { type Code, type Emitter, exp, expm1, log, log1p, logistic, normalCdf, v } from './vector-math.ts';

export interface Context extends Emitter {
  /** A node that has already been computed. */
  codeOf(node: Node): Code;
}

/** All ones in the lanes where the condition holds. */
function maskOf(context: Context, condition: Node): Code {
  if (isComparison(condition.op)) return v[condition.op](...condition.args.map((arg) => context.codeOf(arg)));
  return v.unequal(context.codeOf(condition), context.constant(0));
}

export function instructionFor(context: Context, op: Operation, node: Node): Code {
  const [a, b, c] = node.args.map((arg) => context.codeOf(arg));
  const [first, second, third] = node.args;
  switch (op) {
    case 'add':
    case 'sub':
    case 'mul':
    case 'div':
      return v[op](a, b);
    case 'abs':
    case 'sqrt':
    case 'floor':
      return v[op](a);
    case 'min':
    case 'max': {
      const quick = op === 'min' ? v.quickMin : v.quickMax;
      return !second.range.nan ? quick(a, b) : !first.range.nan ? quick(b, a) : v[op](a, b);
    }
    case 'less':
    case 'atMost':
    case 'equal':
      return v.and(maskOf(context, node), context.constant(1));
    case 'select': {
      const mask = maskOf(context, first);
      return isConstant(third, 0) ? v.and(b, mask) : isConstant(second, 0) ? v.andNot(c, mask) : v.choose(b, c, mask);
    }
    case 'normalCdf':
      return normalCdf(context, a);
    default:
      return { exp, expm1, log, log1p, logistic }[op](context, a, first.range);
  }
}
