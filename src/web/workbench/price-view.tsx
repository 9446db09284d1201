import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { PriceResult } from '../../jobs/price.ts';
import { priceView } from '../../views/bonds.ts';
import { Chart } from '../chart.tsx';
import { bondFigures } from '../figures/flows.ts';
import { bondHeadlines } from '../pages.ts';
import { Headlines } from '../result.tsx';
import { Table } from '../table.tsx';
import type { Done } from './client.ts';
import { BOND_LISTS, COMMON_KEYS, MarketAndModel, MoreFields, namesOf } from './common-fields.tsx';
import { Desk, isCurrent, type ViewProps } from './desk.tsx';
import { FileField } from './fields.tsx';
import { type Inputs, requestOf } from './inputs.ts';
import { type Quote, QuoteList } from './quote-list.tsx';
import { type Steps, useWork } from './use-work.ts';

const KEYS = ['bonds', 'debtors', ...COMMON_KEYS];

type Quotes = ReadonlyMap<string, Quote>;

interface Priced {
  /** Absent unless the server holds a full result for the list as it is shown. */
  readonly id?: string;
  readonly result: PriceResult;
  readonly inputs: Inputs;
  readonly quotes: Quotes;
}

function quoteKey(quotes: Quotes): object {
  const textOf = ({ kind, text }: Quote): string => (kind === 'oas' ? `${text.replace(/bp\s*$/i, '').trim()}bp` : text);
  return quotes.size > 0 ? { quote: Object.fromEntries([...quotes].map(([id, quote]) => [id, textOf(quote)])) } : {};
}

function BondDetails({ result, id }: { result: PriceResult; id: string }): JSX.Element {
  const bond = result.bonds.find((each) => each.id === id) ?? result.bonds[0];
  const { columns, rows } = priceView({ ...result, bonds: [bond] }).main;
  const more = ['accrued', 'dirtyPrice', 'nonCallablePrice', 'zSpread', 'bpv', 'vega', 'modifiedDuration'];
  const figures = columns.filter(({ key }) => more.includes(key) || key.startsWith('prepayments.'));
  const named = figures.map((each) => ({ ...each, label: each.label.replace('Term', 'Prepayment, term') }));
  return (
    <>
      <Headlines headlines={bondHeadlines(bond)} />
      <div class="grid">
        {bondFigures(bond).map((figure) => (
          <Chart figure={figure} />
        ))}
        <Table table={{ title: `For settlement on ${result.settlement}`, columns: named, rows, upright: true }} />
      </div>
    </>
  );
}

export function PriceView(props: ViewProps): JSX.Element {
  const { inputs, bundled } = props;
  const work = useWork();
  const [last, setLast] = useState<Priced | undefined>(undefined);
  const [typed, setTyped] = useState<{ list: Inputs['bonds']; quotes: Quotes } | undefined>(undefined);
  const [picked, setPicked] = useState('');
  // Quotes belong to the list that they were typed into.
  const quotes: Quotes = typed && typed.list === inputs.bonds ? typed.quotes : new Map();
  const open: Quotes = new Map([...quotes].filter(([id, quote]) => last?.quotes.get(id) !== quote));
  const isStale = !last || !isCurrent(last.inputs, inputs, KEYS);

  const price = (steps: Steps, doing: string, more: object): Promise<Done<'price'>> =>
    steps.run(doing, 'price', { ...requestOf(inputs, KEYS), ...quoteKey(quotes), ...more });
  const priceAll = async (steps: Steps): Promise<string> => {
    // Prices come first, as the shifted revaluations take several times as long.
    if (isStale)
      setLast({ result: (await price(steps, 'Pricing the list', { greeks: false })).result, inputs, quotes });
    const done = await price(steps, 'Shifting the curve', { charts: true });
    setLast({ ...done, inputs, quotes });
    return done.id;
  };
  const priceOpen = async (steps: Steps): Promise<void> => {
    if (isStale) return void (await priceAll(steps));
    let { bonds } = last.result;
    const reprice = async (doing: string, only: readonly string[], greeks: boolean): Promise<void> => {
      if (only.length === 0) return;
      const { result } = await price(steps, doing, { only, greeks });
      bonds = bonds.map((bond) => result.bonds.find(({ id }) => id === bond.id) ?? bond);
      setLast({ inputs, quotes, result: { ...result, bonds } });
    };
    await reprice('Pricing', [...open.keys()], false);
    await reprice(
      'Shifting the curve',
      bonds.flatMap(({ id, duration }) => (duration === undefined ? id : [])),
      true,
    );
  };
  const run = (): void => work.start(async (steps) => void (await priceAll(steps)));
  const save = (format: string): void =>
    work.start(async (steps) =>
      steps.download((open.size === 0 && last?.id) || (await priceAll(steps)), 'price', format),
    );
  const type = (id: string, quote: Quote): void =>
    setTyped({ list: inputs.bonds, quotes: new Map([...quotes, [id, quote]]) });

  const fields = (
    <>
      <FileField name="bonds" label="Bonds" files={namesOf(BOND_LISTS)} presets={BOND_LISTS} />
      <MarketAndModel bundled={bundled} />
      <FileField name="debtors" label="Debtor distribution" files={[{ name: '' }]} />
      <MoreFields forBonds />
    </>
  );
  const chosen = last?.result.bonds.some(({ id }) => id === picked) ? picked : (last?.result.bonds[0].id ?? '');
  const details = useMemo(() => last && <BondDetails result={last.result} id={chosen} />, [last, chosen]);
  return (
    <Desk {...props} title="Price" action="Price the list" keys={KEYS} {...{ fields, work, run, save, last }}>
      {last && (
        <div class={isStale ? 'stale' : undefined} inert={last.inputs.bonds !== inputs.bonds}>
          <QuoteList
            bonds={last.result.bonds}
            error={work.error}
            choose={setPicked}
            commit={() => work.start(priceOpen)}
            {...{ chosen, open, type }}
          />
          <div class={open.has(chosen) ? 'stale' : undefined}>{details}</div>
        </div>
      )}
    </Desk>
  );
}
