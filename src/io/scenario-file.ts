import * as z from 'zod';
import { InputError, inputError } from '../base/errors.ts';
import { LIMITS } from '../base/limits.ts';
import { parseQuantity, parseRate } from '../base/units.ts';
import { listOf, quoted, suggest } from '../base/words.ts';
import { tenorYears } from '../calendar/tenor.ts';
import { parallel, type Shift } from '../market/curve.ts';
import { CAUSES, type Model } from '../prepayment/model.ts';
import type { Scenario } from '../risk/scenario.ts';
import { type Document, readDocument } from './document.ts';
import type { Intake, Source } from './intake.ts';
import { builtInNames, builtInPath, isUnknownName } from './library.ts';
import { tenorOf } from './market/quote-table.ts';
import { withOverrides } from './model-file.ts';
import { expecting, mapping, type Path, quantity, rate, version } from './validate.ts';

const multiple = quantity('a multiple such as 1.5');

const shocks = {
  curve: z
    .union([rate, z.record(z.string(), rate)], expecting('a shift such as 50bp, or one for each tenor'))
    .describe('Added to the zero rates.'),
  volatility: rate.describe("Added to the model's volatilities."),
  spread: rate.describe('Added to the OAS.'),
  mortgageSpread: rate.describe('Added to every mortgage rate.'),
  prepayment: z
    .union(
      [multiple, mapping({ move: multiple.optional(), refinance: multiple.optional(), curtail: multiple.optional() })],
      expecting('a multiple, or one for each cause'),
    )
    .describe('Multiplies the monthly probabilities.'),
  penalties: multiple.describe('Multiplies every penalty.'),
  set: z.record(z.string(), quantity('a number or a formula')).describe('Overrides model variables.'),
};
type Axis = keyof typeof shocks;
const AXES = Object.keys(shocks) as Axis[];

const each = <T extends z.ZodType>(shock: T) => z.array(shock).min(1, expecting('at least one value')).optional();
const shapes = <T extends z.ZodType>(size: T) =>
  mapping({ parallel: size.optional(), short: size.optional(), long: size.optional() });

const scenario = mapping({
  name: z.union([z.string(), z.number()], expecting('a name')),
  description: z.string().optional(),
  ...z.object(shocks).partial().shape,
  grid: mapping({
    curve: each(shocks.curve),
    volatility: each(rate),
    spread: each(rate),
    mortgageSpread: each(rate),
    prepayment: each(shocks.prepayment),
    penalties: each(multiple),
    set: each(shocks.set),
  })
    .optional()
    .describe('Lists of shocks: the scenario runs for every combination.'),
  shock: shapes(z.number())
    .optional()
    .describe("Multiples of the file's sizes: short decays as exp(-t/4), and long grows as 1 less that."),
  floor: z.boolean().optional().describe('Applies the supervisory floor to the shocked zero rates.'),
  standardPrepayment: multiple.optional().describe('Multiplies the CPR of a model that ignores rates.'),
  income: z.boolean().optional().describe("Reports the change in twelve months' income."),
});

export const scenarioSchema = mapping({
  version,
  description: z.string().optional(),
  caution: z.string().optional().describe('A warning that every result of these scenarios carries.'),
  sizes: z.record(z.string(), shapes(rate)).optional().describe('The sizes that shock multiplies, by currency.'),
  scenarios: z.array(scenario, expecting('a list of scenarios')).min(1, expecting('at least one scenario')),
});

/** A scenario file's contents. */
export type ScenarioDefinition = z.input<typeof scenarioSchema>;
type Data = z.output<typeof scenarioSchema>;
type Written = Data['scenarios'][number];

function shiftSize(given: string | number): number {
  const size = parseRate(given);
  if (Math.abs(size) <= 0.25) return size;
  throw new InputError(`found ${given}, expected a shock of at most 25%; write bp after basis points`);
}

function multipleOf(given: string | number): number {
  const value = parseQuantity(given)?.value ?? NaN;
  if (value >= 0 && value <= 100) return value;
  throw new InputError(`found ${quoted(String(given))}, expected a multiple from 0 to 100, such as 1.5`);
}

function shiftOf(given: NonNullable<Written['curve']>): Shift {
  if (typeof given !== 'object') return parallel(shiftSize(given));
  const points = Object.entries(given)
    .map(([tenor, size]) => [tenorYears(tenorOf(tenor)), shiftSize(size)])
    .sort(([a], [b]) => a - b);
  if (points.length === 0 || new Set(points.map(([t]) => t)).size < points.length)
    throw new InputError('expected each tenor once, as in { 2Y: -75bp, 10Y: 50bp }');
  return { times: points.map(([t]) => t), sizes: points.map(([, size]) => size) };
}

