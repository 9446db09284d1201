/** Every tape here is synthetic, and every expected value can be read off its text. */
import { describe, expect, test } from 'vitest';
import { inspectJob } from '../../src/jobs/inspect.ts';
import { rangeOfColumn } from '../../src/products/loan/book.ts';
import { file } from '../support/cli.js';
import { readTape, refusal, workbook } from './support.js';

const HEADER = 'id,balance,rate,age,term';
const lines = (...rows) => rows.join('\n');

/** A tape of plain loans with one more column. */
const withColumn = (header, ...cells) =>
  lines(`${HEADER},${header}`, ...cells.map((cell, i) => `${i},1000,4.5,12,348,${cell}`));
const column = async (name, ...given) => (await readTape(...given)).loans.map((loan) => loan[name]);

describe('names and values', () => {
  test("Freddie Mac's names, with the fee as the rate less the net rate", async () => {
    const { loans } = await readTape(
      lines(
        'Loan Identifier|Mortgage Loan Amount|Current Investor Loan UPB|Amortization Type|Current Interest Rate|Current Net Interest Rate|Maturity Date|Loan Term|Remaining Months to Maturity|Loan Age',
        'A1|127000.00|98000.50|Fixed|4.500|4.000|072042|360|200|128',
      ),
    );
    expect(loans).toMatchObject([
      { id: 'A1', originalBalance: 127000, balance: 98000.5, rate: 0.045, term: 200, age: 128 },
    ]);
    expect(loans[0].fee).toBe(0.045 - 0.04);
  });

  test("Fannie Mae's names, with MMYYYY dates that lost their leading zero", async () => {
    const text = lines(
      'LOAN_ID,CURRENT_UPB,CURR_RATE,ORIG_DATE,MATR_DT',
      '1,1000,3.125,62019,72049',
      '2,1000,3.5,112019,122049',
    );
    expect((await readTape(text)).loans).toMatchObject([
      { rate: 0.03125, age: 60, term: 301 },
      { age: 55, term: 306 },
    ]);
  });

  const codes = 'RREL3,RREL23,RREL24,RREL30,RREL35,RREL42,RREL43,RREL51,RREC23';
  const names =
    'New Underlying Exposure Identifier,Origination Date,Maturity Date,Current Principal Balance,Amortisation Type,Interest Rate Type,Current Interest Rate,Interest Revision Date 1,Guarantor Type';
  const both = names
    .split(',')
    .map((name, i) => `${name} (${codes.split(',')[i]})`)
    .join();
  test.each([codes, names, both, lines(codes, names), lines(names, codes)])('ESMA headers: %#', async (header) => {
    const rows = [
      'a,2019-06-28,2049-06-28,9,FIXE,FXRL,4.1,ND5,NHGX',
      'b,2019-06-28,2049-06-28,9,BLLT,FXPR,2,2029-06-28,NGUA',
      'c,2019-06-28,2049-06-28,9,FRXX,FLIF,2,ND4-2024-09-30,ND1',
    ];
    expect((await readTape(lines(header, ...rows))).loans).toMatchObject([
      { type: 'linear', monthsToReset: 300, nhg: 1 },
      { type: 'interest-only', monthsToReset: 60, nhg: 0 },
      { type: 'annuity', monthsToReset: 1, nhg: NaN },
    ]);
  });

  test.each([
    ['Amortization Type', ['Interest only', 'linear', 'FRM'], 'type', ['interest-only', 'linear', 'annuity']],
    ['penalty', ['2', '0.2', '1', '3%', '0', 'PV'], 'penaltyShare', [0.02, 0.002, 0.01, 0.03, 0, 0]],
    ['penalty', ['2%', '0', 'PV', ''], 'penalty', ['share', 'none', 'present-value', 'none']],
    ['penalty', ['0.02'], 'penaltyShare', [0.02]],
    ['Penalty (%)', ['0.2'], 'penaltyShare', [0.002]],
    ['fee', ['0.25', '10bp', ''], 'fee', [0.0025, 0.001, 0]],
    ['Fee (bp)', ['25'], 'fee', [0.0025]],
    ['freeFraction', ['10', '1'], 'freeFraction', [0.1, 0.01]],
    ['Fixed period (months)', ['24', '120'], 'fixedPeriod', [2, 10]],
    ['postcode', ['3511 AB', '9788.0', ''], 'region', ['bigcity', 'north', NaN]],
    ['reset', ['floating', '2029-06-01', '2099-01-01', ''], 'monthsToReset', [1, 60, 348, 348]],
  ])('%s: %j', async (header, cells, name, expected) => {
    expect(await column(name, withColumn(header, ...cells))).toEqual(expected);
  });

  test('a header in years is read as years', async () => {
    const text = lines('id,balance,rate,age,Left (years)', 'a,1,4,0,27.5');
    expect(await column('term', text, { column: { term: 'Left (years)' } })).toEqual([330]);
  });

  test('ids keep their leading zeros', async () => {
    expect(await column('id', lines(HEADER, '007,1,4,0,9', '="008",1,4,0,9'))).toEqual(['007', '008']);
    const cells = [{ value: 9, format: '000' }, 1, 4, 0, 9];
    expect(await column('id', workbook({ a: [HEADER.split(','), cells] }))).toEqual(['009']);
  });

  test('flags settle what the file leaves open', async () => {
    const text = lines('nr;owed;rate;origination;maturity', 'a;250.000;1;03/04/2019;03/04/2049');
    const options = { column: { id: 'nr', balance: 'owed' }, default: { type: 'linear' }, ratesIn: 'percent' };
    expect(await refusal(readTape(text, options))).toMatch(/tape:2 owed: found "250.000".*--decimal-mark/);
    options.decimalMark = 'comma';
    expect(await refusal(readTape(text, options))).toMatch(
      /--date-order dmy for 2019-04-03 or --date-order mdy for 2019-03-04/,
    );
    const { loans } = await readTape(text, { ...options, dateOrder: 'dmy' });
    expect(loans).toMatchObject([{ id: 'a', type: 'linear', balance: 250000, rate: 0.01, age: 62 }]);
  });

  test("a workbook's true numbers do not settle the text beside them", async () => {
    const bytes = workbook({ a: [HEADER.split(','), ['a', '250.000', 4.125, 0, 9], ['b', 100.125, 4.1, 0, 9]] });
    expect(await refusal(readTape(bytes))).toContain('--decimal-mark');
    const { loans } = await readTape(bytes, { decimalMark: 'comma' });
    expect(loans).toMatchObject([
      { balance: 250000, rate: 0.04125 },
      { balance: 100.125, rate: 0.041 },
    ]);
  });
});

