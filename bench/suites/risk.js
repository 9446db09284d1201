import { risk as riskOf, sample, stress as stressOf, value } from '../../src/index.ts';
import { command, figure, sampleTape, sideBySide, target } from '../harness.js';

const LOANS = 10_000;
const BOOKS = [
  { kind: 'us', market: 'usd-2024-06-10', model: 'lacour-little' },
  { kind: 'dutch', market: 'eur-2024-06-10', model: 'vasconcelos' },
];

const requestOf = ({ kind, market, model }, loans) => ({
  tape: [...sample({ kind, loans })],
  market,
  model,
  spread: '50bp',
  threads: 1,
});

function peakMegabytes(loans) {
  const [{ kind, market, model }] = BOOKS;
  const flags = ['--market', market, '--model', model, '--spread', '50bp', '--threads', '1'];
  return command('risk', sampleTape(kind, loans), ...flags).megabytes;
}

export async function risk() {
  for (const book of BOOKS) {
    const request = requestOf(book, LOANS);
    const times = await sideBySide(
      { price: () => value({ ...request, greeks: false }), risk: () => riskOf(request) },
      2,
    );
    figure(`${book.model}, 10,000 loans: all key rates and vegas`, times.risk, 's');
    target('  in price-only valuations', times.risk / times.price, { atMost: 5 });
  }
  const [few, many] = [LOANS / 10, LOANS].map(peakMegabytes);
  figure('peak memory of risk on 1,000 loans', few, 'MB');
  figure('peak memory of risk on 10,000 loans', many, 'MB');
  // Keeping even one number for each loan and path would take 8 bytes.
  const bytes = ((many - few) * 2 ** 20) / (0.9 * LOANS * 1024);
  target('  growth for each further loan and path', bytes, { atMost: 8 }, 'bytes');
}

/** Every kind of shock that a scenario can hold, as some need new paths or a new kernel. */
const SCENARIOS = [
  { name: 'up', curve: '200bp' },
  { name: 'twist', curve: { '2Y': '-75bp', '10Y': '50bp' } },
  { name: 'volatility', volatility: '30bp' },
  { name: 'spreads', spread: '40bp', mortgageSpread: '-60bp' },
  { name: 'speed', prepayment: 1.5 },
  { name: 'together', curve: '-100bp', volatility: '20bp', prepayment: { refinance: 2 } },
];

export async function stress() {
  const request = { ...requestOf(BOOKS[0], LOANS), greeks: false };
  const times = await sideBySide(
    { price: () => value(request), stress: () => stressOf({ ...request, scenarios: { scenarios: SCENARIOS } }) },
    2,
  );
  const count = SCENARIOS.length;
  figure(`${count} scenarios on 10,000 loans`, times.stress, 's');
  target(`  over ${count + 1} price-only valuations`, times.stress / times.price / (count + 1), { atMost: 1.1 });
}
