/** Synthetic loans, saved in random combinations of the forms that people use, must come back as the same loans. */
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { parquet, readTape, workbook } from './support.js';

const FIELDS = ['id', 'type', 'balance', 'rate', 'origination', 'maturity'];

const LANGUAGES = {
  english: {
    headers: ['Loan ID', 'Repayment type', 'Current balance', 'Interest rate', 'Start date', 'Maturity date'],
    types: ['Annuity', 'Linear', 'Interest only'],
    months: 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec',
    total: 'Total',
  },
  dutch: {
    headers: ['Leningnummer', 'Aflosvorm', 'Restschuld', 'Rente', 'Ingangsdatum', 'Einddatum'],
    types: ['Annuïteit', 'Lineair', 'Aflossingsvrij'],
    months: 'januari februari mrt april mei juni juli augustus september okt november december',
    total: 'Totaal',
  },
  danish: {
    headers: ['Lånenummer', 'Afdragsform', 'Restgæld', 'Rentesats', 'Udbetalingsdato', 'Udløbsdato'],
    types: ['Annuitetslån', 'Serielån', 'Stående'],
    months: 'januar februar marts april maj juni juli august september oktober november december',
    total: 'I alt',
  },
  esma: {
    headers: ['RREL3', 'RREL35', 'RREL30', 'RREL43', 'RREL23', 'RREL24'],
    types: ['FRXX', 'FIXE', 'BLLT'],
    months: 'JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC',
    total: 'TOTAL',
  },
};

const two = (number) => String(number % 100).padStart(2, '0');
const serial = ({ y, m, d }) => Date.UTC(y, m - 1, d) / 86_400_000 + 25_569;

const DATES = {
  iso: ({ y, m, d }) => `${y}-${two(m)}-${two(d)}`,
  timestamp: ({ y, m, d }) => `${y}-${two(m)}-${two(d)} 00:00:00`,
  compact: ({ y, m, d }) => `${y}${two(m)}${two(d)}`,
  dayFirst: ({ y, m, d }) => `${two(d)}-${two(m)}-${y}`,
  dotted: ({ y, m, d }) => `${d}.${m}.${two(y)}`,
  monthFirst: ({ y, m, d }) => `${m}/${d}/${y}`,
  shortMonthFirst: ({ y, m, d }) => `${two(m)}/${two(d)}/${two(y)}`,
  MMYYYY: ({ y, m }) => `${two(m)}${y}`,
  YYYYMM: ({ y, m }) => `${y}${two(m)}`,
  named: ({ y, m, d }, names) => `${d} ${names[m - 1]} ${y}`,
  shortNamed: ({ y, m }, names) => `${names[m - 1]}-${two(y)}`,
  serial: (date) => String(serial(date)),
};

const between = (min, max) => fc.integer({ min, max });

/** Days start at 13, so that the order of a date shows. */
const loans = fc.array(
  fc.record({
    type: between(0, 2),
    cents: between(1, 2e9),
    rate: between(260, 12_000),
    age: between(0, 360),
    term: between(1, 480),
    day: between(13, 28),
  }),
  { minLength: 1, maxLength: 6 },
);

const layout = fc.record({
  language: fc.constantFrom(...Object.values(LANGUAGES)),
  order: fc.shuffledSubarray([0, 1, 2, 3, 4, 5], { minLength: 6 }),
  casing: fc.constantFrom('toString', 'toUpperCase', 'toLowerCase'),
  title: fc.boolean(),
  gaps: fc.boolean(),
  total: fc.boolean(),
  gzip: fc.boolean(),
});

const textForm = fc.record({
  delimiter: fc.constantFrom(',', ';', '\t', '|'),
  encoding: fc.constantFrom('utf8', 'utf8 marked', 'utf16le', 'utf16le marked', 'utf16be marked', 'win1252'),
  lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
  separatorLine: fc.boolean(),
  quoteAll: fc.boolean(),
  padding: fc.constantFrom('', ' '),
  mark: fc.constantFrom('.', ','),
  grouping: fc.constantFrom('', 'other mark', ' ', '\u00a0', "'"),
  currency: fc.constantFrom('#', '€ #', '$#', '# kr.', 'EUR #'),
  rateUnit: fc.constantFrom('percent', 'sign', 'decimal', 'bp'),
  date: fc.constantFrom(...Object.keys(DATES)),
});

function dateOf(monthsFromJune2024, d) {
  const months = 12 * 2024 + 5 + monthsFromJune2024;
  return { y: Math.floor(months / 12), m: (months % 12) + 1, d };
}

