/** Prices the list in passes: first the quotes that changed, which is quick, and last the whole sheet. */
import { useState } from 'preact/hooks';
import type { PriceResult } from '../../../jobs/price.ts';
import { useBench } from '../bench.ts';
import { type Call, filesOf, isSameCall, keeping, type Pair, requestOf, valuesOf } from '../call.ts';
import type { JobDescriptions, JobOption } from '../options.ts';
import { readingOf } from '../reading.ts';
import { type Form, type Ran, useForm, useRunning } from '../use-job.ts';
import { type Steps, useWork, type Work } from '../use-work.ts';
import { VIEWS } from '../views.ts';
import type { AddedBond } from '../workspace/workspace.ts';
import { refusedBy, type Refusals, usableIn, withSheet } from './sheet.ts';

/** It has no id until the last pass is done. */
export interface Priced extends Ran<PriceResult> {
  /** The call without what was typed in the grid. */
  readonly ofForm: Call;
  readonly added: readonly AddedBond[];
}

export interface Pricing {
  readonly form: Form;
  readonly work: Work;
  readonly run: () => void;
  readonly last?: Priced;
  readonly refusals: Refusals;
  readonly isStale: boolean;
  /** Whether more than the grid has changed since the last result. */
  readonly isFormStale: boolean;
  /** The bonds whose figures do not answer to what was typed. */
  readonly pending: ReadonlySet<string>;
}

/** A trader who types down a column is not kept waiting for the sheet of each quote. */
const PAUSE_MILLISECONDS = 1500;

const SLOW_GROUPS = ['The daily sheet', 'US pools'];
const movesQuotes = ({ key, group = '' }: JobOption): boolean => key === 'refinancing' || !SLOW_GROUPS.includes(group);

const quotesIn = (call: Call): Map<string, string> => new Map(valuesOf(call, 'quote') as Pair[]);

function changedSince(last: Priced, call: Call, added: readonly AddedBond[]): Set<string> {
  const [before, now] = [quotesIn(last.call), quotesIn(call)];
  const requoted = [...before.keys(), ...now.keys()].filter((id) => before.get(id) !== now.get(id));
  const restated = added.filter(({ terms }) => !last.added.some((earlier) => earlier.terms === terms));
  return new Set([...requoted, ...restated.map(({ terms }) => terms.id)]);
}

const quickRequest = (call: Call): object => ({ ...requestOf(keeping(call, movesQuotes)), greeks: false });

/**
 * Shows the changed bonds' quotes, and then their durations; one bond's come quickly enough together. The other bonds
 * keep their figures and their warnings, until the whole list has been priced again.
 */
async function requote(
  call: Call,
  earlier: PriceResult,
  changed: readonly string[],
  steps: Steps,
  show: (result: PriceResult) => void,
): Promise<void> {
  let merged = earlier;
  const reprice = async (doing: string, only: readonly string[], greeks: boolean): Promise<void> => {
    const quote = Object.fromEntries([...quotesIn(call)].filter(([id]) => only.includes(id)));
    const { result } = await steps.run(doing, 'price', { ...quickRequest(call), only, quote, greeks });
    const bonds = merged.bonds.map((bond) => result.bonds.find(({ id }) => id === bond.id) ?? bond);
    merged = { ...merged, bonds, warnings: [...new Set([...merged.warnings, ...result.warnings])] };
    show(merged);
  };
  const unshifted = earlier.bonds
    .filter(({ id, duration }) => duration === undefined || changed.includes(id))
    .map(({ id }) => id);
  const shifts = !call.given.has('greeks') && unshifted.length < earlier.bonds.length;
  if (!shifts || unshifted.length > 1) await reprice('Pricing', changed, false);
  if (shifts) await reprice('Shifting the curve', unshifted, true);
  await steps.wait(VIEWS.price.doing, PAUSE_MILLISECONDS);
}

/** Whether the other bonds stay as they are. They do not where the open series' quotes set the refinancing rate. */
function isLocal(last: Priced, call: Call, added: readonly AddedBond[]): boolean {
  const isSameList = added.length === last.added.length && added.every(({ terms }, i) => terms === last.added[i].terms);
  return isSameList && !call.given.has('refinancing') && !call.given.has('only');
}

async function checkedReading(call: Call, jobs: JobDescriptions, steps: Steps): Promise<Priced['reading']> {
  const reading = await readingOf(call, jobs, steps);
  if (!reading || reading.kind === 'bonds' || reading.problem) return reading;
  const [{ name }] = filesOf(call, 'bonds');
  throw new Error(`${name}: this is no list of bonds or pools; choose one, or see this portfolio under Value`);
}

export function usePricing(isShown: boolean): Pricing {
  const { jobs, sheet, changeSheet } = useBench();
  const ofForm = useForm('price');
  const work = useWork();
  const [last, setLast] = useState<Priced | undefined>(undefined);
  const [refusals, setRefusals] = useState<Refusals>(new Map());
  const call = withSheet(ofForm.call, sheet, refusals, jobs.price.options);
  const added = usableIn(sheet, refusals);
  const isFormStale = !last || !isSameCall(last.ofForm, ofForm.call);
  const isStale = !last?.id || !isSameCall(last.call, call);
  const pending = last ? changedSince(last, call, added) : new Set<string>();

  const price = async (steps: Steps): Promise<void> => {
    const made = { call, ofForm: ofForm.call, added, reading: await checkedReading(call, jobs, steps) };
    const show = (result: PriceResult): void => setLast({ ...made, result });
    if (isFormStale || !isLocal(last, call, added))
      show((await steps.run('Pricing the list', 'price', quickRequest(call))).result);
    else if (pending.size > 0) await requote(call, last.result, [...pending], steps, show);
    setLast({ ...made, ...(await steps.run(VIEWS.price.doing, 'price', { ...requestOf(call), charts: true })) });
  };
  const task = (steps: Steps): Promise<void> =>
    price(steps).catch((error: Error) => {
      const refused = refusedBy(error.message, added);
      if (refused.length === 0) throw error;
      setRefusals(new Map([...refusals, ...refused]));
      changeSheet((same) => same, 'chosen');
    });
  const run = useRunning({ isShown, isStale, canRun: ofForm.missing.length === 0, work, task });
  return { form: { ...ofForm, call }, work, run, last, refusals, isStale, isFormStale, pending };
}
