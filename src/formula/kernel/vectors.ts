/** The few operations on vectors of doubles that every back end must have. Each rounds as IEEE 754 says, so all agree. */
import type { Extent } from '../sweep.ts';

/** Where numbers lie in the kernel's memory: an address, and the loop variable that is added to it. */
export interface Place {
  readonly address: number;
  /**
   * A `cell` is a month's row and a path in it. A `partial` is one of a sum's running totals, chosen by the path. A
   * `chunk` is a back end's own row, outside the kernel's memory.
   */
  readonly along?: 'month' | 'path' | 'cell' | 'partial' | 'chunk';
  /** For a cell of one of several rows: where this month's further address is, as a whole number of 64 bits. */
  readonly row?: Place;
}

export type VectorOperation =
  | 'add'
  | 'sub'
  | 'mul'
  | 'div'
  | 'sqrt'
  | 'floor'
  | 'quickMin'
  | 'quickMax'
  | 'less'
  | 'atMost'
  | 'equal'
  | 'unequal'
  | 'and'
  | 'andNot'
  | 'or'
  | 'choose'
  | 'addBits'
  | 'subBits'
  | 'toExponent'
  | 'fromExponent';

/** A `splat` is one double in every lane. A `lookUp` takes each lane's entry of a table, at a position that is within it. */
export type Vector =
  | { readonly op: VectorOperation; readonly args: readonly Vector[] }
  | { readonly op: 'load' | 'splat'; readonly args: readonly Vector[]; readonly place: Place }
  | { readonly op: 'lookUp'; readonly args: readonly Vector[]; readonly place: Place; readonly entries: number };

const operation =
  (op: VectorOperation) =>
  (...args: Vector[]): Vector => ({ op, args });

export const v = {
  add: operation('add'),
  sub: operation('sub'),
  mul: operation('mul'),
  div: operation('div'),
  sqrt: operation('sqrt'),
  floor: operation('floor'),
  /** The second argument where it is the lesser, or the greater, and else the first. So only the first passes on a NaN. */
  quickMin: operation('quickMin'),
  quickMax: operation('quickMax'),
  /** Each gives a mask: all ones in the lanes where it holds. */
  less: operation('less'),
  atMost: operation('atMost'),
  equal: operation('equal'),
  unequal: operation('unequal'),
  and: operation('and'),
  /** The first argument's bits, less the second's. */
  andNot: operation('andNot'),
  or: operation('or'),
  /** (yes, no, mask) */
  choose: operation('choose'),
  /** On each lane's 64 bits as a whole number. */
  subBits: operation('subBits'),
  addBits: operation('addBits'),
  toExponent: operation('toExponent'),
  fromExponent: operation('fromExponent'),
};

/** How far `toExponent` and `fromExponent` shift a lane. */
export const MANTISSA_BITS = 52;

export interface Store {
  readonly place: Place;
  readonly value: Vector;
  /** Adds to what is there instead of replacing it. */
  readonly adds?: boolean;
}

/** The body of a loop. It reads all that it needs as that was before any of its stores. */
export type Body = readonly Store[];

/**
 * A sum over a group of paths has this many running totals, which take the paths in turn. With t for them, it is
 * ((t₀ + t₄) + (t₂ + t₆)) + ((t₁ + t₅) + (t₃ + t₇)). So vectors of any width add in the same order.
 */
export const PARTIALS = 8;

export interface Total {
  /** The address of its running totals, unless it is zero. */
  readonly partials?: number;
  /** The double that it is multiplied by. */
  readonly factor: Place;
  /** Of its row of groups for the first month. */
  readonly address: number;
}

/**
 * A sweep as loops over vectors:
 *
 *     once;   for each path: starts;   for each month: months;
 *     for each month, for each group:   for each of its paths: paths;   totals
 */
export interface Loops {
  readonly once: Body;
  readonly starts: Body;
  readonly months: Body;
  readonly paths: Body;
  readonly totals: readonly Total[];
  readonly backwards: boolean;
}

export interface Program extends Loops {
  readonly extent: Extent;
}
