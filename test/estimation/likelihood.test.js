import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { bundled } from '../../src/base/package.ts';
import { fit, sampleHistory } from '../../src/index.ts';
import { expectNear, flatMarket, flowsOf, tapeOf, valued, variablesOf } from '../support/fixtures.js';
import { csv, drawn, expectRecovered, grouped, logistic, logit, SMALL, zeros } from './support.js';

const history = csv(SMALL);
const TERMS = ['intercept', 'x', 'd'];

/** The figures have eight decimals, and the fit stops within 1e-5 standard errors of the top. */
function expectFigures(found, estimates, errors) {
  TERMS.forEach((term, j) => {
    expectNear(found[term].estimate, estimates[j], 1e-5 * errors[j] + 1e-8);
    expectNear(found[term].standardError, errors[j], 1e-5 * errors[j] + 1e-8);
  });
}

describe('against statsmodels 0.13.5 on the same rows', () => {
  test('Logit: estimates, errors, p-values and criteria', async () => {
    const result = await fit({ history, model: logit('x', 'd') });
    expect(result).toMatchObject({ rows: 3147, loans: 400, events: 248, converged: true, warnings: [] });
    expectFigures(result.scores.s, [-2.48298427, 0.66443971, -0.0725696], [0.08510699, 0.11902527, 0.13889036]);
    expectNear(result.scores.s.d.pValue, 0.601325337, 1e-5);
    expectNear(result.logLikelihood, -851.862675891, 1e-8);
    expectNear(result.aic, 1709.725351782, 1e-8);
    expectNear(result.bic, 1727.887966473, 1e-8);
  });

  const multinomial = {
    scores: { m: zeros(...TERMS), r: zeros(...TERMS) },
    smm: { move: 'exp(m) / (1 + exp(m) + exp(r))', refinance: 'exp(r) / (1 + exp(m) + exp(r))' },
  };

  test('MNLogit', async () => {
    const { scores, logLikelihood } = await fit({ history, model: multinomial });
    expectFigures(scores.m, [-3.51925378, 0.17059903, 0.43186306], [0.13812943, 0.17589459, 0.20106159]);
    expectFigures(scores.r, [-2.98287973, 1.04504959, -0.48215938], [0.10999858, 0.16103682, 0.19244712]);
    expectNear(logLikelihood, -1007.505221772, 1e-8);
  });

  test("a binomial GLM with the log-log link, which is Charlier and van Bussel's factor", async () => {
    const { scores } = await fit({ history, model: { ...logit('x', 'd'), smm: { move: 'exp(-exp(-s))' } } });
    expectFigures(scores.s, [-0.93454414, 0.24392934, -0.0255044], [0.03057093, 0.04315826, 0.05050519]);
  });

  test('Logit again, with its terms spread over three scores', async () => {
    const model = {
      scores: { a: zeros('intercept'), b: zeros('x'), c: zeros('d') },
      smm: { move: 'logistic(a + b + c)' },
    };
    const { a, b, c } = (await fit({ history, model })).scores;
    expectFigures({ ...a, ...b, ...c }, [-2.48298427, 0.66443971, -0.0725696], [0.08510699, 0.11902527, 0.13889036]);
  });

  test("Logit's likelihood-ratio test, which only nested models get", async () => {
    const result = await fit({ history, model: [logit('x', 'd'), logit(), logit('x ^ 2')] });
    expect(result.models.map(({ coefficients }) => coefficients)).toEqual([3, 1, 2]);
    expect(result.tests.map(({ restricted, full }) => `${restricted} in ${full}`)).toEqual([
      'constant in x+d',
      'constant in x ^ 2',
    ]);
    expect(result.tests[0].degrees).toBe(2);
    expectNear(result.tests[0].statistic, 32.421306761, 1e-8);
    expectNear(result.tests[0].pValue, 9.115965833e-8, 1e-14);
  });

  test('likelihoods by cause are not compared with pooled ones in silence', async () => {
    const { warnings } = await fit({ history, model: [multinomial, logit('x')] });
    expect(warnings.join()).toMatch(/cannot be compared; pass --pool-causes/);
  });
});

