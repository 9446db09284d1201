/** A result as a reader meets it, in a report or in the workbench: the answer first, then why, then its making. */
import type { ComponentChildren, JSX } from 'preact';
import type { JobName, Results } from '../jobs/catalogue.ts';
import type { Recorded } from '../jobs/job.ts';
import { viewOf } from '../views/catalogue.ts';
import { recordOf } from '../views/view.ts';
import { Chart } from './chart.tsx';
import { marketFigures } from './figures/market.ts';
import { type Page, pageOf } from './pages.ts';
import { Table, Tables } from './table.tsx';

export function Headlines({ headlines }: Pick<Page, 'headlines'>): JSX.Element | null {
  const shown = headlines.filter((headline) => headline !== false);
  return shown.length === 0 ? null : (
    <dl class="headlines">
      {shown.map(([label, figure, detail]) => (
        <div>
          <dt>{label}</dt>
          <dd class="figure">{figure}</dd>
          {detail && <dd>{detail}</dd>}
        </div>
      ))}
    </dl>
  );
}

interface AnswerProps<Name extends JobName> {
  readonly name: Name;
  readonly result: Results[Name];
  readonly children?: ComponentChildren;
}

export function Answer<Name extends JobName>({ name, result, children }: AnswerProps<Name>): JSX.Element {
  const { lead = [], tables } = viewOf(name, result);
  const { headlines, figures, tablesFirst = 0 } = pageOf(name, result);
  return (
    <>
      <Headlines headlines={headlines} />
      {lead.map((sentence) => (
        <p class="lead">{sentence}</p>
      ))}
      <Tables tables={tables.slice(0, tablesFirst)} />
      <div class="grid">
        {[...figures, ...marketFigures(result.charts)].map((figure) => (
          <Chart figure={figure} />
        ))}
        {tables.slice(tablesFirst).map((table) => (
          <Table table={table} />
        ))}
        {children}
      </div>
    </>
  );
}

export function Warnings({ warnings }: Pick<Recorded, 'warnings'>): JSX.Element | null {
  return warnings.length === 0 ? null : (
    <ul class="warnings" aria-label="Warnings">
      {warnings.map((warning) => (
        <li>{warning}</li>
      ))}
    </ul>
  );
}

export function Making({ result }: { result: Recorded }): JSX.Element {
  const settings = recordOf({ ...result, inputs: [], warnings: [] });
  return (
    <footer>
      <h2>Inputs</h2>
      <table>
        <thead>
          <tr>
            {['Role', 'Name', 'SHA-256'].map((label) => (
              <th scope="col">{label}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {result.inputs.map(({ role, name, sha256 }) => (
            <tr>
              <td>{role}</td>
              <td>{name}</td>
              <td>
                <code>{sha256}</code>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <h2>Settings</h2>
      <dl class="settings">
        {settings.map(([name, value]) => (
          <div>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      <h2 id="warnings">Warnings</h2>
      {result.warnings.length === 0 ? <p>None.</p> : <Warnings warnings={result.warnings} />}
    </footer>
  );
}
