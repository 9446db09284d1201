import type { BacktestResult } from '../jobs/backtest.ts';
import type { FitResult, SurfacePoint } from '../jobs/fit-result.ts';
import { column, fixed, shown, table, type TableView, type View } from './view.ts';

const ESTIMATE = [
  column('estimate', 'Estimate', 'number'),
  column('standardError', 'Standard error', 'number'),
  column('pValue', 'p', 'number'),
];
const CRITERIA = [
  column('logLikelihood', 'Log-likelihood', 'amount'),
  column('aic', 'AIC', 'amount'),
  column('bic', 'BIC', 'amount'),
];
const text = (key: string, label: string) => column(key, label, 'text');

/** How many standard errors the data lie from the parametric model. */
export const gapOf = ({ estimate = NaN, parametric = NaN, standardError = NaN }: SurfacePoint): number =>
  (estimate - parametric) / standardError;

/** The largest gaps, each at least two bandwidths from those before it. */
function largestGaps({ axes, points }: NonNullable<FitResult['surface']>): SurfacePoint[] {
  const isNear = (a: SurfacePoint, b: SurfacePoint): boolean =>
    axes.every(({ bandwidth }, i) => Math.abs(a.at[i] - b.at[i]) < 2 * bandwidth);
  const chosen: SurfacePoint[] = [];
  for (const point of points
    .filter((each) => Number.isFinite(gapOf(each)))
    .sort((a, b) => Math.abs(gapOf(b)) - Math.abs(gapOf(a)))) {
    if (chosen.length < 8 && !chosen.some((other) => isNear(point, other))) chosen.push(point);
  }
  return chosen;
}

function surfaceTables(surface: NonNullable<FitResult['surface']>): { shown: TableView[]; main: TableView } {
  const columns = [
    ...surface.axes.map(({ name }, i) => column(`at.${i}`, name, 'number')),
    column('estimate', 'Kernel SMM', 'percent'),
    column('parametric', 'Parametric SMM', 'percent'),
    column('standardError', 'Standard error', 'percent'),
  ];
  const axes = [
    text('name', 'Variable'),
    column('from', 'From', 'number'),
    column('to', 'To', 'number'),
    column('points', 'Points', 'count'),
    column('bandwidth', 'Bandwidth', 'number'),
  ];
  const gaps = largestGaps(surface).map((point) => ({ ...point, gap: gapOf(point) }));
  const empty = surface.points.filter(({ estimate }) => estimate === undefined).length / surface.points.length;
  return {
    shown: [
      table(axes, surface.axes, { title: `Kernel surface: ${fixed(100 * empty, 0)}% of the grid has no data` }),
      table([...columns, column('gap', 'Gap in standard errors', 'amount')], gaps, {
        title: 'Where the parametric model misses most',
      }),
    ],
    main: table(columns, surface.points),
  };
}

export function fitView(result: FitResult): View {
  const { scores = {}, parameters = {}, models = [], tests = [], baseline = [], surface, level, converged } = result;
  const rows = [
    ...Object.entries(scores).flatMap(([score, terms]) =>
      Object.entries(terms).map(([term, found]) => ({ score, term, ...found })),
    ),
    ...Object.entries(parameters).map(([term, found]) => ({ term, ...found })),
  ];
  const estimates = table([text('score', 'Score'), text('term', 'Term'), ...ESTIMATE], rows);
  const summary = [
    ...['rows', 'loans', 'events'].map((key) =>
      column(key, key === 'events' ? 'Prepayments' : `${key[0].toUpperCase()}${key.slice(1)}`, 'count'),
    ),
    ...CRITERIA,
    column('regression.slope', 'Slope of actual on fitted', 'number'),
    column('regression.r2', 'R² through the origin', 'number'),
    column('regression.rmsError', 'Root mean square error', 'percent'),
    column('level.shift', 'Added to every intercept', 'number'),
  ];
  const byYear = baseline.filter(({ age }, i) => i === 0 || age % 12 === 0);
  const grid = surface && surfaceTables(surface);
  const head = table(summary, [result], { upright: true });
  return {
    title: 'Fit',
    lead: [
      ...(converged ? [] : ['The fit did not converge: these are not estimates to rely on.']),
      ...(level
        ? [
            `Over the next twelve months the book now prepays at ${shown(level.after, 'percent')} a year, not ${shown(level.before, 'percent')}.`,
          ]
        : []),
    ],
    tables: [
      head,
      estimates,
      ...(grid?.shown ?? []),
      table([text('name', 'Model'), column('coefficients', 'Coefficients', 'count'), ...CRITERIA], models, {
        title: 'Models compared',
      }),
      table(
        [
          text('restricted', 'Restricted'),
          text('full', 'Full'),
          column('statistic', 'χ²', 'amount'),
          column('degrees', 'Degrees', 'count'),
          ESTIMATE[2],
        ],
        tests,
        { title: 'Likelihood-ratio tests' },
      ),
      table(
        [
          column('age', 'Age', 'count'),
          column('atRisk', 'At risk', 'count'),
          column('events', 'Events', 'count'),
          column('hazard', 'Hazard', 'percent'),
        ],
        byYear,
        { title: 'Baseline hazard, at every twelfth age' },
      ),
    ],
    main: grid?.main ?? (rows.length > 0 ? estimates : head),
  };
}

export function backtestView({ inSample, outOfSample, months, residuals }: BacktestResult): View {
  const scores = [
    text('sample', 'Sample'),
    column('rows', 'Rows', 'count'),
    column('events', 'Prepayments', 'count'),
    ...Object.entries({
      ks: 'K-S',
      concordance: 'Concordance',
      efronR2: "Efron's R²",
      mcFaddenR2: "McFadden's R²",
    }).map(([key, label]) => column(key, label, 'number')),
  ];
  const misses = [
    text('cause', 'Cause'),
    ...Object.entries({
      mean: 'Mean',
      standardDeviation: 'Deviation',
      rms: 'Root mean square',
      withinBand: 'Within the band',
    }).map(([key, label]) => column(key, label, 'percent')),
    column('autocorrelation', 'Autocorrelation', 'price'),
  ];
  const compared = (cause: string) =>
    Object.entries({ actual: 'Actual', predicted: 'Predicted', low: 'Low', high: 'High' }).map(([key, label]) =>
      column(`${cause}.${key}`, label, 'percent'),
    );
  const month = [text('date', 'Month'), text('sample', 'Sample'), column('loans', 'Loans', 'count')];
  return {
    title: 'Back-test',
    tables: [
      table(scores, [
        { sample: 'in', ...inSample },
        { sample: 'out', ...outOfSample },
      ]),
      table(
        misses,
        Object.entries(residuals).map(([cause, found]) => ({ cause, ...found })),
        { title: 'Actual less predicted CPR, out of sample' },
      ),
      table([...month, ...compared('total')], months, { title: 'CPR by month, with its 95% band' }),
    ],
    main: table([...month, ...['total', 'move', 'refinance'].flatMap(compared)], months),
  };
}
