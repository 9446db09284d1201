import * as z from 'zod';
import { at, inputError } from '../base/errors.ts';
import { BASIS_POINT, parseQuantity, parseRate, parseSpread } from '../base/units.ts';
import { countOf, percent } from '../base/words.ts';
import { formatDay } from '../calendar/day.ts';
import { BOND_FIELDS, type BondList } from '../io/bonds/read-bonds.ts';
import type { Intake } from '../io/intake.ts';
import { scoreBy } from '../io/tables/headers.ts';
import { readTable } from '../io/tables/read-table.ts';
import type { Table } from '../io/tables/table.ts';
import { expecting, mapping, oneOf, quantity, rate } from '../io/validate.ts';
import { type Model, namesInUse } from '../prepayment/model.ts';
import { type Bond, isPool } from '../products/bond-list/bond.ts';
import { isFloater } from '../products/danish/bond.ts';
import { bondByBond, type KeyFigures, keyFigures } from '../valuation/key-figures.ts';
import { BOND_PATHS, type BondQuote, loadBonds, quoteOfEach, quotesOf } from './bonds.ts';
import { marketCharts } from './charts.ts';
import { chosenBonds } from './chosen-bonds.ts';
import { type SheetFigures, sheetFields, sheetFigures, sheetRequestOf, sheetSettings } from './daily-sheet.ts';
import { BOND_FLAGS, type BondFlag, flagOf } from './flags.ts';
import { givenModel } from './given-model.ts';
import { type Context, defineJob, type Job, type Recorded } from './job.ts';
import { loadMarket, samplingOf } from './markets.ts';
import { type Refinancing, REFINANCING_SOURCES, withRefinancing } from './open-series.ts';
import { deskFields, deskRequestOf, deskSettings, type PoolFigures, withPoolFigures } from './pool-desk.ts';
import {
  bondFields,
  creditFields,
  fileSource,
  flag,
  marketSource,
  modelSource,
  priceFrom,
  readingFields,
  samplingFields,
  tableSource,
  valuesByName,
} from './request.ts';
import type { PriceRequest } from './requests/valuation.ts';
import { settingsOf } from './settings.ts';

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
  credit: creditFields.credit,
  spread: rate.optional(),
  price: priceFrom(0.01, 'a clean price per 100, such as 98.5 or 98-16').optional(),
  yield: rate.optional(),
  add: z
    .union([z.array(tableSource), fileSource.transform((file) => [file])], expecting('a file, or a list of files'))
    .optional(),
  only: z.array(z.string()).min(1).optional(),
  quote: valuesByName.optional(),
  greeks: flag,
  refinancing: oneOf(REFINANCING_SOURCES).optional(),
  ...sheetFields,
  ...deskFields,
  ...bondFields,
  ...samplingFields,
  ...readingFields,
});

export interface PriceResult extends Recorded {
  readonly settlement: string;
  readonly bonds: readonly (KeyFigures & PoolFigures & SheetFigures)[];
  /** With `refinancing: 'open'`: the rates that the list's open series give. */
  readonly refinancing?: readonly Refinancing[];
  /** With `roll`: the back date. */
  readonly rollSettlement?: string;
}

type CheckedRequest = z.output<typeof schema>;

function rowOfFlags(request: CheckedRequest, described: readonly BondFlag[]): Record<string, unknown> {
  const rates = (['coupon', 'wac', 'cap', 'margin'] as const).flatMap((name) => {
    const given = request[name];
    const parse = name === 'margin' ? parseSpread : parseRate;
    return given === undefined ? [] : [[name, at(flagOf([name]), () => parse(given))] as const];
  });
  return {
    id: 'bond',
    type: request.wac === undefined ? 'callable' : 'pass-through',
    ...Object.fromEntries(described.map((name) => [name, request[name]])),
    ...Object.fromEntries(rates),
  };
}

/** From here up, a bare rate is as likely a fraction of a percent as a decimal. */
const DOUBTFUL_BARE_RATE = 0.1;

function questionRateFlags(request: CheckedRequest, intake: Intake): void {
  for (const name of ['coupon', 'yield'] as const) {
    const rate = parseQuantity(request[name] ?? '');
    if (rate?.bare && Math.abs(rate.value) >= DOUBTFUL_BARE_RATE)
      intake.warn(`--${name} ${request[name]} is read as ${percent(rate.value, 1)}; write % after a percentage.`);
  }
}

/** No mortgage bond but a strip trades this far from the curve. */
const WIDEST_USUAL_OAS = 0.05;

/** An OAS of 12 that is typed where a price goes is a valid price, and shows only in what follows from it. */
function questionQuotes(
  bonds: readonly Bond[],
  quotes: readonly BondQuote[],
  figures: readonly KeyFigures[],
  intake: Intake,
): void {
  const odd = figures.filter(
    ({ oas }, i) => quotes[i].kind === 'price' && !bonds[i].type.endsWith('strip') && Math.abs(oas) > WIDEST_USUAL_OAS,
  );
  if (odd.length === 0) return;
  const [{ id, price, oas }] = odd;
  intake.warn(
    `The price of ${countOf(odd.length, 'bond')} is far from the market: ${id} at ${price.toFixed(2)} has an OAS of ${Math.round(oas / BASIS_POINT)}bp. A price is per 100, and an OAS needs bp after it.`,
  );
}

