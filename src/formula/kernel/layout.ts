import { InputError } from '../../base/errors.ts';
import { type Input, MONTH, type Node, PATH } from '../graph.ts';
import { type Extent, rootsOf, type Sweep } from '../sweep.ts';
import { inOrder } from '../traverse.ts';
import { PARTIALS } from './vectors.ts';

export const DOUBLE = 8;

export type Level = 'loan' | 'month' | 'path';

/** The outermost loop that a node can be computed in. */
export const levelOf = ({ varies }: Node): Level => (varies & PATH ? 'path' : varies & MONTH ? 'month' : 'loan');

/** Every region is padded to a multiple of this many doubles, which is the widest vector and a line of the cache. */
export const PADDING = 8;

const padded = (length: number): number => PADDING * Math.ceil(length / PADDING);

export const monthRow = ({ months }: Extent): number => padded(months);

export const pathsIn = ({ groups, groupSize }: Extent): number => groups * groupSize;

const roomForGroups = ({ groups }: Extent): number => (groups > 1 ? padded(groups) : 1);

/** A run of doubles in the kernel's memory. */
export interface Region {
  readonly address: number;
  readonly length: number;
}

export interface Field extends Region {
  readonly isByPath: boolean;
}

/** Where everything lies in the memory that the sweeps of one kernel share. */
export interface Layout {
  readonly extent: Extent;
  /** By name: one number, one a month, one a path (a carried state), or a row of paths a month. */
  readonly fields: ReadonlyMap<string, Field>;
  /** The n-th sum of whichever sweep ran last: a row of groups a month. */
  readonly sums: readonly Region[];
  /** For each sweep, room for its constants, its tables and what it works out once. */
  readonly literals: readonly Region[];
  /** Room for a row of months for each value that a running sweep passes to its loop over paths. */
  readonly monthly: Region;
  /** The running totals of its sums, which are zero between groups. */
  readonly partials: Region;
  readonly bytes: number;
}

/** An address must fit an instruction's signed offset, with room to spare. */
const LARGEST_MEMORY = 2 ** 31 - 2 ** 16;

/** Room for the constants inside exp, log and the normal distribution. */
const BUILT_IN_LITERALS = 64;

/** Keeps equal-sized fields from falling on the same cache sets. */
const STAGGER = 320;

/** At most: its own place and its condition's, its table or its options' addresses, and their last position. */
const literalsFor = (node: Node): number =>
  5 + (node.op === 'table' ? node.entries.length : node.op === 'pick' ? 2 * node.args.length : 0);

export function layOut(sweeps: readonly Sweep[], extent: Extent): Layout {
  const { months, groups } = extent;
  const paths = pathsIn(extent);
  let bytes = 0;
  const reserve = (length: number): Region => {
    const address = bytes;
    bytes += DOUBLE * padded(length) + (length >= 512 ? STAGGER : 0);
    return { address, length };
  };

  const fields = new Map<string, Field>();
  const place = ({ name }: Input, rows: number, isByPath: boolean): void => {
    if (!fields.has(name)) fields.set(name, { ...reserve(isByPath ? rows * paths : rows), isByPath });
  };
  const nodes = sweeps.map((sweep) => inOrder(rootsOf(sweep)));
  const literals = nodes.map((used) =>
    reserve(used.reduce((count, node) => count + literalsFor(node), BUILT_IN_LITERALS)),
  );
  for (const { state } of sweeps.flatMap(({ carried }) => carried)) place(state, 1, true);
  for (const node of nodes.flat()) {
    if (node.op === 'input') place(node, node.varies & MONTH ? months : 1, levelOf(node) === 'path');
  }
  const mostSums = Math.max(...sweeps.map((sweep) => sweep.sums.length));
  const sums = Array.from({ length: mostSums }, () => ({
    ...reserve(months * roomForGroups(extent)),
    length: months * groups,
  }));
  const mostMonthly = Math.max(
    ...nodes.map(
      (used) => used.filter((node) => levelOf(node) === 'month' || node.op === 'pick' || node.op === 'select').length,
    ),
  );
  const monthly = reserve(mostMonthly * monthRow(extent));
  const partials = reserve(mostSums * PARTIALS);

  if (bytes > LARGEST_MEMORY) {
    throw new InputError('this model needs more than 2 GB of working memory on so many paths; use fewer --paths');
  }
  return { extent, fields, sums, literals, monthly, partials, bytes };
}

/** The same places for fewer paths, or for other groups of them, if there is room. Rows close up at the start of a field. */
export function narrowed(layout: Layout, extent: Extent): Layout | undefined {
  const [paths, room] = [extent, layout.extent].map(pathsIn);
  const { months, groups } = extent;
  if (months !== layout.extent.months || paths > room || groups > roomForGroups(layout.extent)) return undefined;
  const narrow = (field: Field): Field => (field.isByPath ? { ...field, length: (field.length / room) * paths } : field);
  return {
    ...layout,
    extent,
    fields: new Map([...layout.fields].map(([name, field]) => [name, narrow(field)])),
    sums: layout.sums.map(({ address }) => ({ address, length: months * groups })),
  };
}

export function fieldOf({ fields }: Layout, name: string): Region {
  const region = fields.get(name);
  if (!region) throw new Error(`the kernel has no field ${name}`);
  return region;
}
