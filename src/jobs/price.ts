import * as z from 'zod';
import { at, inputError } from '../base/errors.ts';
import { parseRate } from '../base/units.ts';
import { formatDay } from '../calendar/day.ts';
import { scoreBy } from '../io/tables/headers.ts';
import { readTable } from '../io/tables/read-table.ts';
import { mapping, quantity, rate } from '../io/validate.ts';
import { type Bond, isFloater } from '../products/bonds/bond.ts';
import { type KeyFigures, keyFigures } from '../valuation/bonds/key-figures.ts';
import { bondFields, bondFieldsWith, loadBonds } from './bonds.ts';
import { marketCharts } from './charts.ts';
import { chosenBonds } from './chosen-bonds.ts';
import { defineJob, flagOf, type Job, type Recorded } from './job.ts';
import {
  flag,
  marketSource,
  modelSource,
  numberBetween,
  readingFields,
  samplingFields,
  tableSource,
  valuesByName,
} from './request.ts';

/** The columns of a bond list that can be given on their own, to describe one bond with no file. */
export const BOND_FLAGS = [
  'id',
  'type',
  'coupon',
  'maturity',
  'amortisation',
  'frequency',
  'interestOnlyUntil',
  'poolFactor',
  'announced',
  'callPrice',
  'cap',
  'margin',
  'wac',
  'term',
  'age',
  'delay',
] as const;

type BondFlag = (typeof BOND_FLAGS)[number];

/** Refuses a flag that this type of bond would ignore. */
function checkFlags(bond: Bond, described: readonly BondFlag[]): void {
  const isFloaterFlag = (name: BondFlag): boolean => name === 'cap' || name === 'margin';
  const idle = described.find((name) => !(name in bond) || (isFloaterFlag(name) && !isFloater(bond)));
  if (idle)
    throw inputError(flagOf([idle]), `a ${bond.type} bond has no ${idle}; leave it out, or name another --type`);
}

const cell = quantity('a number or text').optional();
type OneBond = Record<BondFlag, typeof cell>;

const schema = mapping({
  bonds: tableSource.optional(),
  ...(Object.fromEntries(BOND_FLAGS.map((name) => [name, cell])) as OneBond),
  market: marketSource,
  model: modelSource.optional(),
  set: valuesByName.optional(),
  spread: rate.optional(),
  price: numberBetween(0.01, 1000, 'a clean price per 100, such as 98.5').optional(),
  yield: rate.optional(),
  only: z.array(z.string()).min(1).optional(),
  quote: valuesByName.optional(),
  greeks: flag,
  ...bondFields,
  ...samplingFields,
  ...readingFields,
});

export type PriceRequest = z.input<typeof schema>;

export interface PriceResult extends Recorded {
  readonly settlement: string;
  readonly bonds: readonly KeyFigures[];
}

export const priceJob: Job<PriceRequest, PriceResult> = defineJob(
  schema,
  async (request, { intake, executor, illustrate }) => {
    const described = BOND_FLAGS.filter((name) => request[name] !== undefined);
    if (request.bonds && described.length > 0) {
      throw inputError(
        flagOf([described[0]]),
        `this describes one bond in place of a file; for a list, use --default ${described[0]}=VALUE`,
      );
    }
    if (!request.bonds && request.coupon === undefined) {
      throw inputError('price', 'found no bonds; name a file, or describe one with --coupon 4% --maturity 2056-10-01');
    }
    const alone = {
      id: 'bond',
      type: request.wac === undefined ? 'callable' : 'pass-through',
      ...Object.fromEntries(described.map((name) => [name, request[name]])),
      ...Object.fromEntries(
        (['coupon', 'wac', 'cap', 'margin'] as const).flatMap((name) => {
          const given = request[name];
          return given === undefined ? [] : [[name, at(flagOf([name]), () => parseRate(given))]];
        }),
      ),
    };
    const score = scoreBy(bondFieldsWith(), request.column);
    const table = await readTable(request.bonds ?? [alone], { role: 'bonds', score, sheet: request.sheet }, intake);
    // The flags' rates are decimals by now, whatever their size.
    const reading = request.bonds ? request : { ...request, ratesIn: 'decimal' as const };
    const loaded = await loadBonds(table, reading, false, intake);
    checkFlags(loaded.plan.bonds[0], described);
    const { plan, quotes } = chosenBonds(loaded, request);
    await illustrate(() => marketCharts(plan));
    const { greeks = true } = request;
    return {
      settlement: formatDay(plan.settlement),
      bonds: await keyFigures(plan, quotes, executor, greeks),
      settings: { ...loaded.settings, greeks, quote: request.quote },
    };
  },
);