/** The request's file, or the one row that its flags describe. */
function tableOf(request: CheckedRequest, described: readonly BondFlag[], intake: Intake): Promise<Table> {
  if (request.bonds && described.length > 0)
    throw inputError(
      flagOf([described[0]]),
      `this describes one bond in place of a file; for a list, use --default ${described[0]}=VALUE`,
    );
  if (!request.bonds && request.coupon === undefined)
    throw inputError('price', 'found no bonds; name a file, or describe one with --coupon 4% --maturity 2056-10-01');
  questionRateFlags(request, intake);
  const wanted = { role: 'bonds', score: scoreBy(BOND_FIELDS, request.column), sheet: request.sheet };
  return readTable(request.bonds ?? [rowOfFlags(request, described)], wanted, intake);
}

/** Above par a Danish bond's speed rests on its burnout, and a closed series has seldom had none. */
function questionPoolFactors(list: BondList & { model: Model }, figures: readonly KeyFigures[], intake: Intake): void {
  if (!namesInUse(list.model).has('poolFactor')) return;
  const prices = new Map(figures.map(({ id, price }) => [id, price]));
  const unknown = list.bonds.filter(
    (bond, row) =>
      !isPool(bond) &&
      bond.type === 'callable' &&
      !list.hasPoolFactor[row] &&
      (prices.get(bond.id) ?? 0) > bond.callPrice,
  );
  if (unknown.length === 0) return;
  intake.warn(
    `No poolFactor is given for ${countOf(unknown.length, 'bond')} above par, such as ${unknown[0].id}. It counts as 100%, which is too fast for a series that has prepaid before.`,
  );
}

/** The request's bonds on its market, ready to price. */
async function loadList(request: CheckedRequest, { intake, executor }: Context) {
  const described = BOND_FLAGS.filter((name) => request[name] !== undefined);
  const table = await tableOf(request, described, intake);
  const sampling = samplingOf(request, BOND_PATHS, intake);
  const loaded = await loadMarket(request.market, sampling === 'static', intake);
  // Each Danish bond is a block of its own, while a short list of pools is one block, and needs no threads.
  const hasBlocks = sampling !== 'static' && table.size > 1 && !request.only && loaded.market.currency === 'DKK';
  if (hasBlocks) executor.warmUp();
  const given = await givenModel(request, intake);
  // The flags' rates are decimals by now, whatever their size.
  const reading = request.bonds ? request : { ...request, ratesIn: 'decimal' as const, isFromFlags: true };
  const list = await loadBonds(table, reading, loaded.market, given, intake);
  const { model, settlement } = list;
  checkFlags(list.bonds[0], described);
  // The open series count whether or not they are among those that are priced.
  const all = chosenBonds(list.bonds, quotesOf(request, list, intake), { quote: request.quote });
  const { market, refinancing } = withRefinancing(loaded.market, list, all.quotes, request.refinancing, intake);
  const { bonds, quotes } = chosenBonds(all.bonds, all.quotes, { only: request.only });
  const setting = { market, sampling, model, history: loaded.history, executor, compounding: 'continuous' } as const;
  const position = bondByBond(bonds, settlement, setting);
  intake.warn(...position.warnings);
  const settings = settingsOf(reading, market, [model], sampling, settlement);
  return { loaded, list, bonds, quotes, position, refinancing, settings };
}

export const priceJob: Job<PriceRequest, PriceResult> = defineJob(schema, async (request, context) => {
  const { intake, illustrate } = context;
  const { greeks = true } = request;
  const { loaded, list, bonds, quotes, position, refinancing, settings } = await loadList(request, context);
  const desk = await deskRequestOf(request, position, context);
  const sheet = await sheetRequestOf(request, position, loaded, context);
  await illustrate(() => marketCharts(position.plan));
  const { figures, ledgers, warnings } = await keyFigures(position, quoteOfEach(quotes), greeks);
  intake.warn(...warnings);
  questionQuotes(bonds, quotes, figures, intake);
  questionPoolFactors(list, figures, intake);
  const ofSheet = await sheetFigures({ position, quotes, figures, ledgers }, sheet, intake);
  const withPools = await withPoolFigures(figures, position, desk, intake);
  return {
    settlement: formatDay(list.settlement),
    ...(desk.roll && { rollSettlement: formatDay(desk.roll.back) }),
    bonds: withPools.map((own, row) => ({ ...own, ...ofSheet[row] })),
    ...(refinancing && { refinancing }),
    settings: {
      ...settings,
      ...deskSettings(request),
      ...sheetSettings(request),
      refinancing: refinancing?.map(({ period, rate, id }) => `${period} ${percent(rate, 3)} from ${id}`).join('; '),
      yield: request.yield,
      greeks,
      quote: request.quote,
    },
  };
});