/** The scenario's own shift, plus its multiples of the currency's sizes. */
function curveOf({ curve, shock, floor }: Written, sizes: Data['sizes'] = {}, currency: string): Shift | undefined {
  if (curve === undefined && !shock) return undefined;
  const [level, short, long] = (['parallel', 'short', 'long'] as const).map((shape) => {
    const size = sizes[currency]?.[shape];
    if (!shock?.[shape] || size !== undefined) return (shock?.[shape] ?? 0) * shiftSize(size ?? 0);
    throw new InputError(
      `there is no ${shape} size for ${currency}, only for ${listOf(Object.keys(sizes)) || 'no currency'}; add it under sizes in a copy of the file`,
    );
  });
  const own = shiftOf(curve ?? 0);
  return { times: own.times, sizes: own.sizes.map((size) => size + level), short, long, floored: floor };
}

function labelOf(axis: Axis, value: Written[Axis]): string {
  const text =
    typeof value === 'object'
      ? Object.entries(value)
          .map(([key, part]) => `${key} ${part}`)
          .join(' ')
      : String(value);
  return axis === 'set' ? text : `${axis} ${text}`;
}

/** A scenario for each combination of its grid. */
function expand(written: Written): Written[] {
  let cells = [{ cell: written, labels: [] as string[] }];
  for (const axis of AXES) {
    const values: Written[Axis][] | undefined = written.grid?.[axis];
    if (!values) continue;
    if (written[axis] !== undefined) throw new InputError(`${axis} is both in the grid and beside it; keep one`);
    if (cells.length * values.length > LIMITS.scenarios)
      throw new InputError(`the grid has more than ${LIMITS.scenarios} cells; make it coarser`);
    cells = cells.flatMap(({ cell, labels }) =>
      values.map((value) => ({ cell: { ...cell, [axis]: value }, labels: [...labels, labelOf(axis, value)] })),
    );
  }
  return cells.map(({ cell, labels }) => ({
    ...cell,
    name: labels.length > 0 ? `${written.name}: ${labels.join(', ')}` : written.name,
  }));
}

function scenarioOf(
  written: Written,
  index: number,
  { data, at, placeOf }: Document<Data>,
  currency: string,
  model: Model,
): Scenario {
  const pathTo = (key: keyof Written): Path => [
    'scenarios',
    index,
    ...(written.grid && key in written.grid ? ['grid'] : []),
    key,
  ];
  const read = <Key extends keyof Written, T>(
    key: Key,
    parse: (given: NonNullable<Written[Key]>) => T,
  ): T | undefined => {
    const given = written[key];
    return given === undefined ? undefined : at(pathTo(key), () => parse(given));
  };
  return {
    name: String(written.name),
    curve: at(pathTo(written.shock ? 'shock' : 'curve'), () => curveOf(written, data.sizes, currency)),
    volatility: read('volatility', shiftSize),
    spread: read('spread', shiftSize),
    mortgageSpread: read('mortgageSpread', shiftSize),
    speeds: read('prepayment', (given) =>
      Object.fromEntries(
        CAUSES.map((cause) => [cause, multipleOf(typeof given === 'object' ? (given[cause] ?? 1) : given)]),
      ),
    ),
    penaltyMultiple: read('penalties', multipleOf),
    standardPrepayment: read('standardPrepayment', multipleOf),
    model: written.set && withOverrides(model, written.set, (name) => placeOf(...pathTo('set'), name)),
    income: written.income,
  };
}

export type ScenarioSource = Source | ScenarioDefinition;

export function readScenarioDocument(given: ScenarioSource, intake: Intake): Promise<Document<Data>> {
  const builtIn = builtInPath('scenarios', given);
  if (!builtIn && isUnknownName(given, intake)) {
    throw inputError(
      '--scenarios',
      `there is no such file or built-in set as ${quoted(given)}; ${suggest(given, builtInNames('scenarios'))}`,
    );
  }
  return readDocument(
    builtIn ?? given,
    scenarioSchema,
    { role: 'scenarios', shownAs: builtIn && typeof given === 'string' ? given : undefined },
    intake,
  );
}

export function scenariosOf(document: Document<Data>, currency: string, model: Model): Scenario[] {
  const scenarios = document.data.scenarios.flatMap((written, i) =>
    document.at(['scenarios', i], () => expand(written)).map((cell) => scenarioOf(cell, i, document, currency, model)),
  );
  if (scenarios.length > LIMITS.scenarios)
    throw inputError(document.placeOf('scenarios'), `found more than ${LIMITS.scenarios} scenarios; split the file`);
  const names = new Set<string>();
  const repeated = scenarios.find(({ name }) => names.size === names.add(name).size);
  if (repeated)
    throw inputError(document.placeOf('scenarios'), `found two scenarios named ${quoted(repeated.name)}; rename one`);
  return scenarios;
}