describe('rows that are not loans', () => {
  const LOANS = lines(HEADER, 'a,100,4,12,348', 'b,200,4,12,348');

  test.each(['Total,300,,,', 'Total,300,4,12,348', 'Total book,300,4,12,348', ',300,4,,', 'Linear total,300,,,'])(
    '%s',
    async (row) => {
      const { loans, warnings } = await readTape(lines(LOANS, row));
      expect(loans.map(({ id }) => id)).toEqual(['a', 'b']);
      expect(warnings).toMatch(/tape:4: passed over .*totals row/);
    },
  );

  test('a loan that only looks like a total stays', async () => {
    expect(await column('id', lines(withColumn('fee', '0.1'), 'SOM 1,5,4,1,9,', 'Total 7,5,4,1,9,0.1'))).toEqual([
      '0',
      'SOM 1',
      'Total 7',
    ]);
  });

  test('every row that is passed over is counted', async () => {
    const { warnings } = await readTape(lines(LOANS, ...Array(14).fill('Subtotal,1,,,')));
    expect(warnings).toContain('tape:14: 4 rows more passed over');
  });

  test('a last row with another delimiter is a bad row, not a footnote', async () => {
    expect(await refusal(readTape(lines(LOANS, 'loan c;300;4;12;348')))).toContain('tape:4 balance');
    expect((await readTape(lines(LOANS, 'Source: synthetic data'))).warnings).toContain('footnote');
  });

  test('repaid loans need not be valid, and do not crowd out the bad rows', async () => {
    const text = lines(LOANS, ...Array(100).fill(',0,,,'), 'c,50,four,12,348');
    expect(await refusal(readTape(text))).toMatch(
      /^tape:104 rate: found "four", expected a number\nNothing was valued/,
    );
    const { leftOut, warnings } = await readTape(text, { skipInvalid: true });
    expect(leftOut).toEqual({ repaid: 100, invalid: 1, invalidBalance: 50 });
    expect(warnings).toContain('left out 1 invalid loan with a balance of 50');
  });
});