describe('from known parameters to a price', () => {
  test('a product of two scores is found from zeros, where its intercepts look collinear', async () => {
    const truth = { ramp: { intercept: -2, age: 0.6 }, factor: { intercept: -0.5, x: 0.4 } };
    const chance = ({ age, x }) => logistic(-2 + 0.6 * age) * Math.exp(-Math.exp(0.5 - 0.4 * x));
    const result = await fit({
      history: csv(drawn({ loans: 1500, months: 20 }, (row) => ({ move: chance(row) }))),
      ignore: ['d'],
      model: {
        scores: { ramp: zeros('intercept', 'age'), factor: zeros('intercept', 'x') },
        smm: { move: 'logistic(ramp) * exp(-exp(-factor))' },
      },
    });
    expect(result).toMatchObject({ converged: true, warnings: [] });
    for (const score of ['ramp', 'factor']) expectRecovered(result.scores[score], truth[score]);

    // The valuation runs the estimates themselves, with x held to the range that was seen; only rounding differs.
    const { ramp, factor } = result.model.scores;
    const [{ smm }] = await flowsOf({ model: result.model, tape: tapeOf({ x: 5, age: 3 }) });
    const highest = result.model.ranges.x[1];
    expectNear(highest, 1, 0.002);
    expectNear(
      smm,
      logistic(ramp.intercept + 4 * ramp.age) * Math.exp(-Math.exp(-factor.intercept - highest * factor.x)),
      1e-12,
    );
  });

  test.each([
    ['vasconcelos', 'dutch', 700],
    ['lacour-little', 'us', 400],
    ['green-shoven', 'us', 250],
  ])('%s is recovered from its own sample, and values a book', async (model, kind, loans) => {
    const rows = [...(await sampleHistory({ model, kind, loans, months: 100 }))];
    const [result, { scores: truth }] = [
      await fit({ history: csv(rows), model }),
      parse(readFileSync(bundled('models', `${model}.yaml`), 'utf8')),
    ];
    const measured = Object.entries(result.scores).map(([score, terms]) => [
      terms,
      Object.fromEntries(Object.entries(truth[score]).filter(([term]) => terms[term].standardError)),
    ]);
    for (const [terms, values] of measured) expectRecovered(terms, values);
    // Only a term that the sample lacks, or that is too rare to have an event, may go without an error.
    const count = (lists) => lists.flatMap(Object.keys).length;
    expect(count(measured.map(([, values]) => values)) / count(Object.values(truth))).toBeGreaterThan(0.85);

    // The fit knows one loan's speed to within a factor of two or so. Of this loan's premium of 9, that is under 2 points.
    const book = { tape: tapeOf({ age: 24, term: 336, monthsToReset: 60, originalBalance: 103_000 }), static: true };
    const [fitted, published] = [await valued({ ...book, model: result.model }), await valued({ ...book, model })];
    expect(result.events).toBeGreaterThan(100);
    expectNear(fitted.book.price, published.book.price, 2);
  });
});