/** The header and the loans, with numbers and dates as `show` has them. */
function rowsOf(book, { language, order, casing }, show) {
  const rows = book.map(({ type, cents, rate, age, term, day }, i) => [
    `00${i}`,
    language.types[type][casing](),
    show.amount(cents),
    show.rate(rate),
    show.date(dateOf(-age, day)),
    show.date(dateOf(term, day)),
  ]);
  return [language.headers.map((header) => header[casing]()), ...rows].map((row) => order.map((i) => row[i]));
}

function decorated([header, ...rows], book, { language, order, title, gaps, total }, show) {
  const sum = { id: language.total, balance: show.amount(book.reduce((cents, loan) => cents + loan.cents, 0)) };
  const totals = order.map((i) => sum[FIELDS[i]] ?? '');
  const all = [...(title ? [['Synthetic loans, June 2024'], []] : []), header, ...rows, ...(total ? [totals] : [])];
  return gaps ? all.flatMap((row) => [['', ...row], []]) : all;
}

async function expectSame(bytes, book, { gzip }, options) {
  const read = await readTape(gzip ? gzipSync(bytes) : bytes, options);
  expect(read.loans).toMatchObject(
    book.map(({ type, cents, rate, age, term }, i) => ({
      id: `00${i}`,
      type: ['annuity', 'linear', 'interest-only'][type],
      balance: cents / 100,
      rate: rate / 100_000,
      age,
      term,
    })),
  );
}

test('delimited text', () =>
  fc.assert(
    fc.asyncProperty(loans, layout, textForm, async (book, shape, form) => {
      const marked = (number) => String(number).replace('.', form.mark);
      const group = form.grouping === 'other mark' ? { '.': ',', ',': '.' }[form.mark] : form.grouping;
      const show = {
        amount: (cents) =>
          form.currency.replace('#', () => marked((cents / 100).toFixed(2)).replace(/\B(?=(\d{3})+\D)/g, group)),
        rate: (rate) =>
          marked(
            { percent: rate / 1000, sign: `${rate / 1000}%`, decimal: rate / 100_000, bp: `${rate / 10} bp` }[
              form.rateUnit
            ],
          ),
        date: (date) => DATES[form.date](date, shape.language.months.split(' ')),
      };
      const cellText = (cell) => (form.quoteAll || cell.includes(form.delimiter) ? `"${cell}"` : cell);
      const lines = decorated(rowsOf(book, shape, show), book, shape, show).map((row) =>
        row
          .map((cell) => form.padding + cellText(cell))
          .join(form.delimiter)
          .trimEnd()
          .replace(/^ /, ''),
      );
      const text = [...(form.separatorLine ? [`sep=${form.delimiter}`] : []), ...lines].join(form.lineEnd);
      const [encoding, addBOM] = form.encoding.split(' ');
      // A serial such as 42005 is also April 2005, less its leading zero.
      const options = form.date === 'serial' ? { dateOrder: 'serial' } : {};
      await expectSame(iconv.encode(text, encoding, { addBOM: Boolean(addBOM) }), book, shape, options);
    }),
    { numRuns: 200 },
  ));

test('workbooks', () =>
  fc.assert(
    fc.asyncProperty(loans, layout, fc.boolean(), fc.boolean(), async (book, shape, asPercent, date1904) => {
      const show = {
        amount: (cents) => ({ value: cents / 100, format: '"€" #,##0.00' }),
        rate: (rate) => (asPercent ? { value: rate / 100_000, format: '0.0%' } : rate / 1000),
        date: (date) => ({ value: serial(date) - (date1904 ? 1462 : 0), format: 'dd/mm/yyyy' }),
      };
      const Loans = decorated(rowsOf(book, shape, show), book, shape, show);
      await expectSame(workbook({ Notes: [['Synthetic data']], Loans }, { date1904 }), book, shape);
    }),
    { numRuns: 30 },
  ));

test('Parquet and JSON', () =>
  fc.assert(
    fc.asyncProperty(
      loans,
      layout,
      fc.constantFrom('SNAPPY', 'ZSTD', 'list', 'wrapped', 'lines'),
      async (book, shape, form) => {
        const show = {
          amount: (cents) => cents / 100,
          rate: (rate) => rate / 1000,
          date: ({ y, m, d }) => new Date(Date.UTC(y, m - 1, d)),
        };
        const [headers, ...rows] = rowsOf(book, shape, show);
        const records = rows.map((row) => Object.fromEntries(headers.map((header, i) => [header, row[i]])));
        const json = {
          list: JSON.stringify(records, null, 2),
          wrapped: JSON.stringify({ data: 'synthetic', loans: records }),
          lines: records.map((record) => JSON.stringify(record)).join('\r\n'),
        };
        await expectSame(json[form] ?? parquet([headers, ...rows], form), book, shape);
      },
    ),
    { numRuns: 40 },
  ));