describe('bad input', () => {
  test('the first twenty bad rows are shown whole, and the rest counted', async () => {
    const rows = Array.from({ length: 200 }, (_, i) => `${i},${i < 10 ? 1 : 'x'},x,x,x,linaer`);
    const message = await refusal(readTape(lines(`${HEADER},type`, ...rows)));
    expect(new Set(message.match(/^tape:\d+/gm))).toEqual(new Set(rows.slice(0, 20).map((_, i) => `tape:${i + 2}`)));
    expect(message.match(/did you mean linear/g)).toHaveLength(20);
    expect(message).toContain('and 180 more bad rows');
  });

  test.each([
    [lines('id,balanse,rate,age,term', 'a,1,4,0,9'), /tape:1: .*is it "balanse"\?/],
    [lines(HEADER, 'a,1,4,0,9', 'a,1,4,0,9'), /tape:3 id: found "a", which line 2 has too/],
    [lines(HEADER, 'a,1,4,5,0,9'), /tape:2 row: found more cells/],
    [lines(HEADER, 'a,(1.50),4,0,9'), /tape:2 balance: .*zero or more/],
    [lines(HEADER, 'a,1,450,0,9'), /tape:2 rate: .*check its unit/],
    [lines(HEADER, 'a,1.5,4,0,9', 'b,"1,5",4,0,9'), /tape:3 balance: .*decimal point/],
    [lines(HEADER, '"a\nb",1,4,0,9', 'c,1,4,0,1201'), /tape:4 term: .*0 to 1200/],
    [lines(HEADER, '"a,1,4,0,9'), /tape:2: a quoted cell/],
    [withColumn('reset', '2024-05-31'), /tape:2 reset: .*not before the market's date/],
    [withColumn('reset', '2030-02-30'), /tape:2 reset: .*expected a date/],
    [withColumn('Interest rate type', 'Euribor 3M'), /found "Euribor 3M", expected fixed, floating, or a reset date/],
    [withColumn('Amortization Type', 'ARM'), /found "ARM"/],
    [withColumn('penalty', '30%'), /tape:2 penalty: .*at most 25%/],
    [withColumn('Rate', '4'), /"rate" and "Rate" could each be rate/],
    ['', /the file is empty/],
    [HEADER, /found no loan/],
  ])('%j', async (text, message) => {
    expect(await refusal(readTape(text))).toMatch(message);
  });

  test.each([
    [withColumn('Remaining term', '300'), 'term is read from "term", and "Remaining term" differs'],
    [withColumn('type', 'linear', ''), '1 row with no type'],
    [withColumn('penalti', '2%'), 'pass --column penalty="penalti"'],
    [lines(withColumn('remark', ''), 'b,1000,4,5,12,348,'), 'tape:3: 1 row with cells past the last header'],
    [withColumn('remark', '"', '"'), 'tape:2: 1 row with a quoted cell that seems to hold further rows'],
    [lines(HEADER, 'a,1,4.1,0,9', 'b,1,0.041,0,9'), 'tape:3: the rate 0.041 is read as 0.041%'],
  ])('a warning for %j', async (text, warning) => {
    expect((await readTape(text)).warnings).toContain(warning);
  });
});

describe('inspect', () => {
  const run = (content) => inspectJob.run({ tape: file('tape', content), asOf: '2024-06-10' });

  test('shows the form, the columns and the totals', async () => {
    const text = lines(
      'Lånenr;Restgæld;Rente;Startdato;Udløb;Note',
      'a;1.000,00;2;28-06-2019;28-06-2049;x',
      'b;3.000,00;4;28-06-2019;28-06-2049;y',
    );
    const { file: form, columns, totals } = await run(Buffer.from(text, 'latin1'));
    expect(form).toMatchObject({ encoding: 'Windows-1252', delimiter: ';', headerLine: 1, rows: 2 });
    expect(columns.map(({ understood }) => understood)).toEqual([
      undefined,
      'numbers, decimal comma',
      'percent',
      'day first',
      'day first',
      undefined,
    ]);
    expect(totals).toMatchObject({
      loans: 2,
      balance: 4000,
      rate: 0.035,
      age: 60,
      types: [{ type: 'annuity', loans: 2, balance: 4000 }],
    });
  });

  test('holds no model input against a tape until a model is named', async () => {
    const { totals, warnings } = await run(withColumn('Postal Code', '60601'));
    expect(totals.loans).toBe(1);
    expect(warnings.join()).toContain('a model that reads region would refuse 1 more row');
  });

  test('says why a file is no tape', async () => {
    expect((await run('a,b\n1,2')).problem).toContain('expected a column for id');
  });
});

test('a free fraction may be 100%, and no more', async () => {
  expect(await column('freeFraction', withColumn('freeFraction', '100%'))).toEqual([1]);
  expect(await refusal(readTape(withColumn('freeFraction', '101%')))).toMatch(/a share from 0% to 100%/);
});

test("a column's range tells of an empty cell, wherever it lies", () => {
  for (const values of [
    [NaN, 1, 5],
    [1, NaN, 5],
    [5, 1, NaN],
  ])
    expect(rangeOfColumn(Float64Array.from(values))).toEqual({ low: 1, high: 5, nan: true });
});