describe('trouble is named', () => {
  test('a collinear term keeps its coefficient, and the rest is the fit without it', async () => {
    const result = await fit({ history, model: logit('x', 'd', '1 - d') });
    expect(result.warnings.join()).toMatch(/1 - d \(in s\) is collinear with intercept \(in s\) and d \(in s\)/);
    expect(result.scores.s['1 - d']).toEqual({ estimate: 0 });
    expectNear(result.aic, 1709.725351782, 1e-8);
  });

  test('a term that never applies', async () => {
    const { warnings } = await fit({ history, model: logit('x > 2') });
    expect(warnings.join()).toMatch(/says nothing about x > 2/);
  });

  test('separation leaves the other terms their true errors', async () => {
    // With no event where a = 0, the intercept and a run off together. b is the log odds ratio of a 2 × 2 table.
    const rows = grouped(
      { a: 0, b: 0, size: 50, events: 0 },
      { a: 1, b: 0, size: 100, events: 10 },
      { a: 1, b: 1, size: 100, events: 30 },
    );
    const { scores, converged, warnings, model } = await fit({ history: rows, model: logit('a', 'b') });
    expect(converged).toBe(false);
    expect(warnings.join()).toMatch(/Separation.*intercept \(in s\) and a \(in s\)/);
    expect(scores.s.a.standardError).toBeUndefined();
    expectNear(scores.s.b.estimate, Math.log(30 / 70 / (10 / 90)), 1e-5);
    // Woolf's formula. The information is nearly singular, which costs a few digits.
    expectNear(scores.s.b.standardError, Math.sqrt(1 / 10 + 1 / 90 + 1 / 30 + 1 / 70), 1e-3);
    expect((await valued({ model, tape: tapeOf({ a: 1, b: 0 }), static: true })).warnings.join()).toMatch(
      /fitted with trouble/,
    );
  });

  test('separation by a spline, where no loan prepays young', async () => {
    const ages = Array.from({ length: 60 }, (_, i) => ({ age: i + 1, size: 30, events: i < 5 ? 0 : 1 + (i % 3) }));
    const { warnings, scores } = await fit({
      history: csv(grouped(...ages)),
      model: logit('age', 'max(age - 6, 0)', 'max(age - 12, 0)'),
    });
    expect(warnings.join()).toMatch(/Separation.*age \(in s\) and max\(age - 6, 0\)/);
    expect(scores.s['max(age - 12, 0)'].standardError).toBeGreaterThan(0);
  });

  test('complete separation', async () => {
    const rows = grouped({ a: 0, size: 20, events: 0 }, { a: 1, size: 20, events: 20 });
    const { converged, warnings } = await fit({ history: rows, model: logit('a') });
    expect(converged).toBe(false);
    expect(warnings.join()).toMatch(/Separation/);
  });

  test('a top that is a kink has no errors', async () => {
    const model = { scores: { s: { intercept: 0.3 } }, smm: { move: '0.01 * exp(-abs(s))' } };
    const { converged, scores, warnings } = await fit({ history, model });
    expect(converged).toBe(false);
    expect(scores.s.intercept.standardError).toBeUndefined();
    expect(warnings.join()).toMatch(/did not converge/);
  });

  test.each([
    ['log(balance)', /the term log\(balance\) is -Infinity/],
    ['sqrt(balance - 1)', /the term sqrt\(balance - 1\) is NaN/],
  ])('%s has no value in one row, thousands of rows down', async (term, problem) => {
    const bad = SMALL.findLast(({ age }) => age === 3);
    const rows = SMALL.map((row) => (row === bad ? { ...row, balance: 0 } : row));
    const refusal = expect(fit({ history: rows, model: logit('x', term) })).rejects;
    await refusal.toThrow(`for loan ${bad.id} in 2010-03`);
    await refusal.toThrow(problem);
  });

  test('an event that the model rules out', async () => {
    const model = { ...logit(), smm: { move: 'd * logistic(s)' } };
    await expect(fit({ history, model })).rejects.toThrow(
      /for loan \d+ in 2010-\d\d, the model gives what happened no chance/,
    );
  });

  test.each([
    [{ over: ['x'] }, /--over: this is for --method kernel/],
    [{ ties: 'efron' }, /--ties: this is for --method cox/],
    [{ parameters: ['a'] }, /--parameters: a is not a constant with bounds/],
    [{ method: 'kernel', over: ['x', 'x'] }, /one to three different variables/],
    [{ model: 'fipam' }, /least-squares/],
  ])('%j is refused', async (request, message) => {
    await expect(fit({ history, model: logit('x'), ...request })).rejects.toThrow(message);
  });
});

test('a coupon that a term sets against the market rate is not clamped on its own', async () => {
  const rows = SMALL.map((row) => ({ ...row, rate: 5 + row.d, mortgageRate: (5 + row.d - row.x).toFixed(3) }));
  const { model } = await fit({ history: csv(rows), model: logit('100 * (rate - mortgageRate(10))') });
  const [{ s }] = await variablesOf({ model, tape: tapeOf({ rate: '4%' }) });
  const [intercept, slope] = Object.values(model.scores.s);
  // The market quotes 4.2% for ten years.
  expectNear(s, intercept - 0.2 * slope, 1e-9);
});

describe('--level-to', () => {
  const request = { history: tapeOf({ x: 1 }), market: flatMarket(), levelTo: '8%' };

  test('moves only the intercept, to the logit of the monthly rate', async () => {
    const cautions = { always: 'These numbers are illustrative.' };
    const given = { ...logit(), scores: { s: { intercept: -3, x: 0.5 } }, cautions };
    const { model, level } = await fit({ ...request, model: given });
    const smm = 1 - 0.92 ** (1 / 12);
    // The search stops at a relative miss of 1e-9.
    expectNear(model.scores.s.intercept + 0.5, Math.log(smm / (1 - smm)), 1e-8);
    expectNear(level.before, 1 - (1 - logistic(-2.5)) ** 12, 1e-12);
    expect(model).toMatchObject({ scores: { s: { x: 0.5 } }, cautions });
    expectNear((await flowsOf({ model, tape: tapeOf({ x: 1 }) }))[0].smm, smm, 1e-10);
  });

  test('says so when no shift is enough', async () => {
    const model = { ...logit(), smm: { move: 0.02, refinance: 'logistic(s)' } };
    await expect(fit({ ...request, model })).rejects.toThrow(/no shift of the intercepts/);
  });
});

test('the range of a variable is from its least to its greatest value, in whatever order they come', async () => {
  const ends = new Map([
    [SMALL[0].id, -3],
    [SMALL.at(-1).id, 4],
  ]);
  const history = SMALL.map((row) => ({ ...row, x: ends.get(row.id) ?? row.x }));
  const { model } = await fit({ history, model: logit('x') });
  expect(model.ranges.x).toEqual([-3, 4]);
});
