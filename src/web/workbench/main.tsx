/** The workbench's entry. Hedge and Stress work on the same book. */
import { type JSX, render } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Bundled } from '../../jobs/bundled.ts';
import { fetchBundled } from './client.ts';
import { BOND_LISTS, BOOKS } from './common-fields.tsx';
import type { ViewProps } from './desk.tsx';
import { HedgeView } from './hedge-view.tsx';
import type { Inputs } from './inputs.ts';
import { PriceView } from './price-view.tsx';
import { StressView } from './stress-view.tsx';

const VIEWS = { price: 'Price', hedge: 'Hedge', stress: 'Stress' };

const viewInAddress = (): string => Object.keys(VIEWS).find((view) => location.hash === `#${view}`) ?? 'price';

function useInputs(
  key: string,
  presets: Readonly<Record<string, Inputs>>,
  more: Inputs = {},
): Pick<ViewProps, 'inputs' | 'choices' | 'change'> {
  const [[name, preset]] = Object.entries(presets);
  const [state, setState] = useState({ inputs: { [key]: { name }, ...preset, ...more }, choices: 0 });
  const change: ViewProps['change'] = (changes, isFinal) =>
    setState(({ inputs, choices }) => ({ inputs: { ...inputs, ...changes }, choices: choices + Number(isFinal) }));
  return { ...state, change };
}

function Workbench({ bundled }: { bundled: Bundled }): JSX.Element {
  const [shown, setShown] = useState(viewInAddress);
  useEffect(() => addEventListener('hashchange', () => setShown(viewInAddress())), []);
  const bonds = useInputs('bonds', BOND_LISTS);
  const book = useInputs('tape', BOOKS, { with: 'swaps', newHedge: 'swaps', scenarios: { name: 'irrbb-eu' } });
  return (
    <>
      <nav>
        <span class="brand">pathwise</span>
        {Object.entries(VIEWS).map(([view, label]) => (
          <a href={`#${view}`} aria-current={view === shown ? 'page' : undefined}>
            {label}
          </a>
        ))}
      </nav>
      <PriceView {...bonds} bundled={bundled} isShown={shown === 'price'} />
      <HedgeView {...book} bundled={bundled} isShown={shown === 'hedge'} />
      <StressView {...book} bundled={bundled} isShown={shown === 'stress'} />
    </>
  );
}

// A file that is dropped beside a field would otherwise replace the page.
for (const type of ['dragover', 'drop']) addEventListener(type, (event) => event.preventDefault());

fetchBundled().then(
  (bundled) => render(<Workbench bundled={bundled} />, document.body),
  (error: Error) =>
    render(
      <p class="error output" role="alert">
        {error.message}
      </p>,
      document.body,
    ),
);
